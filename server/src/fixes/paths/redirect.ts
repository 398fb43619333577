import { dirname, isAbsolute, isWithin, join, normalize, relative } from '../../host/paths.ts';
import type { IncludeSite } from '../../php/facts.ts';
import type { SourceFile } from '../source-file.ts';
import { insert, replace, type Change } from '../text/changes.ts';
import { pathFromDir, rewriteAnchor, rewriteFixed } from './write-path.ts';
import { fixedTail, isFixed, piecesIn, valueOf, type Literal, type Piece, type Separator } from './written-path.ts';

/** Where things will be. */
export interface Redirection {
  /** The folder of the file that holds the path. */
  folder: string;
  /** The future of a path that is written, or of a folder that a constant or variable names. */
  pathOf(path: string): string;
  /** `dirname` may be given a number of levels. */
  allowsLevels: boolean;
}

/** Keeps a chain that starts with `__DIR__` or its kin leading to the same thing. */
export function redirectAnchored(source: SourceFile, [anchor, ...rest]: readonly Piece[], to: Redirection): Change[] {
  if (anchor?.kind !== 'anchor') return [];
  const firstOpen = rest.findIndex((piece) => !isFixed(piece));
  const fixed = rest.slice(0, firstOpen < 0 ? undefined : firstOpen).filter(isFixed);
  const value = valueOf(fixed);
  if (value !== '' && !value.startsWith('/')) return [];
  // Before a variable, only the part up to the last slash is a path.
  const known = firstOpen < 0 ? value.replace(/\/+$/, '') : value.slice(0, Math.max(0, value.lastIndexOf('/')));
  const target = to.pathOf(join(dirname(source.file), ...climb(anchor.up), known));
  if (join(to.folder, ...climb(anchor.up), known) === target) return [];

  const steps = relative(to.folder, target).split('/').filter((step) => step !== '');
  if (isAbsolute(relative(to.folder, target))) return [];
  const climbs = steps.filter((step) => step === '..').length;
  const up = anchor.up === 0 ? 0 : known.includes('..') ? Math.min(anchor.up, climbs) : climbs;
  const path = steps.slice(up).map((step) => `/${step}`).join('') + value.slice(known.length);
  const changes = rewriteAnchor(source, anchor, up, to.allowsLevels);
  if (fixed.length > 0) return [...changes, ...rewriteFixed(source, fixed, path)];
  return path === '' ? changes : [...changes, insert(anchor.end, ` . '${path}'`)];
}

/**
 * Points the literal end of an include's path, which leads to `from`, at `target`, and keeps what comes before it.
 * `startsHere` tells that PHP is started on the file, so that its folder is the working directory.
 */
export function redirectTail(
  source: SourceFile, site: IncludeSite, from: string, to: Redirection, startsHere: boolean,
): Change[] | undefined {
  const pieces = piecesIn(source, site.path);
  const tail = fixedTail(pieces);
  const value = valueOf(tail);
  const target = to.pathOf(from);
  const isBare = tail.length === pieces.length;
  if (isBare && isAbsolute(value)) return rewriteFixed(source, tail, target);
  const base = baseOf(value, from);
  if (!base) return undefined;

  const ownFolder = dirname(source.file);
  const isFromFile = (isBare || /__FILE__/i.test(source.slice(site.path))) && join(ownFolder, value) === from;
  const path = isFromFile ? relative(to.folder, target) : join(...climb(base.up), relative(to.pathOf(base.folder), target));
  if (isAbsolute(path)) return [replace(site.path, pathFromDir(to.folder, target))];
  if (path === normalize(value.replace(/^\/+/, ''))) return [];
  if (!isBare) return rewriteFixed(source, tail, value.startsWith('/') ? `/${path}` : path);

  // A path that starts with dots counts from the working directory alone, and any other also from the file's folder.
  const [wasDotted, climbs] = [/^\.\.?\//.test(value), path.startsWith('../')];
  const holds = isFromFile ? startsHere || (wasDotted ? to.folder === ownFolder : !climbs) : wasDotted || !climbs;
  if (!holds) return [replace(site.path, pathFromDir(to.folder, target, quoteOf(tail)))];
  return rewriteFixed(source, tail, wasDotted && !climbs ? `./${path}` : path);
}

export function quoteOf(pieces: readonly (Literal | Separator)[]): string | undefined {
  return pieces.find((piece) => piece.kind === 'literal')?.token.text[0];
}

/** The folder that a relative path's last steps start from, and how far the path climbs to get there. */
function baseOf(value: string, target: string): { folder: string; up: number } | undefined {
  const steps = normalize(value.replace(/^\/+/, '')).split('/');
  const up = steps.filter((step) => step === '..').length;
  const folder = join(target, ...climb(steps.length - up));
  return value !== '' && isWithin(folder, target) && join(folder, ...steps.slice(up)) === target ? { folder, up } : undefined;
}

function climb(levels: number): string[] {
  return Array<string>(levels).fill('..');
}
