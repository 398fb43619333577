import { append } from '../../host/lists.ts';
import type { IncludeSite } from '../../php/facts.ts';

/** For each of a file's old includes, its index among the new ones. Undefined if it is gone, or has been rewritten. */
export function matchSites(before: readonly IncludeSite[], after: readonly IncludeSite[]): (number | undefined)[] {
  const free = new Map<string, number[]>();
  after.forEach((site, index) => append(free, wordingOf(site), index));
  return before.map((site) => free.get(wordingOf(site))?.shift());
}

/** The indexes of the new includes that stood there before, with the same keyword. */
export function keptSites(before: readonly IncludeSite[], after: readonly IncludeSite[]): Set<number> {
  return new Set(matchSites(before, after).flatMap((site, old) => (site !== undefined && after[site]?.keyword === before[old]?.keyword ? site : [])));
}

/** Two includes may share it. */
export function wordingOf({ tail, digest, within }: IncludeSite): string {
  return `${within === 0} ${digest} ${tail}`;
}
