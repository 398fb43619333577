import { LIMITS } from '../limits.ts';
import { listOf, withElement } from '../values/elements.ts';
import { is, isScalar, type Key, PhpArray, UNKNOWN, type Value } from '../values/value.ts';
import { charge, isExhausted } from '../work.ts';
import { asText, type Entry, exact, keeping, valuesOf } from './entries.ts';
import type { Model, Models } from './model.ts';

const isExact = (value: Value): value is PhpArray => is(value, 'array') && value.isExact;

/** Keeps the entries whose key or value all of the other arrays have, or none. */
function comparing(part: 'key' | 'value', keeps: 'shared' | 'own'): Model {
  const of = ([key, value]: Entry): Value => (part === 'key' ? key : asText(value));
  return exact((entries, ...others) => {
    if (!others.every(isExact)) return undefined;
    const sets = others.map((other) => (charge(other.entries.size), new Set([...other.entries].map(of))));
    if (![entries.map(of), ...sets].every((values) => [...values].every(isScalar))) return undefined;
    return keeping(entries.filter((entry) => sets.every((set) => set.has(of(entry)) === (keeps === 'shared'))));
  });
}

function keyedBy(keys: readonly Value[], valueAt: (index: number) => Value): Value | undefined {
  return keys.every(isScalar) ? keys.reduce<Value>((array, key, index) => withElement(array, asText(key), valueAt(index)), new PhpArray()) : undefined;
}

/** @param depth how far down arrays are replaced entry by entry */
function replaced(base: Value, other: Value, depth: number, isRecursive: boolean): Value {
  if (!isExact(base) || !isExact(other) || depth === 0 || isExhausted()) return UNKNOWN;
  const table = new Map<Key, Value>(base.entries);
  for (const [key, value] of [...other.entries]) {
    const old = table.get(key) ?? null;
    table.set(key, isRecursive && !isScalar(old) && !isScalar(value) ? replaced(old, value, depth - 1, true) : value);
  }
  return new PhpArray(table);
}

function replacing(isRecursive: boolean): Model {
  return ([base = null, ...others]) => others.reduce((result, other) => replaced(result, other, LIMITS.arrayDepth, isRecursive), base);
}

/** The functions that make one array of several, as settings are put together. */
export const TABLE_FUNCTIONS: Models = {
  array_diff: comparing('value', 'own'), array_diff_key: comparing('key', 'own'),
  array_intersect: comparing('value', 'shared'), array_intersect_key: comparing('key', 'shared'),
  array_replace: replacing(false), array_replace_recursive: replacing(true),
  array_fill_keys: exact((entries, value = null) => keyedBy(valuesOf(entries), () => value)),
  array_combine: exact((entries, others) => {
    const values = listOf(others);
    return values?.length === entries.length ? keyedBy(valuesOf(entries), (index) => values[index] ?? null) : undefined;
  }),
  array_column: exact((entries, column, index = null) => {
    const rows = valuesOf(entries);
    if (typeof column !== 'string' || /^[-\d]/.test(column) || index !== null || !rows.every(isExact)) return undefined;
    return PhpArray.list(rows.filter((row) => row.entries.has(column)).map((row) => row.entries.get(column) ?? null));
  }),
};
