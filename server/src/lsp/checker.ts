import { setImmediate as yieldToRequests } from 'node:timers/promises';
import { DiskHost } from '../host/disk-host.ts';
import type { Host } from '../host/host.ts';
import { inSlices } from '../host/slices.ts';
import type { ActivityReporter } from './activity.ts';
import { DEBOUNCE, type Analysis } from './analysis.ts';
import type { Editor } from './editor.ts';
import { Previewer } from './previewer.ts';
import type { Publisher } from './publisher.ts';
import { unnoticedFiles } from './unnoticed.ts';
import type { Workspace } from './workspace.ts';

/** In milliseconds: how long file events can put off a full pass. */
const LONGEST_WAIT = 3000;
/** One walk cannot be interrupted, so slow walks wait for a longer pause in typing, up to this many milliseconds. */
const LONGEST_PAUSE = 1500;

export interface PassListener {
  beforePass(): Promise<void>;
  /** They have new diagnostics, and long work follows. */
  afterOpenFiles(): Promise<void>;
  /** `isLast` if no other pass is due. */
  afterPass(isLast: boolean): void;
}

/** Decides when which file is checked: an edited one at once and again after a pause, then the open ones, then the rest. */
export class Checker {
  readonly previewer: Previewer;
  private readonly edited = new Set<string>();
  /** Each path gets one second look in a round of passes, so that the round ends whatever the disk does. */
  private readonly lookedAgain = new Set<string>();
  private timer?: NodeJS.Timeout;
  private forecastTimer?: NodeJS.Timeout;
  private reviewTimer?: NodeJS.Timeout;
  private deadline?: number;
  private isTyping = false;
  /** Previews and passes wait for the settings, which may turn a rule off. */
  private state: 'held' | 'free' | 'running' = 'held';

  constructor(
    private readonly editor: Editor,
    private readonly activity: ActivityReporter,
    private readonly workspace: Workspace,
    private readonly publisher: Publisher,
    private readonly listener: PassListener,
  ) {
    this.previewer = new Previewer(workspace, publisher);
  }

  start(): void {
    this.state = 'free';
    this.previewEdited();
    this.schedule(0);
  }

  /** Edits that arrive together share one preview. */
  preview(file: string, { isNew = false } = {}): void {
    if (this.state === 'running' && !this.workspace.analysisOf(file).hasStarted) this.foreseeSoon(isNew ? 0 : DEBOUNCE);
    if (this.edited.size === 0) setTimeout(() => this.previewEdited());
    this.edited.add(file);
    this.isTyping = !this.workspace.analysisOf(file).engine.isCurrent();
    this.schedule();
  }

  schedule(longestWait = LONGEST_WAIT): void {
    this.activity.setChecking(true);
    const pause = this.isTyping ? Math.min(LONGEST_PAUSE, Math.max(DEBOUNCE, (this.workspace.main?.cost ?? 0) / 2)) : DEBOUNCE;
    this.deadline = Math.min(this.deadline ?? Infinity, performance.now() + longestWait);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.timer = undefined;
      if (this.state === 'free') void this.run();
    }, Math.max(0, Math.min(pause, this.deadline - performance.now())));
  }

  private previewEdited(): void {
    if (this.state === 'held') return;
    for (const file of this.edited) this.show(file);
    const isFinished = this.edited.size > 0 && [...this.edited].every((file) => this.workspace.documentAt(file)?.hasWholeEdit);
    this.edited.clear();
    // The pause counts from here, and has no limit: a pass that starts between two key strokes only delays the next preview.
    if (this.workspace.analyses().every(({ hasStarted }) => hasStarted)) this.deadline = undefined;
    clearTimeout(this.reviewTimer);
    this.reviewTimer = setTimeout(() => this.editor.attempt('Checking the edited files', () => this.review()), isFinished ? 0 : DEBOUNCE);
    this.schedule();
  }

  private async review(): Promise<void> {
    if (await this.previewer.review()) await this.letOut();
  }

  private show(file: string): void {
    const document = this.workspace.documentAt(file);
    if (document) this.editor.attempt(`Checking ${file}`, () => this.previewer.show(document));
  }

  private async run(): Promise<void> {
    this.state = 'running';
    this.isTyping = false;
    this.deadline = undefined;
    const isCurrent = await this.editor.guard('Checking the workspace', () => this.pass())(undefined);
    this.state = 'free';
    const isLast = !this.timer && isCurrent !== false && this.deadline === undefined;
    this.editor.attempt('Ending a pass', () => this.listener.afterPass(isLast));
    if (this.timer) return;
    // The pause for whatever came in between is over already.
    if (!isLast) {
      this.schedule(0);
      return;
    }
    this.lookedAgain.clear();
    this.activity.setChecking(false);
  }

  /** False if a change made it stale. */
  private async pass(): Promise<boolean> {
    const { workspace } = this;
    workspace.catchUp();
    const { revision, main } = workspace;
    const isStale = (): boolean => workspace.revision !== revision;
    await this.listener.beforePass();
    if (isStale()) return false;
    for (const document of workspace.documents()) this.editor.attempt(`Checking ${document.path}`, () => this.previewer.withdrawMended(document));
    const open = workspace.documents().map(({ path }) => path);
    const analyses = new Set([...open.map((file) => workspace.analysisOf(file)), ...workspace.analyses()]);
    for (const analysis of analyses) {
      const files = this.openIn(analysis);
      await this.foresee(analysis, files);
      const isCurrent = await analysis.catchUp();
      // Walks that have gone on through edits answer for no file, but let previews and retakes do so.
      if (!isCurrent && !isStale()) for (const file of files) this.preview(file);
      if (!isCurrent || isStale()) return false;
      if (!(await this.check(analysis, files, isStale))) return false;
    }
    await this.letOut();
    if (isStale()) return false;
    for (const file of open.slice(-1)) this.editor.attempt('Preparing fixes', () => workspace.analysisOf(file).prepareFixes(file));
    const all = main?.engine.files() ?? [];
    this.publisher.keepOnly(new Set(all));
    return !main || this.check(main, all.filter((file) => !workspace.documentAt(file)), isStale);
  }

  private openIn(analysis: Analysis): string[] {
    return this.workspace.documents().map(({ path }) => path).filter((file) => this.workspace.analysisOf(file) === analysis);
  }

  private async foresee(analysis: Analysis, files: readonly string[]): Promise<void> {
    if (!(await analysis.foresee(files))) return;
    for (const file of files) this.show(file);
    await this.letOut();
  }

  /** A pass that has begun to read the workspace does not look up for seconds. */
  private foreseeSoon(pause: number): void {
    clearTimeout(this.forecastTimer);
    this.forecastTimer = setTimeout(() => {
      for (const analysis of this.workspace.analyses()) this.editor.attempt('Foreseeing', () => this.foresee(analysis, this.openIn(analysis)));
    }, pause);
  }

  /** The diagnostics leave before their fixes are worked out. */
  private async letOut(): Promise<void> {
    await yieldToRequests();
    await this.listener.afterOpenFiles();
  }

  private async check(analysis: Analysis, files: readonly string[], isStale: () => boolean): Promise<boolean> {
    const freshDisk = new DiskHost();
    await yieldToRequests();
    return inSlices(files, (file) => this.editor.attempt(`Checking ${file}`, () => this.checkFile(analysis, file, freshDisk)), isStale);
  }

  private checkFile(analysis: Analysis, file: string, freshDisk: Host): void {
    const diagnostics = analysis.diagnose(file);
    const unnoticed = unnoticedFiles(analysis.engine, diagnostics, this.workspace.disk, freshDisk)
      .filter((path) => !this.lookedAgain.has(path));
    if (unnoticed.length === 0) {
      this.publisher.publish(file, diagnostics);
      return;
    }
    for (const path of unnoticed) this.lookedAgain.add(path);
    this.workspace.noteChanged(unnoticed);
    this.schedule();
  }
}
