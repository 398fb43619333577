import { setImmediate as yieldToRequests } from 'node:timers/promises';
import type { Engine } from '../engine.ts';
import { DiskHost } from '../host/disk-host.ts';
import type { Host } from '../host/host.ts';
import type { Analysis } from './analysis.ts';
import type { Editor } from './editor.ts';
import { ACTIVITY, type Activity } from './protocol.ts';
import type { Publisher } from './publisher.ts';
import { unnoticedFiles } from './unnoticed.ts';
import type { Workspace } from './workspace.ts';

/** In milliseconds: the pause that starts a full pass, how long it can be put off, and how long it works without yielding. */
const DEBOUNCE = 250;
const LONGEST_WAIT = 3000;
const SLICE = 8;

/** Decides when which file is checked: an edited one at once, then the open ones, then the rest. */
export class Checker {
  private readonly edited = new Set<string>();
  private readonly waiting: (() => void)[] = [];
  private activity: Activity = 'idle';
  private timer?: NodeJS.Timeout;
  private deadline?: number;
  /** Previews and passes wait for the settings, which may turn a rule off. */
  private state: 'held' | 'free' | 'running' = 'held';

  constructor(
    private readonly editor: Editor,
    private readonly workspace: Workspace,
    private readonly publisher: Publisher,
    private readonly afterPass: () => void,
  ) {}

  start(): void {
    this.state = 'free';
    this.previewEdited();
    this.schedule();
  }

  /** Edits that arrive together share one preview. */
  preview(file: string): void {
    if (this.edited.size === 0) setTimeout(() => this.previewEdited());
    this.edited.add(file);
    this.schedule();
  }

  schedule(): void {
    if (this.activity === 'idle') this.announce('checking');
    this.deadline ??= performance.now() + LONGEST_WAIT;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.timer = undefined;
      if (this.state === 'free') void this.run();
    }, Math.max(0, Math.min(DEBOUNCE, this.deadline - performance.now())));
  }

  /** Resolves when everything is published. */
  idle(): Promise<void> {
    return this.activity === 'idle' ? Promise.resolve() : new Promise((resolve) => this.waiting.push(resolve));
  }

  private previewEdited(): void {
    if (this.state === 'held') return;
    for (const file of this.edited) {
      const document = this.workspace.documentAt(file);
      if (!document) continue;
      this.editor.attempt(`Checking ${file}`, () => this.publisher.preview(document, this.workspace.analysisOf(file).engine.preview(file)));
    }
    this.edited.clear();
  }

  private async run(): Promise<void> {
    this.state = 'running';
    this.deadline = undefined;
    const isCurrent = await this.editor.guard('Checking the workspace', () => this.pass())(undefined);
    this.state = 'free';
    if (this.timer) return;
    if (isCurrent === false || this.deadline !== undefined) {
      this.schedule();
      return;
    }
    this.editor.attempt('Checking the settings', this.afterPass);
    this.announce('idle');
    for (const resolve of this.waiting.splice(0)) resolve();
  }

  /** False if a change made it stale. */
  private async pass(): Promise<boolean> {
    const { workspace } = this;
    workspace.catchUp();
    const { revision, main } = workspace;
    const isStale = (): boolean => workspace.revision !== revision;
    const open = workspace.documents().map(({ path }) => path);
    const analyses = new Set([...open.map((file) => workspace.analysisOf(file)), ...workspace.analyses()]);
    for (const analysis of analyses) {
      await this.index(analysis);
      if (isStale() || !(await analysis.engine.analyse()) || isStale()) return false;
      const files = open.filter((file) => workspace.analysisOf(file) === analysis);
      if (!(await this.check(analysis.engine, files, isStale))) return false;
    }
    const all = main?.engine.files() ?? [];
    this.publisher.keepOnly(new Set(all));
    return !main || this.check(main.engine, all.filter((file) => !workspace.documentAt(file)), isStale);
  }

  private async check(engine: Engine, files: readonly string[], isStale: () => boolean): Promise<boolean> {
    const freshDisk = new DiskHost();
    let sliceEnd = 0;
    for (const file of files) {
      if (performance.now() > sliceEnd) {
        await yieldToRequests();
        sliceEnd = performance.now() + SLICE;
      }
      if (isStale()) return false;
      this.editor.attempt(`Checking ${file}`, () => this.checkFile(engine, file, freshDisk));
    }
    return !isStale();
  }

  private checkFile(engine: Engine, file: string, freshDisk: Host): void {
    const diagnostics = engine.diagnose(file);
    const unnoticed = unnoticedFiles(engine, diagnostics, this.workspace.disk, freshDisk);
    if (unnoticed.length === 0) {
      this.publisher.publish(file, diagnostics);
      return;
    }
    this.workspace.noteChanged(unnoticed);
    this.schedule();
  }

  private async index(analysis: Analysis): Promise<void> {
    if (!analysis.needsIndex) return analysis.index();
    this.announce('indexing');
    const started = performance.now();
    const progress = await this.editor.connection.window.createWorkDoneProgress().catch(() => undefined);
    progress?.begin('Loadstone', 0, 'reading PHP files');
    let reported = 0;
    await analysis.index((done, total) => {
      const percent = Math.floor((100 * done) / total);
      if (percent > reported) progress?.report((reported = percent), `reading PHP files (${done} of ${total})`);
    });
    progress?.done();
    this.editor.log(`Read ${analysis.roots.join(', ')} in ${Math.round(performance.now() - started)} ms.`);
    this.announce('checking');
  }

  private announce(activity: Activity): void {
    this.activity = activity;
    const { editor } = this;
    if (editor.extensions.activity) editor.attempt(ACTIVITY, () => editor.connection.sendNotification(ACTIVITY, { activity }));
  }
}
