import { setTimeout as sleep } from 'node:timers/promises';
import { Engine, type Diagnostic, type EngineOptions } from '../engine.ts';
import { isWithin } from '../host/paths.ts';
import type { ActivityReporter } from './activity.ts';
import { Baselines } from './baselines.ts';
import type { AnalysisSettings } from './settings.ts';

/** In milliseconds: the pause after a change before the whole workspace is analysed again. */
export const DEBOUNCE = 250;
/** More changed paths than this are worth the start of worker threads. */
const LARGE_BATCH = 100;

/** An engine, with the baseline that sifts its findings, and how far it has got. */
export class Analysis {
  readonly engine: Engine;
  readonly roots: readonly string[];
  private baselines: Baselines;
  private indexing?: Promise<void>;
  private hasBeenAnalysed = false;

  constructor(private readonly options: EngineOptions, settings: AnalysisSettings, private readonly activity: ActivityReporter) {
    this.engine = new Engine({ ...options, settings: settings.engine });
    this.roots = options.roots;
    this.baselines = new Baselines(options.host, this.roots, settings.baseline);
  }

  /** Until it has, the engine would read the whole workspace in one go to answer most questions. */
  get hasStarted(): boolean {
    return this.hasBeenAnalysed;
  }

  covers(path: string): boolean {
    return this.roots.some((root) => isWithin(root, path));
  }

  configure(settings: AnalysisSettings): void {
    this.engine.configure(settings.engine);
    this.baselines = new Baselines(this.options.host, this.roots, settings.baseline);
  }

  update(paths: readonly string[]): void {
    this.engine.update(paths);
    this.baselines.update(paths);
    if (paths.length > LARGE_BATCH || paths.some((path) => this.roots.includes(path))) this.indexing = undefined;
  }

  problems(): string[] {
    return [...this.engine.settingsProblems(), ...this.baselines.problems];
  }

  preview(file: string): Diagnostic[] {
    return this.baselines.filter(this.engine.preview(file));
  }

  diagnose(file: string): Diagnostic[] {
    return this.baselines.filter(this.engine.diagnose(file));
  }

  /** Gets the engine ready for any question, without holding up other requests. False if a change came in between. */
  async catchUp(): Promise<boolean> {
    await (this.indexing ??= this.activity.indexing(this.roots, (onProgress) => this.engine.index(onProgress)));
    const isCurrent = await this.engine.analyse();
    this.hasBeenAnalysed ||= isCurrent;
    return isCurrent;
  }

  async settled(): Promise<Engine> {
    while (!(await this.catchUp())) await sleep(DEBOUNCE);
    return this.engine;
  }
}
