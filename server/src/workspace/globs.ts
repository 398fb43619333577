import picomatch from 'picomatch';
import { ancestors, isWithin, relative } from '../host/paths.ts';

/** Patterns become regular expressions, in which each further `*` multiplies the time that a failing match takes. */
export const MOST_WILDCARDS = 6;

export function countWildcards(pattern: string): number {
  return pattern.match(/\*+/g)?.length ?? 0;
}

const matchers = new Map<string, (path: string) => boolean>();

/** Both are absolute. The folders that they share are taken literally, since a project's own path may hold `[` or `(`. */
export function matchesGlob(pattern: string, path: string): boolean {
  for (const shared of ancestors(pattern)) {
    if (!isWithin(shared, path)) continue;
    const glob = relative(shared, pattern);
    if (glob === '') return shared === path;
    // Callers add `/**/*` to take in all that is below a folder.
    if (countWildcards(glob.replace(/\/\*\*\/\*$/, '')) > MOST_WILDCARDS) return false;
    let matcher = matchers.get(glob);
    if (!matcher) matchers.set(glob, (matcher = picomatch(glob, { dot: true, nonegate: true, windows: false })));
    return matcher(relative(shared, path));
  }
  return false;
}
