import { setTimeout as sleep } from 'node:timers/promises';
import { Engine, type Description, type Diagnostic, type EngineOptions, type Review, type SpotCheck } from '../engine.ts';
import { isWithin } from '../host/paths.ts';
import type { OnProgress } from './activity.ts';
import { Baselines } from './baselines.ts';
import type { AnalysisSettings } from './settings.ts';

/** In milliseconds: the pause after a change before the whole workspace is analysed again. */
export const DEBOUNCE = 250;
const LONGEST_FORECAST = 10_000;
/** More changed paths than this are worth the start of worker threads. */
const LARGE_BATCH = 100;
/** The walks of so few files take no time that anyone would notice. */
const SMALL_WORKSPACE = 50;

export interface Observer {
  /** Runs `index`, and shows how far it is. */
  indexing(roots: readonly string[], index: (onProgress: OnProgress) => Promise<void>): Promise<void>;
  /** The analysis has reached another stage, and goes on when this resolves. */
  advanced(): Promise<void>;
}

/** An engine, with the baseline that sifts its findings, and how far it has got. */
export class Analysis {
  readonly engine: Engine;
  readonly roots: readonly string[];
  /** How many milliseconds the walks took, at the slowest. */
  cost = 0;
  private baselines: Baselines;
  private indexing?: Promise<void>;
  private hasBeenAnalysed = false;
  private readonly unread = new Set<string>();
  private isIndexed = false;
  private updates = 0;
  private readonly waiting: (() => void)[] = [];
  private noteReading: () => void = () => undefined;
  private readonly firstReading = new Promise<void>((resolve) => (this.noteReading = resolve));

  constructor(private readonly options: EngineOptions, settings: AnalysisSettings, private readonly observer: Observer) {
    this.engine = new Engine({ ...options, settings: settings.engine });
    this.roots = options.roots;
    this.baselines = new Baselines(options.host, this.roots, settings.baseline);
  }

  /** Until it has, the engine would read the whole workspace in one go to answer most questions. */
  get hasStarted(): boolean {
    return this.hasBeenAnalysed;
  }

  /** After a branch switch or the like, any question would parse thousands of files in one go. */
  get isRereading(): boolean {
    return this.hasBeenAnalysed && !this.isIndexed;
  }

  /** An answer that needs the walks is seconds away. */
  get isReading(): boolean {
    return (!this.hasStarted || this.isRereading) && !this.isSmall;
  }

  /** Hover, definitions and links can do with the last walks, unless an include or a loader's rule has been edited. */
  get isReady(): boolean {
    return this.isIndexed && !this.isSmall && this.engine.canDescribe();
  }

  get isSmall(): boolean {
    return !this.engine.hasMoreFilesThan(SMALL_WORKSPACE);
  }

  get stage(): 'unread' | 'read' | 'walked' {
    if (!this.isIndexed) return 'unread';
    return this.engine.isCurrent() ? 'walked' : 'read';
  }

  covers(path: string): boolean {
    return this.roots.some((root) => isWithin(root, path));
  }

  configure(settings: AnalysisSettings): void {
    this.engine.configure(settings.engine);
    this.baselines = new Baselines(this.options.host, this.roots, settings.baseline);
  }

  update(paths: readonly string[]): void {
    const changed = this.engine.update(paths);
    this.baselines.update(paths);
    if (changed.length > 0) this.updates++;
    for (const path of changed) this.unread.add(path);
    if (this.unread.size <= LARGE_BATCH && !changed.some((path) => this.options.host.kind(path) === 'folder')) return;
    this.indexing = undefined;
    this.isIndexed = false;
  }

  problems(): string[] {
    return [...this.engine.settingsProblems(), ...this.baselines.problems];
  }

  preview(file: string): Diagnostic[] {
    return this.baselines.filter(this.engine.preview(file));
  }

  spotCheck(file: string, offsets: readonly number[]): SpotCheck | undefined {
    const review = this.engine.spotCheck(file, offsets);
    return review && { ...review, diagnostics: this.baselines.filter(review.diagnostics) };
  }

  /** Lets `review` answer for the edited files, and for one `other`, where all walks would take a while. */
  async retake(other?: string): Promise<void> {
    if (this.hasStarted && this.isIndexed && !this.isSmall) await this.engine.retake(other);
  }

  review(file: string): Review | undefined {
    const review = this.engine.review(file);
    return review && { ...review, diagnostics: this.baselines.filter(review.diagnostics) };
  }

  /** Undefined if only the first walks can tell the fixes. */
  previewFixes(file: string): Diagnostic[] | undefined {
    const found = this.engine.previewFixes(file);
    return found && this.baselines.filter(found);
  }

  glance(file: string, offset: number): Description | undefined {
    return this.engine.glance(file, offset, { isIndexed: this.isIndexed });
  }

  diagnose(file: string): Diagnostic[] {
    return this.baselines.filter(this.engine.diagnose(file));
  }

  /** The first fix of a kind builds tables of the whole workspace, which the first light bulb should not wait for. */
  prepareFixes(file: string): void {
    for (const diagnostic of new Map(this.preview(file).map((one) => [one.code, one])).values()) {
      diagnostic.fixes();
      this.engine.suppress(diagnostic);
    }
  }

  /** True if `preview` can say more of the files now. */
  async foresee(files: readonly string[]): Promise<boolean> {
    return !this.hasStarted && files.length > 0 && !this.isSmall && this.engine.foresee(files);
  }

  /** Gets the engine ready for any question, without holding up other requests. False if a change came in between. */
  async catchUp(): Promise<boolean> {
    this.noteReading();
    const indexing = (this.indexing ??= this.observer.indexing(this.roots, (onProgress) => this.engine.index(onProgress)));
    await indexing;
    if (this.indexing !== indexing) return false;
    this.isIndexed = true;
    this.unread.clear();
    const { updates } = this;
    // The full walks would take the recordings away that make this quick.
    await this.retake();
    await this.observer.advanced();
    const before = this.engine.walkTime();
    const isCurrent = this.updates === updates && await this.engine.analyse();
    this.cost = Math.max(this.cost, this.engine.walkTime() - before);
    this.hasBeenAnalysed ||= this.engine.hasWalks();
    if (!isCurrent) return false;
    await this.observer.advanced();
    if (!this.engine.isCurrent()) return false;
    for (const resolve of this.waiting.splice(0)) resolve();
    return true;
  }

  async ready(): Promise<Engine> {
    if (!this.isReady) await this.retake();
    return this.isReady ? this.engine : this.settled();
  }

  /** As `settled`, but leaves it to the checker to start the walks. */
  async nextPass(): Promise<Engine> {
    if (!this.engine.isCurrent()) await new Promise<void>((resolve) => this.waiting.push(resolve));
    return this.settled();
  }

  async settled(): Promise<Engine> {
    // An editor asks for links as soon as a file opens, which must not put the whole workspace before that file's first findings.
    if (!this.indexing && !this.hasStarted && !this.isSmall) await Promise.race([this.firstReading, sleep(LONGEST_FORECAST, undefined, { ref: false })]);
    while (!(await this.catchUp())) await sleep(DEBOUNCE);
    return this.engine;
  }
}
