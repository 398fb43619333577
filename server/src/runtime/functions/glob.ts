import { child, isAbsolute } from '../../host/paths.ts';
import { literally, matchesPieces, type Piece } from '../../host/wildcard.ts';
import { LIMITS } from '../limits.ts';
import { isVisible, listVisible, physicalPath, workingFolders } from '../loading/include-path.ts';
import type { Run } from '../run.ts';
import { mapOptions } from '../values/choice.ts';
import { concat } from '../values/conversions.ts';
import { merge } from '../values/elements.ts';
import { is, PhpArray, UNKNOWN, type Value } from '../values/value.ts';
import { charge } from '../work.ts';
import type { Model } from './model.ts';

const GLOB_MARK = 2;
const GLOB_BRACE = 1024;
const GLOB_ONLYDIR = 8192;
const WILDCARD = /\*+|\?|\[.*?\]|\{.*?\}/;

export const glob: Model = ([pattern = '', flags = 0], { run }) => mapOptions(pattern, (option) => {
  const parts = typeof option === 'string' ? [option] : is(option, 'pattern') ? option.parts : [];
  if (parts.length === 0 || parts.join('').length > LIMITS.pathLength) return UNKNOWN;
  if (typeof option === 'string' && typeof flags === 'number') {
    // Each alternative is sorted on its own.
    const lists = (flags & GLOB_BRACE ? expandBraces(option) : [option]).map((plain) => pathsLike(run, plain, flags) ?? anyFileLike(plain.split(WILDCARD)));
    return merge(lists);
  }
  return anyFileLike(parts.flatMap((part) => part.split(WILDCARD)));
});

/** A list of unknown length whose paths all fit these parts. */
export function anyFileLike(parts: readonly Value[]): PhpArray {
  return new PhpArray(new Map(), concat(parts.flatMap((part, index) => (index === 0 ? [part] : [UNKNOWN, part]))));
}

/** Braces that nest, or that would give too many patterns, stay as they are. */
function expandBraces(pattern: string): string[] {
  let patterns = [''];
  const pieces = pattern.split(/\{([^{}]*)\}/);
  for (const [index, piece] of pieces.entries()) {
    const choices = index % 2 === 0 ? [piece] : piece.split(',');
    if (piece.includes('{') || patterns.length * choices.length > LIMITS.globPatterns) return [pattern];
    patterns = patterns.flatMap((before) => choices.map((choice) => before + choice));
  }
  return patterns;
}

function pathsLike(run: Run, pattern: string, flags: number): PhpArray | undefined {
  const { folders: [working], isOpen } = isAbsolute(pattern) ? { folders: ['/'], isOpen: false } : workingFolders(run);
  const fixed = /^[^*?[]*\//.exec(pattern)?.[0] ?? '';
  const start = working === undefined || isOpen ? undefined : physicalPath(run, working, fixed || '.');
  if (start === undefined || !isVisible(run, start) || /\{|\[:/.test(pattern)) return undefined;
  const { host } = run.workspace;
  const isFolder = (path: string): boolean => host.kind(path) === 'folder';
  let found = [{ text: fixed, path: start }];
  for (const [index, segment] of pattern.slice(fixed.length).split('/').entries()) {
    const pieces = piecesOf(segment);
    const deeper: typeof found = [];
    for (const { text, path } of found.filter((parent) => isFolder(parent.path))) {
      const entries = listVisible(run, path);
      if (!entries || deeper.length + entries.length > LIMITS.arrayEntries) return undefined;
      charge(entries.length * pieces.length);
      // Only a dot matches a name's leading dot.
      const names = segment === '' ? [''] : ['.', '..', ...entries.map(({ name }) => name)]
        .filter((name) => (segment.startsWith('.') || !name.startsWith('.')) && matchesPieces(pieces, name));
      for (const name of names) {
        deeper.push({ text: `${text}${index === 0 ? '' : '/'}${name}`, path: /^\.{0,2}$/.test(name)
          ? physicalPath(run, host.realPath(path) ?? path, name || '.')
          : child(path, name) });
      }
    }
    found = deeper;
  }
  const kept = found.filter(({ path }) => !(flags & GLOB_ONLYDIR) || isFolder(path));
  return PhpArray.list(kept.map(({ text, path }) => (flags & GLOB_MARK && isFolder(path) && !text.endsWith('/') ? `${text}/` : text)).sort());
}

/** As the C library reads one name of a pattern. */
export function piecesOf(segment: string): Piece[] {
  return [...segment.matchAll(/\*+|\[([!^]?)(.[^\]]*)\]|\\?(.)/gsu)].flatMap(([token, negation, set, character = '']): Piece[] => {
    if (token.startsWith('*') || token === '?') return [{ accepts: () => true, repeats: token !== '?' }];
    if (set === undefined) return literally(character);
    const ranges = [...set.matchAll(/(.)(?:-(.))?/gsu)];
    return [{ accepts: (other) => ranges.some(([, from = '', to = from]) => from <= other && other <= to) !== Boolean(negation) }];
  });
}
