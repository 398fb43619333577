import { LIMITS } from '../limits.ts';
import { charge, isExhausted } from '../work.ts';
import { is, isScalar, type Key, type Option, optionsOf, PhpArray, UNKNOWN, unknownFrom, type Value } from './value.ts';

/** The value that is `a` on one path and `b` on another. */
export function join(a: Value, b: Value): Value {
  if (a === b) return a;
  if (!is(a, 'choice')) return (isScalar(a) || a === UNKNOWN) && (isScalar(b) || b === UNKNOWN) ? { type: 'choice', options: [a, b] } : oneOf([a, b]);
  return (is(b, 'choice') ? b.options.every((option) => a.options.includes(option)) : a.options.includes(b)) ? a : oneOf([a, b]);
}

export function oneOf(values: readonly Value[]): Value {
  const [only] = values;
  if (only !== undefined && values.every((value) => value === only)) return only;
  const options: Option[] = [];
  for (const value of values) {
    for (const option of optionsOf(value)) {
      if (options.includes(option)) continue;
      // Arrays merge key by key, so a choice holds one at most.
      const index = isScalar(option) ? -1 : options.findIndex((other) => (option.type === 'array' ? is(other, 'array') : same(other, option)));
      const other = options[index];
      if (index < 0) options.push(option);
      else if (is(other, 'array') && is(option, 'array')) options[index] = joinArrays(other, option);
    }
    if (options.length > LIMITS.alternatives) return blur(values);
  }
  const [first = null] = options;
  return options.length > 1 ? { type: 'choice', options } : first;
}

const MOST_COMBINATIONS = 12;

/** Applies `compute` to every combination of the arguments' alternatives. */
export function forEachOption(values: readonly Value[], compute: (options: Option[]) => Value): Value {
  if (!values.some((value) => is(value, 'choice'))) return compute(values as Option[]);
  let combinations: Option[][] = [[]];
  for (const value of values) {
    const options = combinations.length > 1 && combinations.length * optionsOf(value).length > Math.max(combinations.length, MOST_COMBINATIONS)
      ? [blur([value])]
      : optionsOf(value);
    combinations = combinations.flatMap((combination) => options.map((option) => [...combination, option]));
  }
  charge(combinations.length * values.length);
  return oneOf(combinations.map(compute));
}

export function mapOptions(value: Value, compute: (option: Option) => Value): Value {
  return is(value, 'choice') ? oneOf(value.options.map(compute)) : compute(value);
}

/** Leaves the value as it is if no alternative would remain. */
export function keepOptions(value: Value, keep: (option: Option) => boolean): Value {
  const kept = optionsOf(value).filter(keep);
  return kept.length === 0 || kept.length === optionsOf(value).length ? value : oneOf(kept);
}

export function same(a: Value | undefined, b: Value | undefined): boolean {
  if (a === b) return true;
  if (a === undefined || b === undefined || isScalar(a) || isScalar(b)) return false;
  if (a.type === 'unknown') return b.type === 'unknown' && a.input === b.input;
  if (a.type === 'pattern') return b.type === 'pattern' && a.input === b.input && sameLists(a.parts, b.parts);
  if (a.type === 'choice') return b.type === 'choice' && sameLists(a.options, b.options);
  if (a.type !== 'array' || b.type !== 'array') return false;
  return a.entries.size === b.entries.size && a.optional?.size === b.optional?.size && (inside(a, () => same(a.rest, b.rest)
    && sameLists([...a.entries.keys()], [...b.entries.keys()]) && sameLists([...a.entries.values()], [...b.entries.values()])) ?? false);
}

let depth = 0;

/** Goes into an array's elements, if the limits allow. Arrays share their elements, so a few steps can make a vast tree. */
function inside<T>(array: PhpArray, visit: () => T): T | undefined {
  if (depth >= LIMITS.arrayDepth || isExhausted()) return undefined;
  charge(array.entries.size + 1);
  depth++;
  try {
    return visit();
  } finally {
    depth--;
  }
}

const anyArray = (): PhpArray => new PhpArray(new Map(), UNKNOWN);

const softened = new WeakMap<PhpArray, PhpArray>();

/**
 * What is left of a value after code that was not followed may have changed it. Flags and empty values are what such
 * code sets, and arrays are what it adds to; a path or an object, once there, is taken to stay.
 */
export function soften(value: Value): Value {
  if (isScalar(value)) return typeof value === 'string' && value !== '' ? value : UNKNOWN;
  if (value.type === 'choice') return mapOptions(value, soften);
  if (value.type !== 'array') return value;
  let soft = softened.get(value);
  if (!soft) {
    const entries = inside(value, () => new Map([...value.entries].map(([key, element]) => [key, soften(element)])));
    if (!entries) return anyArray();
    soft = new PhpArray(entries, join(value.rest ?? UNKNOWN, UNKNOWN), value.optional);
    if (!isExhausted()) softened.set(value, soft).set(soft, soft);
  }
  return soft;
}

function sameLists(a: readonly Value[], b: readonly Value[]): boolean {
  return a.length === b.length && a.every((value, index) => same(value, b[index]));
}

const joined = new WeakMap<PhpArray, WeakMap<PhpArray, PhpArray>>();

/** Large arrays, such as class maps, meet again and again. */
function joinArrays(a: PhpArray, b: PhpArray): PhpArray {
  if (a.entries.size + b.entries.size < LIMITS.alternatives) return inside(a, () => joinEntries(a, b)) ?? anyArray();
  const partners = joined.get(a) ?? new WeakMap<PhpArray, PhpArray>();
  const result = partners.get(b) ?? inside(a, () => joinEntries(a, b));
  if (result && !isExhausted()) joined.set(a, partners.set(b, result));
  return result ?? anyArray();
}

function joinEntries(a: PhpArray, b: PhpArray): PhpArray {
  const entries = new Map(a.entries);
  const optional = new Set<Key>([...(a.optional ?? []), ...(b.optional ?? [])]);
  for (const key of entries.keys()) if (!b.entries.has(key)) optional.add(key);
  for (const [key, value] of b.entries) {
    const other = entries.get(key);
    if (other === undefined) optional.add(key);
    entries.set(key, other === undefined ? value : join(other, value));
  }
  const rest = a.rest === undefined || b.rest === undefined ? (a.rest === undefined ? b.rest : a.rest) : join(a.rest, b.rest);
  return new PhpArray(entries, rest, optional.size > 0 ? optional : undefined);
}

/** Too many alternatives: strings keep the beginning that they share, so that paths stay in their folder. */
function blur(values: readonly Value[]): Option {
  const unknown = unknownFrom(...values);
  let prefix: string | undefined;
  for (const option of values.flatMap(optionsOf)) {
    const text = is(option, 'pattern') ? option.parts[0] : option;
    if (typeof text !== 'string') return unknown;
    prefix ??= text;
    while (!text.startsWith(prefix)) prefix = prefix.slice(0, Math.min(prefix.length - 1, text.length));
  }
  return prefix ? { ...unknown, type: 'pattern', parts: [prefix, ''] } : unknown;
}
