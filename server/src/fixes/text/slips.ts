import { distance } from 'fastest-levenshtein';

/**
 * Whether one stroke of the finger makes one name of the other: a letter added, dropped or changed, or two swapped. Names that differ in their first
 * letter, as `get` and `set` do, or in a number, are two things.
 */
export function isOneSlipAway(written: string, other: string): boolean {
  if (written[0] !== other[0] || written.replace(/\d/g, '') === other.replace(/\d/g, '')) return false;
  const at = written.split('').findIndex((letter, index) => letter !== other[index]);
  return distance(written, other) === 1 || `${written.slice(0, at)}${written.charAt(at + 1)}${written.charAt(at)}${written.slice(at + 2)}` === other;
}
