/** Puts work off until its result is wanted, which for most projects is never. */
export function lazy<T>(compute: () => T): () => T {
  let result: { value: T } | undefined;
  return () => (result ??= { value: compute() }).value;
}

export function remembered<Key, T extends NonNullable<unknown>>(table: Map<Key, T>, key: Key, compute: () => T): T {
  let value = table.get(key);
  if (value === undefined) table.set(key, (value = compute()));
  return value;
}
