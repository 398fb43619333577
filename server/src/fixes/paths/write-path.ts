import { isAbsolute, relative } from '../../host/paths.ts';
import type { IncludeSite } from '../../php/facts.ts';
import type { SourceFile } from '../source-file.ts';
import { insert, replace, type Change } from '../text/changes.ts';
import { valueOf, type Anchor, type Literal, type Separator } from './written-path.ts';

const FILE_TEST = /^\\?(?:file_exists|is_file|is_readable|stream_resolve_include_path)$/i;

/** `__DIR__ . '/…'` for a target, as seen from a folder. */
export function pathFromDir(folder: string, target: string, quote = '\''): string {
  const path = relative(folder, target);
  return isAbsolute(path) ? quoted(path, quote) : `__DIR__ . ${quoted(`/${path}`, quote)}`;
}

export function quoted(value: string, quote = '\''): string {
  return quote + escaped(value, quote) + quote;
}

/** Gives a run of literals and separators a new value, in the same style. */
export function rewriteFixed(source: SourceFile, pieces: readonly (Literal | Separator)[], value: string): Change[] {
  const [first, last] = [pieces[0], pieces.at(-1)];
  if (!first || !last || value === valueOf(pieces)) return [];
  const quote = pieces.find((piece) => piece.kind === 'literal')?.token.text[0] ?? '\'';
  if (first === last && first.kind === 'literal') return [replace(first, escaped(value, quote))];

  const separator = pieces.find((piece) => piece.kind === 'separator');
  const parts = (separator ? value.split(/(\/)/) : [value]).filter((part) => part !== '')
    .map((part) => (separator && part === '/' ? source.slice(separator) : quoted(part, quote)));
  const dot = /\s\./.test(source.text.slice(first.end, pieces[1]?.start ?? first.end + 2)) ? ' . ' : '.';
  // A literal at either end may be part of a longer interpolated string, which then has to be closed or opened again.
  const opens = first.kind === 'literal' && first.start > first.token.start + 1;
  const closes = last.kind === 'literal' && last.end < last.token.end - 1;
  const start = first.kind === 'literal' && !opens ? first.token.start : first.start;
  const end = last.kind === 'literal' && !closes ? last.token.end : last.end;
  return [replace({ start, end }, [...opens ? ['"'] : [], ...parts.length > 0 ? parts : ['\'\''], ...closes ? ['"'] : []].join(dot))];
}

/** The anchor for another height, with `dirname`'s second argument only where it had one or PHP 7 is sure. */
export function rewriteAnchor(source: SourceFile, anchor: Anchor, up: number, allowsLevels: boolean): Change[] {
  if (up === anchor.up) return [];
  const written = source.slice(anchor);
  const call = written.startsWith('\\') ? '\\dirname' : 'dirname';
  const [constant, levels] = /__FILE__/i.test(written) ? ['__FILE__', up + 1] : ['__DIR__', up];
  const isNested = /dirname[^]*dirname/i.test(written) || !(allowsLevels || written.includes(','));
  if (levels > 1 && !isNested) return [replace(anchor, `${call}(${constant}, ${levels})`)];
  return [replace(anchor, `${call}(`.repeat(levels) + constant + ')'.repeat(levels))];
}

/** Repeats changes to an include's path in the file tests that are written exactly like it, such as its `is_file` guard. */
export function withFileTests(source: SourceFile, { path }: IncludeSite, changes: readonly Change[]): Change[] {
  const written = source.slice(path);
  const shifts = source.code.flatMap((token, index) => {
    const start = source.code[index + 2]?.start ?? 0;
    const isTwin = FILE_TEST.test(token.text) && source.text.startsWith(written, start)
      && source.code[source.codeIndexAt(start + written.length)]?.text === ')';
    return isTwin ? [start - path.start] : [];
  });
  const repeated = shifts.flatMap((shift) => changes.map(({ start, end, text }) => ({ start: start + shift, end: end + shift, text })));
  // `require'a.php'` needs a space once its path starts with a word.
  const space = /\w/.test(source.text.charAt(path.start - 1)) && changes.some(({ start }) => start === path.start);
  return [...space ? [insert(path.start, ' ')] : [], ...changes, ...repeated];
}

export function escaped(value: string, quote = '\''): string {
  return value.replace(quote === '"' ? /[\\"$]/g : /[\\']/g, '\\$&');
}
