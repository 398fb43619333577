import type { Place } from '../places.ts';
import { printable } from '../terminal.ts';

/** A source line, with the terminal cells before its marked part and in it. */
export interface Excerpt {
  text: string;
  indent: number;
  width: number;
}

/** How much of a long line shows, in code units. */
const SHOWN = { before: 80, marked: 100, after: 60 };

export async function excerpt({ source, line, column, endLine, endColumn }: Place): Promise<Excerpt> {
  const end = endLine === line ? endColumn - 1 : source.length;
  const before = show(tail(source.slice(0, column - 1), SHOWN.before)).trimStart();
  const marked = show(head(source.slice(column - 1, end), SHOWN.marked));
  const after = show(head(source.slice(end), SHOWN.after));
  return { text: `${before}${marked}${after}`.trimEnd(), indent: await cellsOf(before), width: Math.max(1, await cellsOf(marked)) };
}

/** Setting up the library's Unicode tables would be a large part of a repeated check. */
async function cellsOf(text: string): Promise<number> {
  return /^[ -~\u2026]*$/.test(text) ? text.length : (await import('string-width')).default(text);
}

/** A tab's width depends on the terminal, so it becomes spaces. */
function show(text: string): string {
  return printable(text.replaceAll('\t', '    '));
}

function head(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length).replace(/\p{Surrogate}$/u, '')}…` : text;
}

function tail(text: string, length: number): string {
  return text.length > length ? `…${text.slice(-length).replace(/^\p{Surrogate}/u, '')}` : text;
}
