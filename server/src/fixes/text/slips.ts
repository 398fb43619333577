import { distance } from 'fastest-levenshtein';

/** Whether it is near enough to be offered. Takes short names in lower case. */
export function isSlipAway(written: string, other: string): boolean {
  const allowed = Math.min(3, Math.ceil(written.length / 3));
  return Math.abs(other.length - written.length) <= allowed && distance(written, other) <= allowed;
}

/**
 * The one that is fewer slips away than all others, if it is a slip at all: names that differ in their first letter, as `get` and `set` do, or only in a number, are two things.
 * @param textOf what is held against the written text
 */
export function soleNearest<T>(written: string, candidates: readonly T[], textOf: (candidate: T) => string): T | undefined {
  const isAlike = (other: string): boolean => written[0] === other[0] && written.replace(/\d/g, '') !== other.replace(/\d/g, '');
  const [best, next] = candidates.map((one) => ({ one, slips: slipsBetween(written, textOf(one)) })).sort((a, b) => a.slips - b.slips);
  return best && best.slips !== next?.slips && isAlike(textOf(best.one)) ? best.one : undefined;
}

/** Two swapped letters are one slip. */
function slipsBetween(written: string, other: string): number {
  const at = written.split('').findIndex((letter, index) => letter !== other[index]);
  return `${written.slice(0, at)}${written.charAt(at + 1)}${written.charAt(at)}${written.slice(at + 2)}` === other ? 1 : distance(written, other);
}
