/** Puts work off until its result is wanted, which for most projects is never. */
export function lazy<T>(compute: () => T): () => T {
  let result: { value: T } | undefined;
  return () => (result ??= { value: compute() }).value;
}

export function remembered<Key, T extends NonNullable<unknown>>(table: Pick<Map<Key, T>, 'get'> & { set(key: Key, value: T): unknown }, key: Key, compute: () => T): T {
  let value = table.get(key);
  if (value === undefined) table.set(key, (value = compute()));
  return value;
}
