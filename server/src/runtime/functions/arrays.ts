import { lowerCase } from '../../php/names.ts';
import { markChecked } from '../evaluator/input.ts';
import { forEachOption, oneOf } from '../values/choice.ts';
import { agreed, fromTruth, keyOf, numberOf, truthOf } from '../values/conversions.ts';
import { listOf, merge, withElement } from '../values/elements.ts';
import { equals } from '../values/operators.ts';
import { is, isScalar, optionsOf, PhpArray, UNKNOWN, type Value } from '../values/value.ts';
import { charge } from '../work.ts';
import { allWords, asText, changing, type Entry, exact, keeping, renumbered, SORT_STRING, valuesOf } from './entries.ts';
import { listsAsDeclared } from './introspection.ts';
import type { Model, Models } from './model.ts';

/** An index that `array_pop` frees is the next one again. */
function withoutLast(entries: Entry[]): PhpArray {
  const { nextIndex } = keeping(entries);
  return new PhpArray(new Map(entries.slice(0, -1)), undefined, undefined, entries.at(-1)?.[0] === nextIndex - 1 ? nextIndex - 1 : nextIndex);
}

/** Loaders do this to their class maps for each class that they are asked for. */
const lowerCased = new WeakMap<PhpArray, PhpArray>();

function withLowerCaseKeys(array: PhpArray): PhpArray {
  const lower = lowerCased.get(array) ?? keeping([...array.entries].map(([key, value]) => [typeof key === 'string' ? lowerCase(key) : key, value]));
  lowerCased.set(array, lower);
  return lower;
}

const count: Model = ([array, recursive]) => (is(array, 'array') && array.isExact && !recursive ? array.entries.size : undefined);
const first = exact((entries) => entries[0]?.[1] ?? false);

export const ARRAY_FUNCTIONS: Models = {
  count, sizeof: count, reset: first,
  end: exact((entries) => entries.at(-1)?.[1] ?? false),
  array_key_first: exact((entries) => entries[0]?.[0] ?? null),
  array_key_last: exact((entries) => entries.at(-1)?.[0] ?? null),
  array_search: ([needle, array = null], context) => exact((entries) => (
    typeof needle === 'string' && allWords([needle, ...valuesOf(entries)])
      ? (entries.find(([, value]) => value === needle)?.[0] ?? false)
      : undefined))([array], context),
  array_splice: changing((entries, start, length = entries.length, added = new PhpArray()) => {
    const values = isScalar(added) && added !== null ? [added] : listOf(added);
    if (typeof start !== 'number' || typeof length !== 'number' || length < 0 || !values) return undefined;
    const head = entries.slice(0, start);
    const end = head.length + length;
    return [merge([keeping(head), PhpArray.list(values), keeping(entries.slice(end))]), renumbered(entries.slice(head.length, end))];
  }),
  array_pad: exact((entries, size, filler = null) => (typeof size !== 'number' || size < 0 || size > 100 ? undefined
    : size <= entries.length ? keeping(entries) : merge([keeping(entries), PhpArray.list(Array<Value>(size - entries.length).fill(filler))]))),
  array_merge: merge,
  array_keys: exact((entries, search) => (search === undefined ? PhpArray.list(entries.map(([key]) => key)) : undefined)),
  array_values: ([array]) => (is(array, 'array') && !array.optional ? new PhpArray(new Map([...array.entries.values()].entries()), array.rest) : undefined),
  array_reverse: exact((entries, keep = false) => (keep ? keeping : renumbered)(entries.reverse())),
  array_flip: exact((entries) => entries.reduce<Value>((flipped, [key, value]) => withElement(flipped, value, key), new PhpArray())),
  array_unique: exact((entries, flags = SORT_STRING) => {
    const seen = new Set<Value>();
    return flags === SORT_STRING && valuesOf(entries).every(isScalar)
      ? keeping(entries.filter(([, value]) => !seen.has(asText(value)) && seen.add(asText(value))))
      : undefined;
  }),
  array_slice: exact((entries, start = 0, length = null, keep = false) => {
    if (!isScalar(start) || !isScalar(length)) return undefined;
    return (keep ? keeping : renumbered)(entries.slice(numberOf(start)).slice(0, length === null ? undefined : numberOf(length)));
  }),
  array_change_key_case: ([array, upper = 0]) => (is(array, 'array') && array.isExact && !upper ? withLowerCaseKeys(array) : undefined),
  array_pop: changing((entries) => [withoutLast(entries), entries.at(-1)?.[1] ?? null]),
  array_shift: changing((entries) => [renumbered(entries.slice(1)), entries[0]?.[1] ?? null]),
  array_push: ([array = null, ...values], { places }) => {
    places?.get(0)?.set(values.reduce<Value>((longer, value) => withElement(longer, undefined, value), array));
    return UNKNOWN;
  },
  array_unshift: ([array = null, ...values], { places }) => {
    places?.get(0)?.set(merge([PhpArray.list(values), array]));
    return UNKNOWN;
  },
  range: ([from, to, step]) => {
    if (typeof from !== 'number' || typeof to !== 'number' || step !== undefined || to < from || to - from > 1000) return undefined;
    return PhpArray.list(Array.from({ length: to - from + 1 }, (_, index) => from + index));
  },
  in_array: ([needle = null, haystack, strict = false], { run }) => {
    markChecked(run, needle);
    if (listsAsDeclared(run, haystack, needle)) return true;
    if (!is(haystack, 'array') || haystack.optional || truthOf(strict) === undefined) return UNKNOWN;
    charge(haystack.entries.size * optionsOf(needle).length);
    return oneOf(optionsOf(needle).map((option) => {
      const matches = [...haystack.entries.values()].map((value) => agreed(optionsOf(value).map((other) => equals(option, other, truthOf(strict) === true))));
      return matches.includes(true) || fromTruth(matches.includes(undefined) || !haystack.isExact ? undefined : false);
    }));
  },
  array_key_exists: (args, { run }) => {
    markChecked(run, args[0] ?? null);
    if (listsAsDeclared(run, args[1], args[0] ?? null)) return true;
    return forEachOption(args, ([key = null, array]) => {
      if (!is(array, 'array') || !isScalar(key) || array.optional?.has(keyOf(key))) return UNKNOWN;
      return array.entries.has(keyOf(key)) || (array.rest === undefined ? false : UNKNOWN);
    });
  },
};
