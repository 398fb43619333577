/** Both count from 0; `character` counts UTF-16 code units. */
export interface Position {
  line: number;
  character: number;
}

/** Turns offsets into lines and back. A line ends at LF, CRLF or a bare CR. What is out of range is clamped. */
export class LineIndex {
  private readonly starts = [0];

  constructor(private readonly text: string) {
    for (const match of text.matchAll(/\r\n?|\n/g)) this.starts.push(match.index + match[0].length);
  }

  positionAt(offset: number): Position {
    const within = Math.max(0, Math.min(offset, this.text.length));
    let low = 0;
    let high = this.starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.lineStart(middle) <= within) low = middle;
      else high = middle - 1;
    }
    return { line: low, character: within - this.lineStart(low) };
  }

  offsetAt({ line, character }: Position): number {
    return line < 0 ? 0 : Math.min(this.lineStart(line) + Math.max(0, character), this.lineEnd(line));
  }

  /** Without its line end. */
  lineText(line: number): string {
    return this.text.slice(this.lineStart(line), this.lineEnd(line));
  }

  lineStart(line: number): number {
    return this.starts[Math.max(0, line)] ?? this.text.length;
  }

  private lineEnd(line: number): number {
    const next = this.starts[Math.max(0, line) + 1];
    if (next === undefined) return this.text.length;
    return next - (this.text[next - 1] === '\n' && this.text[next - 2] === '\r' ? 2 : 1);
  }
}
