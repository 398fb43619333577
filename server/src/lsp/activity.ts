import type { Editor } from './editor.ts';
import { ACTIVITY, type Activity } from './protocol.ts';

export type OnProgress = (done: number, total: number) => void;

/** Tells the editor what the server is doing. */
export class ActivityReporter {
  private readonly waiting: (() => void)[] = [];
  private announced: Activity = 'idle';
  private isChecking = false;
  private indexes = 0;

  constructor(private readonly editor: Editor) {}

  setChecking(isChecking: boolean): void {
    this.isChecking = isChecking;
    this.announce();
  }

  /** A failure is only logged, since an engine still reads each file that it is asked about. */
  async indexing(roots: readonly string[], index: (onProgress: OnProgress) => Promise<void>): Promise<void> {
    const { editor } = this;
    const started = performance.now();
    this.indexes++;
    this.announce();
    const progress = await editor.connection.window.createWorkDoneProgress().catch(() => undefined);
    progress?.begin('Loadstone', 0, 'reading PHP files');
    let reported = 0;
    await editor.guard('Indexing', index)((done, total) => {
      const percent = Math.floor((100 * done) / total);
      if (percent > reported) progress?.report((reported = percent), `reading PHP files (${done} of ${total})`);
    });
    progress?.done();
    editor.log(`Read ${roots.join(', ')} in ${Math.round(performance.now() - started)} ms.`);
    this.indexes--;
    this.announce();
  }

  /** Resolves when everything is published. */
  idle(): Promise<void> {
    return this.announced === 'idle' ? Promise.resolve() : new Promise((resolve) => this.waiting.push(resolve));
  }

  private announce(): void {
    const { editor } = this;
    const besidesIndexing = this.isChecking ? 'checking' : 'idle';
    const activity = this.indexes > 0 ? 'indexing' : besidesIndexing;
    if (activity === this.announced) return;
    this.announced = activity;
    if (editor.extensions.activity) editor.attempt(ACTIVITY, () => editor.connection.sendNotification(ACTIVITY, { activity }));
    if (activity === 'idle') for (const resolve of this.waiting.splice(0)) resolve();
  }
}
