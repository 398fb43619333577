import { structuredPatch, type StructuredPatchHunk } from 'diff';
import { encode } from '../../host/encoding.ts';
import type { Source } from '../../host/host.ts';
import type { Context } from '../context.ts';
import type { Places } from '../places.ts';
import { colorsFor, lines, printable } from '../terminal.ts';
import type { DraftedFile } from './draft-host.ts';

/** The search for the shortest diff takes time by the square of the lines that come and go. */
export const MOST_EDITS = 2_000;

/** In git's form, which can also tell of a move. A pipe gets the files' exact bytes, so that `git apply` takes the result. */
export function diffOf(files: readonly DraftedFile[], places: Places, context: Context): string | Uint8Array {
  if (!context.stdout.isTTY) {
    const bytesOf = (source: Source): string => Buffer.from(encode(source)).toString('latin1');
    return Buffer.from(lines(files.flatMap((file) => patch(file, places, bytesOf))), 'latin1');
  }
  const colors = colorsFor(context);
  const paints = new Map([['+', colors.green], ['-', colors.red], ['@', colors.cyan], [' ', String]]);
  const textOf = ({ text, encoding }: Source): string => (encoding === 'utf8' || encoding === 'latin1' ? text : `\ufeff${text}`);
  return lines(files.flatMap((file) => patch(file, places, textOf))
    .map((line) => (paints.get(line.charAt(0)) ?? colors.bold)(line.replace(/\r$/, '').split('\t').map(printable).join('\t'))));
}

function patch({ file, origin, content }: DraftedFile, places: Places, spell: (source: Source) => string): string[] {
  const [from, to] = [places.path(origin ?? file), places.path(file)];
  const [before = '', after = ''] = [content?.before, content?.after].map((source) => source && spell(source));
  const hunks = hunksOf(before, after);
  if (from === to && origin !== undefined && hunks.length === 0) return [];
  // An empty range is known by the line before it.
  const range = (start: number, count: number): string => `${count === 0 ? start - 1 : start},${count}`;
  return [
    `diff --git ${quote(`a/${from}`)} ${quote(`b/${to}`)}`,
    ...origin === undefined ? ['new file mode 100644'] : [],
    ...from === to ? [] : [`rename from ${quote(from)}`, `rename to ${quote(to)}`],
    ...hunks.length === 0 ? [] : [`--- ${origin === undefined ? '/dev/null' : quote(`a/${from}`)}`, `+++ ${quote(`b/${to}`)}`],
    ...hunks.flatMap((hunk) => [`@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`, ...hunk.lines]),
  ];
}

/** With too many changes, one hunk replaces the whole file. */
function hunksOf(before: string, after: string): StructuredPatchHunk[] {
  const shortest = structuredPatch('', '', before, after, '', '', { context: 3, maxEditLength: MOST_EDITS });
  if (shortest) return shortest.hunks;
  const [[removed], [added]] = [structuredPatch('', '', before, '').hunks, structuredPatch('', '', '', after).hunks];
  const body = [...removed?.lines ?? [], ...added?.lines ?? []];
  return [{ oldStart: 1, oldLines: removed?.oldLines ?? 0, newStart: 1, newLines: added?.newLines ?? 0, lines: body }];
}

/** As git quotes a path: a C string, with octal escapes for the bytes beyond plain ASCII. */
function quote(path: string): string {
  const escaped = Buffer.from(path).toString('latin1')
    .replace(/[^ -~]|["\\]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`);
  return escaped === path && !path.includes(' ') ? path : `"${escaped}"`;
}
