import { PhpArray, type Value } from '../values/value.ts';
import { allWords, changing, keeping, SORT_STRING, valuesOf } from './entries.ts';
import type { Model, Models } from './model.ts';

const SORT_NATURAL = 6;
/** PHP passes over white space, and takes a leading zero for the start of a fraction. */
const HAS_SPECIAL_ORDER = /\s|(?<!\d)0\d|\d{16}|[^\0-\x7f]/;

/** Its order as text is the value's order under the flags. */
function sortKey(value: Value, flags: Value): string | undefined {
  if (typeof value !== 'string') return undefined;
  if (flags === SORT_NATURAL) return HAS_SPECIAL_ORDER.test(value) ? undefined : value.replace(/\d+/g, (digits) => digits.padStart(16, '0'));
  return flags === SORT_STRING || (flags === 0 && allWords([value])) ? value : undefined;
}

function sorting(by: 0 | 1, direction: number, renumber: boolean, usual = 0): Model {
  return changing((entries, flags = usual) => {
    const keyed = entries.flatMap((entry) => [sortKey(entry[by], flags) ?? []].flat().map((key) => ({ entry, key })));
    if (keyed.length < entries.length) return undefined;
    const sorted = keyed.sort((a, b) => (a.key < b.key ? -direction : a.key > b.key ? direction : 0)).map(({ entry }) => entry);
    return [renumber ? PhpArray.list(valuesOf(sorted)) : keeping(sorted), true];
  });
}

export const SORTING_FUNCTIONS: Models = {
  sort: sorting(1, 1, true), rsort: sorting(1, -1, true), asort: sorting(1, 1, false), arsort: sorting(1, -1, false),
  ksort: sorting(0, 1, false), krsort: sorting(0, -1, false), natsort: sorting(1, 1, false, SORT_NATURAL),
};
