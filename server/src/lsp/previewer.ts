import type { Diagnostic } from '../engine.ts';
import { DiskHost } from '../host/disk-host.ts';
import type { Analysis } from './analysis.ts';
import type { OpenDocument } from './open-document.ts';
import type { Publisher } from './publisher.ts';
import { unnoticedFiles } from './unnoticed.ts';
import type { Workspace } from './workspace.ts';

/** Shows what is known of open documents before a pass has checked them. */
export class Previewer {
  constructor(private readonly workspace: Workspace, private readonly publisher: Publisher) {}

  /** What can be said at once. */
  show(document: OpenDocument): void {
    const { path, shown } = document;
    const analysis = this.workspace.analysisOf(path);
    if (analysis.isRereading) return;
    const doubted = analysis.engine.doubtedCodes(path);
    const early = analysis.preview(path).filter(({ code, location }) => !doubted.includes(code)
      || shown.some(({ diagnostic, start }) => diagnostic.code === code && start === location.start));
    const spots = analysis.spotCheck(path, shown.filter(({ isVoid }) => isVoid).map(({ start }) => start));
    const sound = spots && this.isOverlooking(analysis, spots.diagnostics) ? { ...spots, diagnostics: [] } : spots;
    // Before the first pass, an empty list would pass for a clean file.
    if (analysis.hasStarted || this.publisher.hasShown(path) || early.length + (sound?.diagnostics.length ?? 0) > 0) this.publisher.preview(document, early, sound);
  }

  /** What needs a walk of an edited file, by a few walks. All of them may take half a minute. True if there was anything to show. */
  async review(): Promise<boolean> {
    const { workspace } = this;
    workspace.catchUp();
    for (const analysis of workspace.analyses()) await analysis.retake();
    let isShown = false;
    for (const document of workspace.documents()) {
      const analysis = workspace.analysisOf(document.path);
      const review = analysis.review(document.path);
      if (!review || this.isOverlooking(analysis, review.diagnostics)) continue;
      this.publisher.review(document, review);
      isShown = true;
    }
    return isShown;
  }

  /** A file that has come ends the findings that lack it, long before the walks can tell what it brings. */
  noteFiles(files: ReadonlySet<string>): void {
    for (const document of this.workspace.documents()) this.publisher.withdraw(document, ({ lacks }) => lacks?.some((path) => files.has(path)) === true);
  }

  /** What a change to another file has mended goes at once. What it has broken waits for the walks, since it may be half of a move. */
  withdrawMended(document: OpenDocument): void {
    const analysis = this.workspace.analysisOf(document.path);
    if (!analysis.hasStarted || analysis.stage !== 'read' || !document.shown.some(({ early }) => early)) return;
    const left = new Set(analysis.preview(document.path).map(({ code, location }) => `${code} ${location.start}`));
    this.publisher.withdraw(document, ({ early, start, diagnostic }) => early && !left.has(`${diagnostic.code} ${start}`));
  }

  private isOverlooking({ engine }: Analysis, diagnostics: readonly Diagnostic[]): boolean {
    return unnoticedFiles(engine, diagnostics, this.workspace.disk, new DiskHost()).length > 0;
  }
}
