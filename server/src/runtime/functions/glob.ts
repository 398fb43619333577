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
const DOTS = /^\.{0,2}$/;

export interface Match {
  /** As `glob` gives it. */
  text: string;
  path: string;
}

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
  const isFolder = (path: string): boolean => run.workspace.host.kind(path) === 'folder';
  const segments = pattern.slice(fixed.length).split('/');
  const last = segments.pop() ?? '';
  // A loader asks for each class in the same folders.
  const { globbed } = run.machine;
  const key = [run.project.root, start, fixed, ...segments].join('\0');
  if (!globbed.has(key)) {
    const first: readonly Match[] = [{ text: fixed, path: start }];
    globbed.set(key, segments.reduce<readonly Match[] | undefined>((above, segment) => above && matchesIn(run, above, segment, '/'), first));
  }
  const folders = globbed.get(key);
  const kept = folders && matchesIn(run, folders, last, '')?.filter(({ path }) => !(flags & GLOB_ONLYDIR) || isFolder(path));
  return kept && PhpArray.list(kept.map(({ text, path }) => (flags & GLOB_MARK && isFolder(path) && !text.endsWith('/') ? `${text}/` : text)).sort());
}

/** @param end follows the name in each match's text */
function matchesIn(run: Run, parents: readonly Match[], segment: string, end: string): Match[] | undefined {
  const { host } = run.workspace;
  const pieces = /[*?[\\]/.test(segment) ? piecesOf(segment) : undefined;
  const found: Match[] = [];
  for (const { text, path } of parents.filter((parent) => host.kind(parent.path) === 'folder')) {
    const entries = listVisible(run, path);
    if (!entries || found.length + entries.length > LIMITS.arrayEntries) return undefined;
    charge(entries.length * (pieces?.length ?? 0));
    // Only a dot matches a name's leading dot.
    const names = pieces
      ? ['.', '..', ...entries.map(({ name }) => name)].filter((name) => (segment.startsWith('.') || !name.startsWith('.')) && matchesPieces(pieces, name))
      : DOTS.test(segment) || entries.some(({ name }) => name === segment) ? [segment] : [];
    for (const name of names) {
      found.push({ text: text + name + end, path: DOTS.test(name) ? physicalPath(run, host.realPath(path) ?? path, name || '.') : child(path, name) });
    }
  }
  return found;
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
