const MAX_POOL_SIZE = 50_000;
const MAX_POOLED_LENGTH = 200;
/** V8 copies anything shorter. */
const MIN_SLICE_LENGTH = 13;
const pool = new Map<string, string>();

/**
 * A copy of a piece of source text that is safe to keep: V8 makes a slice by pointing into the whole text, which then stays
 * in memory. Equal names share one copy.
 */
export function ownString(text: string): string {
  const known = pool.get(text);
  if (known !== undefined) return known;
  const copy = flatCopy(text);
  if (pool.size >= MAX_POOL_SIZE) pool.clear();
  if (copy.length <= MAX_POOLED_LENGTH) pool.set(copy, copy);
  return copy;
}

/** The same without sharing. `join` gives one flat piece, which V8 compares faster than a slice of a copy. */
export function flatCopy(text: string): string {
  return text.length < MIN_SLICE_LENGTH ? text : [text.charAt(0), text.slice(1)].join('');
}
