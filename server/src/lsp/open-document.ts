import { TextDocument, type TextDocumentContentChangeEvent } from 'vscode-languageserver-textdocument';
import type { Diagnostic, Position, Range } from 'vscode-languageserver';

export interface Span {
  start: number;
  end: number;
}

/** A diagnostic that the editor shows. Its span follows the edits made since it was found. */
export interface Shown extends Span {
  early: boolean;
  /** A file at any of these paths would mend it. */
  lacks?: readonly string[];
  /** The path that led nowhere has been edited, so the next preview drops this. */
  isVoid?: boolean;
  diagnostic: Diagnostic;
}

/** A buffer of the editor. Its offsets are the engine's, which do not count a byte order mark. */
export class OpenDocument {
  shown: Shown[] = [];
  /** The last edit has deleted, moved, pasted or commented out lines, so no further key stroke is needed to finish it. */
  hasWholeEdit = false;
  private readonly document: TextDocument;

  constructor(readonly uri: string, readonly path: string, version: number, text: string) {
    this.document = TextDocument.create(uri, 'php', version, text);
  }

  get text(): string {
    return this.document.getText();
  }

  get version(): number {
    return this.document.version;
  }

  get isUntitled(): boolean {
    return this.uri.startsWith('untitled:');
  }

  offsetAt(position: Position): number {
    return Math.max(0, this.document.offsetAt(position) - this.markLength);
  }

  rangeOf({ start, end }: Span): Range {
    return { start: this.document.positionAt(start + this.markLength), end: this.document.positionAt(end + this.markLength) };
  }

  textOf({ start, end }: Span): string {
    return this.text.slice(start + this.markLength, end + this.markLength);
  }

  edit(changes: readonly TextDocumentContentChangeEvent[], version: number): void {
    this.hasWholeEdit = false;
    for (const change of changes) {
      const before = this.text.slice(this.markLength);
      TextDocument.update(this.document, [change], version);
      if (this.hasWholeEdit && this.shown.length === 0) continue;
      const after = this.text.slice(this.markLength);
      const replaced = difference(before, after, 'range' in change ? this.offsetAt(change.range.start) : Infinity);
      const growth = after.length - before.length;
      this.hasWholeEdit ||= isOfLines(before.slice(replaced.start, replaced.end)) || isOfLines(after.slice(replaced.start, replaced.end + growth));
      this.shown = this.shown.flatMap((shown) => shift(shown, replaced, growth) ?? []);
    }
  }

  private get markLength(): number {
    return this.text.startsWith('\ufeff') ? 1 : 0;
  }
}

/** The stretch of `before` that was replaced, which starts at `latestStart` or earlier. */
function difference(before: string, after: string, latestStart: number): Span {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  while (start < shorter && start < latestStart && before[start] === after[start]) start++;
  let kept = 0;
  while (kept < shorter - start && before[before.length - 1 - kept] === after[after.length - 1 - kept]) kept++;
  return { start, end: before.length - kept };
}

/** The Enter key gives a line break too, but no word. */
function isOfLines(text: string): boolean {
  return (/[\r\n]/.test(text) && /\w/.test(text)) || text === '// ';
}

/** Undefined when the edit takes away either end of the span. */
function shift(shown: Shown, replaced: Span, growth: number): Shown | undefined {
  if (replaced.end <= shown.start) return { ...shown, start: shown.start + growth, end: shown.end + growth };
  if (replaced.start >= shown.end) return shown;
  const end = shown.end + growth;
  return replaced.start >= shown.start && replaced.end <= shown.end && end > shown.start ? { ...shown, end, isVoid: shown.lacks !== undefined } : undefined;
}
