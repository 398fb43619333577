import type { Resolution } from './resolve-include.ts';

/**
 * A path that is joined from two values with alternatives, as `$folder/$page.php`, comes out in every combination, although the values may go
 * in pairs. So a missing path is left out if only one such part sets it apart from a path that is there.
 * @param spelt the strings that go into the paths. A path that has one to itself is no mix.
 */
export function withoutMixes(all: readonly Resolution[], spelt: () => readonly string[]): readonly Resolution[] {
  if (all.length < 4 || all.every(isThere)) return all;
  const paths = all.map(({ written }) => written);
  const found = all.filter(isThere);
  const isMix = (path: string): boolean => found.some(({ written }) => differInPart(path, written, paths))
    && !spelt().some((text) => path.includes(text) && paths.every((other) => other === path || !other.includes(text)));
  return all.filter((one) => one.outcome === 'pattern' || isThere(one) || !isMix(one.written));
}

function isThere(resolution: Resolution): boolean {
  return resolution.outcome === 'found' && resolution.fault !== 'case';
}

/** Two more of the paths differ in just the same way, at their start or at their end. */
function differInPart(one: string, other: string, paths: readonly string[]): boolean {
  const [start, end] = [countAlike(one, other, (index) => index), countAlike(one, other, (index) => -1 - index)];
  const [tail, head] = [one.slice(start), one.slice(0, one.length - end)];
  return paths.some((path) => path !== one && (
    (path.endsWith(tail) && paths.includes(path.slice(0, path.length - tail.length) + other.slice(start)))
    || (path.startsWith(head) && paths.includes(other.slice(0, other.length - end) + path.slice(head.length)))));
}

function countAlike(one: string, other: string, placeOf: (index: number) => number): number {
  let count = 0;
  while (count < one.length && one.at(placeOf(count)) === other.at(placeOf(count))) count++;
  return count;
}
