import type { Span } from '../../php/facts.ts';
import { insert, replace, type Change } from './changes.ts';

const REST_OF_LINE = /[ \t]*(?:\/\*.*?\*\/[ \t]*)?(?:(?:\/\/|#(?!\[))(?:(?!\?>).)*)?(?=[\r\n]|$)/y;
const BLANK_LINE = /[ \t]*(?:\r\n?|\n)/y;

export function newlineOf(text: string): string {
  return /\r\n?|\n/.exec(text)?.[0] ?? '\n';
}

/** One level of the file's indentation. */
export function indentUnitOf(text: string): string {
  return /^(?:\t| {2,4})(?=[^\s*])/m.exec(text)?.[0] ?? '    ';
}

export function lineStart(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && text[start - 1] !== '\n' && text[start - 1] !== '\r') start--;
  return start;
}

/** The indentation of the line that holds the offset. */
export function indentAt(text: string, offset: number): string {
  return matchAt(/[ \t]*/y, text, lineStart(text, offset)) ?? '';
}

export function startsLine(text: string, offset: number): boolean {
  return text.slice(lineStart(text, offset), offset).trim() === '';
}

/** The end of the line, if no code follows the offset on it. */
function endOfLineAfter(text: string, offset: number): number | undefined {
  const rest = matchAt(REST_OF_LINE, text, offset);
  return rest === undefined ? undefined : offset + rest.length;
}

export function isBlankLineBelow(text: string, offset: number): boolean {
  const end = endOfLineAfter(text, offset);
  return end !== undefined && matchAt(/(?:\r\n|\r(?!\n)|\n)[ \t]*[\r\n]/y, text, end) !== undefined;
}

/** Statements as lines, where an empty one is a blank line. The first has no indentation and the last no line end. */
export function joinLines(text: string, lines: readonly string[], indent: string): string {
  return lines.map((line, index) => (index > 0 && line !== '' ? indent + line : line)).join(newlineOf(text));
}

/** Puts lines below the code that ends at the offset, or right after it where more code follows on its line. */
export function insertBelow(text: string, offset: number, lines: readonly string[], indent = indentAt(text, offset)): Change {
  const lacksSemicolon = text[offset - 1] === ')' && matchAt(/\s*\?>/y, text, offset) !== undefined;
  const end = lacksSemicolon ? undefined : endOfLineAfter(text, offset);
  if (end === undefined) return insert(offset, `${lacksSemicolon ? ';' : ''} ${lines.filter((line) => line !== '').join(' ')}`);
  return insert(end, joinLines(text, ['', ...lines], indent));
}

/** Puts lines above the code that starts at the offset, or right before it where its line starts with other code. */
export function insertAbove(text: string, offset: number, lines: readonly string[]): Change {
  if (!startsLine(text, offset)) return insert(offset, `${lines.join(' ')} `);
  const indent = indentAt(text, offset);
  return insert(offset, joinLines(text, lines, indent) + newlineOf(text) + indent);
}

/** Deletes pieces of code, with the lines that they leave empty and without leaving two blank lines in a row. */
export function removeCode(text: string, spans: readonly Span[]): Change[] {
  const runs: Span[] = [];
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    const last = runs.at(-1);
    if (last && text.slice(last.end, start).trim() === '') last.end = end;
    else runs.push({ start, end });
  }
  return runs.map((run) => replace(withSpace(text, run), ''));
}

function withSpace(text: string, { start, end }: Span): Span {
  const lineEnd = matchAt(/[ \t]*(?:\r\n?|\n|$)/y, text, end);
  if (lineEnd === undefined) return { start, end: end + (matchAt(/[ \t]*/y, text, end)?.length ?? 0) };
  const first = lineStart(text, start);
  if (!startsLine(text, start)) return { start: first + text.slice(first, start).trimEnd().length, end };
  const after = end + lineEnd.length;
  const above = lineStart(text, Math.max(0, first - (text.endsWith('\r\n', first) ? 2 : 1)));
  if (text.slice(above, first).trim() !== '') return { start: first, end: after };
  if (after === text.length) return { start: above, end: after };
  return { start: first, end: after + (matchAt(BLANK_LINE, text, after)?.length ?? 0) };
}

export function matchAt(sticky: RegExp, text: string, offset: number): string | undefined {
  sticky.lastIndex = offset;
  return sticky.exec(text)?.[0];
}
