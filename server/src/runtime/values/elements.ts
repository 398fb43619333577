import { LIMITS } from '../limits.ts';
import { chargeBulk, isExhausted } from '../work.ts';
import { fromBytes, toBytes } from './bytes.ts';
import { forEachOption, join, mapOptions, oneOf } from './choice.ts';
import { keyOf } from './conversions.ts';
import { fromRequest, is, isScalar, type Key, type Option, PhpArray, UNKNOWN, unknownFrom, type Value } from './value.ts';

/** `$base[$key]`; null where there is no such element. */
export function elementOf(base: Value, key: Value): Value {
  if (!is(base, 'choice') && !is(key, 'choice')) return elementOfOption(base, key);
  return forEachOption([base, key], (options) => elementOfOption(options[0] ?? null, options[1] ?? null));
}

function elementOfOption(container: Option, index: Option): Value {
  if (typeof container === 'string') return typeof index === 'number' ? fromBytes(toBytes(container).at(index) ?? null) : UNKNOWN;
  if (isScalar(container)) return null;
  if (container.type === 'pattern' && typeof index === 'number' && index >= 0) return container.parts[0]?.[index] ?? UNKNOWN;
  if (container.type !== 'array') return unknownFrom(container);
  if (!isScalar(index)) return join(anyElementOf(container), null);
  const key = keyOf(index);
  const found = container.entries.get(key);
  if (found === undefined) return missingElement(container, key);
  return container.optional?.has(key) ? join(found, missingElement(container, key)) : found;
}

/** A table is asked again and again under keys that are not known. */
export function anyElementOf(array: PhpArray): Value {
  let element = array.anyElement;
  if (element !== undefined) return element;
  if (array.entries.size > LIMITS.alternatives * 8) return UNKNOWN;
  const elements = [...array.entries.values(), ...(array.rest === undefined ? [] : [array.rest])];
  element = elements.length > 1 && countEntries(elements) > LIMITS.mergedEntries ? UNKNOWN : oneOf(elements);
  if (array.entries.size > 1 && !isExhausted()) array.anyElement = element;
  return element;
}

/** The entries of all arrays among and within these values. */
function countEntries(values: Iterable<Value>, depth = 0): number {
  let count = 0;
  for (const value of values) {
    if (is(value, 'choice')) count += countEntries(value.options, depth);
    else if (is(value, 'array') && depth < LIMITS.arrayDepth) count += (value.deepCount ??= value.entries.size + countEntries(value.entries.values(), depth + 1));
  }
  return count;
}

/** What `$base` is after `$base[$key] = $value`, or after `$base[] = $value`. */
export function withElement(base: Value, key: Value | undefined, value: Value): Value {
  if (is(base, 'choice')) return mapOptions(base, (option) => withElement(option, key, value));
  if (typeof base === 'string' && base !== '') return UNKNOWN;
  if (is(base, 'object')) return base;
  const array = is(base, 'array') ? base : new PhpArray(new Map(), isScalar(base) ? undefined : UNKNOWN);
  if (array.entries.size >= LIMITS.arrayEntries) return UNKNOWN;
  if (isScalar(key)) return array.with(keyOf(key), value);
  if (key === undefined && array.isExact) return array.with(array.nextIndex, value);
  const rest = array.rest === undefined ? value : join(array.rest, value);
  return rest === array.rest ? array : new PhpArray(new Map(array.entries), rest, array.optional);
}

export function withoutElement(base: Value, key: Value): Value {
  return mapOptions(base, (array) => {
    if (!is(array, 'array')) return array;
    const entries = new Map(array.entries);
    // A key without an entry would be read from the rest, as request data again.
    if (isScalar(key) && requestElement(array, '') !== undefined) {
      return new PhpArray(entries.set(keyOf(key), null), array.rest, new Set([...array.optional ?? [], keyOf(key)]));
    }
    if (isScalar(key)) entries.delete(keyOf(key));
    const optional = new Set([...(isScalar(key) ? (array.optional ?? []) : entries.keys())].filter((other) => entries.has(other)));
    return new PhpArray(entries, array.rest, optional.size > 0 ? optional : undefined);
  });
}

/** As `array_merge`: integer keys are renumbered. */
export function merge(values: readonly Value[]): Value {
  let merged: Value = new PhpArray();
  for (const value of values) {
    if (!is(value, 'array')) {
      merged = withElement(merged, UNKNOWN, UNKNOWN);
      continue;
    }
    if (is(merged, 'array')) merged = overriddenBy(merged, value);
    chargeBulk(value.entries.size * 2);
    for (const [key, element] of [...value.entries]) {
      if (isExhausted()) return UNKNOWN;
      merged = withElement(merged, value.optional?.has(key) ? UNKNOWN : typeof key === 'string' ? key : undefined, element);
    }
    if (value.rest !== undefined) merged = withElement(merged, UNKNOWN, value.rest);
  }
  return merged;
}

/** The elements of an array of which all is known. */
export function listOf(value: Value | undefined): Value[] | undefined {
  if (!is(value, 'array') || !value.isExact) return undefined;
  chargeBulk(value.entries.size);
  return [...value.entries.values()];
}

/** The known strings of a value that is one string or an array of them. */
export function stringsOf(value: Value | undefined): string[] {
  const values = is(value, 'array') ? [...value.entries.values()] : is(value, 'choice') ? value.options : [value];
  return values.filter((element) => typeof element === 'string');
}

function missingElement(array: PhpArray, key: Key): Value {
  return array.rest === undefined ? null : requestElement(array, key) ?? join(array.rest, null);
}

/** What a visitor may have put under the key, if the array is open to request data. */
export function requestElement({ rest }: PhpArray, key: Key): Value | undefined {
  return is(rest, 'unknown') && rest.input !== undefined ? fromRequest(`${rest.input}['${key}']`) : undefined;
}

/** Defaults, each of which the request data in `request` may replace. */
export function overriddenBy(defaults: PhpArray, request: PhpArray): PhpArray {
  if (requestElement(request, '') === undefined) return defaults;
  chargeBulk(defaults.entries.size * 10);
  const entries = [...defaults.entries].map(([key, value]) =>
    [key, request.entries.has(key) ? value : join(value, requestElement(request, key) ?? value)] as const);
  return new PhpArray(new Map(entries), defaults.rest, defaults.optional);
}
