import type { RenameFilesParams, WorkspaceEdit } from 'vscode-languageserver';
import { FixRefused, type Edit, type Move } from '../engine.ts';
import { DiskHost } from '../host/disk-host.ts';
import type { Context } from './context.ts';
import { withoutLinks } from './protocol.ts';
import { entryPathOf, pathOfUri } from './uris.ts';
import { toWorkspaceEdit } from './workspace-edit.ts';

const REMEMBERED_OFFERS = 20;

/** Keeps the program working when the editor moves files. */
export class Moves {
  /** Fixes that move files, each with the texts that it changes as they were when it was offered. */
  private offers: { moves: readonly Move[]; texts: Map<string, string | undefined> }[] = [];

  constructor(private readonly context: Context) {}

  noteOffer({ moves = [], changes }: Edit): void {
    if (moves.length === 0) return;
    const files = new Set(changes.map(({ file }) => file));
    const texts = new Map([...files].map((file) => [file, this.textOf(file)]));
    this.offers = [{ moves, texts }, ...this.offers].slice(0, REMEMBERED_OFFERS);
  }

  async follow({ files }: RenameFilesParams): Promise<WorkspaceEdit | null> {
    const { editor, workspace, settings } = this.context;
    const disk = new DiskHost();
    const moves = files.flatMap(({ oldUri, newUri }) => {
      const [from, to] = [pathOfUri(oldUri), pathOfUri(newUri)];
      return from && to ? { from: entryPathOf(disk, from), to: entryPathOf(disk, to) } : [];
    }).filter((move) => workspace.main?.covers(move.from) && !this.isOwn(move));
    const [first] = moves;
    if (!first || settings.updateOnMove === 'never') return null;
    const work = async (): Promise<Edit> => (await workspace.analysisOf(first.from).settled()).followMoves(moves);
    try {
      let edit = await work();
      if (edit.changes.length > 0 && settings.updateOnMove === 'ask' && !editor.extensions.confirmsMoves) {
        if (!(await this.ask(first, edit))) return null;
        // The text may have changed while the question was open.
        edit = await work();
      }
      return toWorkspaceEdit(this.context, { changes: edit.changes }) ?? null;
    } catch (error) {
      if (!(error instanceof FixRefused)) throw error;
      editor.warn(`Nothing was updated for the move. ${error.message}`);
      return null;
    }
  }

  /** An editor fetches fixes that it never applies. One that it does apply changes the text before it moves the file. */
  private isOwn({ from, to }: Move): boolean {
    const offer = this.offers.find(({ moves }) => moves.some((move) => move.from === from && move.to === to));
    if (!offer) return false;
    return offer.texts.size === 0 || [...offer.texts].some(([file, text]) => this.textOf(file) !== text);
  }

  private textOf(file: string): string | undefined {
    const source = this.context.workspace.host.read(file);
    return 'text' in source ? source.text : undefined;
  }

  private async ask({ from }: Move, { changes }: Edit): Promise<boolean> {
    const { editor, workspace } = this.context;
    const count = new Set(changes.map(({ file }) => file)).size;
    const files = count === 1 ? '1 file' : `${count} files`;
    const question = withoutLinks(`Update names and includes in ${files} for the move of ${workspace.labelOf(from)}?`);
    const answer = await editor.connection.window.showInformationMessage(question, { title: 'Update' }, { title: 'Skip' });
    return answer?.title === 'Update';
  }
}
