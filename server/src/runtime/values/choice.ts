import { LIMITS } from '../limits.ts';
import { charge, chargeBulk, isExhausted } from '../work.ts';
import { choiceOf, is, isScalar, type Key, type Option, optionsOf, patternOf, PhpArray, UNKNOWN, unknownFrom, type Value } from './value.ts';

/** The value that is `a` on one path and `b` on another. */
export function join(a: Value, b: Value): Value {
  if (a === b) return a;
  if (is(a, 'array') && is(b, 'array')) return joinArrays(a, b);
  if (!is(a, 'choice')) return (isScalar(a) || a === UNKNOWN) && (isScalar(b) || b === UNKNOWN) ? choiceOf([a, b]) : oneOf([a, b]);
  return (is(b, 'choice') ? hasAll(a.options, b.options) : a.options.includes(b)) ? a : oneOf([a, b]);
}

function hasAll(options: readonly Option[], others: readonly Option[]): boolean {
  for (let index = 0; index < others.length; index++) if (!options.includes(others[index] as Option)) return false;
  return true;
}

export function oneOf(values: readonly Value[]): Value {
  let alike = 1;
  while (alike < values.length && values[alike] === values[0]) alike++;
  if (alike >= values.length) return values[0] ?? null;
  const first = values[0] as Value;
  const options: Option[] = is(first, 'choice') ? first.options.slice() : [first];
  for (let index = alike; index < values.length; index++) {
    const value = values[index] as Value;
    if (!is(value, 'choice')) addOption(options, value);
    else for (let at = 0; at < value.options.length; at++) addOption(options, value.options[at] as Option);
    if (options.length > LIMITS.alternatives) return blur(values);
  }
  if (is(first, 'choice') && options.length === first.options.length && options.every((option, index) => option === first.options[index])) return first;
  // Pushing has left room for more.
  return options.length > 1 ? choiceOf(options.slice()) : options[0] ?? null;
}

function addOption(options: Option[], option: Option): void {
  if (options.includes(option)) return;
  if (typeof option === 'object' && option !== null) {
    const { type } = option;
    for (let index = 0; index < options.length; index++) {
      const other = options[index];
      if (typeof other !== 'object' || other?.type !== type) continue;
      if (other.type === 'pattern' && option.type === 'pattern' && other.parts[0] !== option.parts[0]) continue;
      // Arrays merge key by key, so a choice holds one at most.
      if (other.type === 'array' && option.type === 'array') return void (options[index] = joinArrays(other, option));
      if (same(other, option)) return;
    }
  }
  options.push(option);
}

const MOST_COMBINATIONS = 12;

/** Applies `compute` to every combination of the arguments' alternatives. */
export function forEachOption(values: readonly Value[], compute: (options: Option[]) => Value): Value {
  if (!values.some(isChoice)) return compute(values as Option[]);
  let count = 1;
  const lists = values.map((value) => {
    const options = optionsOf(value);
    if (count > 1 && count * options.length > Math.max(count, MOST_COMBINATIONS)) return [blur([value])];
    count *= options.length;
    return options;
  });
  charge(count * values.length);
  const results: Value[] = [];
  for (let number = 0; number < count; number++) {
    const picked = new Array<Option>(lists.length);
    // The last argument changes fastest.
    for (let index = lists.length - 1, rest = number; index >= 0; index--) {
      const options = lists[index] as readonly Option[];
      picked[index] = options[rest % options.length] ?? null;
      rest = (rest / options.length) | 0;
    }
    results.push(compute(picked));
  }
  return oneOf(results);
}

export function isChoice(value: Value): boolean {
  return typeof value === 'object' && value?.type === 'choice';
}

export function mapOptions(value: Value, compute: (option: Option) => Value): Value {
  return is(value, 'choice') ? oneOf(value.options.map(compute)) : compute(value);
}

/** Leaves the value as it is if no alternative would remain. */
export function keepOptions(value: Value, keep: (option: Option) => boolean): Value {
  if (!is(value, 'choice')) return value;
  const kept = value.options.filter(keep);
  if (kept.length === 0 || kept.length === value.options.length) return value;
  return kept.length > 1 ? choiceOf(kept) : kept[0] ?? null;
}

export function same(a: Value | undefined, b: Value | undefined): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (a.type === 'unknown') return b.type === 'unknown' && a.input === b.input;
  if (a.type === 'pattern') return b.type === 'pattern' && a.input === b.input && sameLists(a.parts, b.parts);
  if (a.type === 'choice') return b.type === 'choice' && sameLists(a.options, b.options);
  return a.type === 'array' && b.type === 'array' && sameArrays(a, b);
}

function sameArrays(a: PhpArray, b: PhpArray): boolean {
  return a.entries.size === b.entries.size && a.optional?.size === b.optional?.size && (inside(a, () => same(a.rest, b.rest)
    && sameLists([...a.entries.keys()], [...b.entries.keys()]) && sameLists([...a.entries.values()], [...b.entries.values()])) ?? false);
}

let depth = 0;

/** Goes into an array's elements, if the limits allow. Arrays share their elements, so a few steps can make a vast tree. */
function inside<T>(array: PhpArray, visit: () => T): T | undefined {
  if (depth >= LIMITS.arrayDepth || isExhausted()) return undefined;
  chargeBulk(array.entries.size + 1);
  depth++;
  try {
    return visit();
  } finally {
    depth--;
  }
}

const anyArray = (): PhpArray => new PhpArray(new Map(), UNKNOWN);

/**
 * What is left of a value after code that was not followed may have changed it. Flags and empty values are what such
 * code sets, and arrays are what it adds to; a path or an object, once there, is taken to stay.
 */
export function soften(value: Value): Value {
  if (isScalar(value)) return typeof value === 'string' && value !== '' ? value : UNKNOWN;
  if (value.type === 'choice') return value.options.every((option) => soften(option) === option) ? value : mapOptions(value, soften);
  return value.type === 'array' ? softenArray(value) : value;
}

/** `soften` leaves it as it is, as a glance shows. */
export function isLasting(value: Value): boolean {
  if (isScalar(value)) return typeof value === 'string' && value !== '';
  return value.type === 'choice' ? value.options.every(isLasting) : value.type !== 'array';
}

function softenArray(value: PhpArray): PhpArray {
  let soft = value.softened;
  if (!soft) {
    const entries = inside(value, () => softenEntries(value));
    if (!entries) return anyArray();
    soft = new PhpArray(entries, join(value.rest ?? UNKNOWN, UNKNOWN), value.optional);
    if (!isExhausted()) value.softened = soft.softened = soft;
  }
  return soft;
}

function softenEntries({ entries }: PhpArray): Map<Key, Value> {
  const soft = new Map<Key, Value>();
  entries.forEach((element, key) => soft.set(key, soften(element)));
  return soft;
}

function sameLists(a: readonly Value[], b: readonly Value[]): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index] && !same(a[index], b[index])) return false;
  return true;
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

/** Gives `a` itself if that allows for all of `b`, as it mostly does when paths meet again. */
function joinEntries(a: PhpArray, b: PhpArray): PhpArray {
  const [ours, theirs] = [a.entries, b.entries];
  const changed: [Key, Value][] = [];
  const loosened: Key[] = [];
  const loosen = (key: Key): unknown => a.optional?.has(key) === true || loosened.push(key);
  if (b.optional !== a.optional) b.optional?.forEach(loosen);
  let shared = 0;
  ours.forEach((value, key) => {
    const other = theirs.get(key);
    if (other === undefined) return loosen(key);
    shared++;
    const both = other === value ? value : join(value, other);
    return both === value || changed.push([key, both]);
  });
  if (shared < theirs.size) theirs.forEach((value, key) => ours.has(key) || (loosen(key), changed.push([key, value])));
  const rest = a.rest === undefined || b.rest === undefined ? (a.rest === undefined ? b.rest : a.rest) : join(a.rest, b.rest);
  if (changed.length + loosened.length === 0 && rest === a.rest) return a;
  const entries = new Map(ours);
  for (const [key, value] of changed) entries.set(key, value);
  return new PhpArray(entries, rest, loosened.length > 0 ? new Set([...a.optional ?? [], ...loosened]) : a.optional);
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
  return prefix ? patternOf([prefix, ''], unknown.input) : unknown;
}
