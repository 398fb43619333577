import type * as lsp from 'vscode-languageserver';
import type { Location } from '../engine.ts';
import { textOrNothing } from '../host/host.ts';
import { LineIndex } from '../host/line-index.ts';
import type { Workspace } from './workspace.ts';

/** Turns the engine's offsets into lines and columns. It keeps the texts that it reads, so make one for each answer. */
export class Locator {
  private readonly closed = new Map<string, LineIndex>();

  constructor(private readonly workspace: Workspace) {}

  location(location: Location): lsp.Location {
    return { uri: this.workspace.uriOf(location.file), range: this.range(location) };
  }

  range(location: Location): lsp.Range {
    const open = this.workspace.documentAt(location.file);
    if (open) return open.rangeOf(location);
    const lines = this.linesOf(location.file);
    return { start: lines.positionAt(location.start), end: lines.positionAt(location.end) };
  }

  private linesOf(file: string): LineIndex {
    let lines = this.closed.get(file);
    if (!lines) {
      const source = this.workspace.host.read(file);
      this.closed.set(file, (lines = new LineIndex(textOrNothing(source))));
    }
    return lines;
  }
}
