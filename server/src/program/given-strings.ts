import type { Walk } from '../runtime/runtime.ts';
import { type Callable, is, optionsOf, type PhpArray, type Value } from '../runtime/values/value.ts';

/** Of one array. A larger one is a class map. */
const MOST_ENTRIES = 200;
const DEEPEST = 2;
const MOST_PREFIXES = 60;
const PREFIX = /^\\?[A-Za-z]\w{0,60}(?:\\\w{1,60}){0,5}\\?$/;

/** By the depth that is left. */
const stringsByArray = Array.from({ length: DEEPEST + 1 }, () => new WeakMap<PhpArray, readonly string[]>());

/** The strings that a callback has captured, or that its object holds, when a walk ends. */
export function stringsGivenTo({ captured, this: receiver }: Callable, walk: Walk): string[] {
  const slots = [...captured?.values() ?? []].map((slot) => (slot.alias ? walk.get(slot.alias) : slot));
  if (is(receiver, 'object')) slots.push(walk.get(receiver.properties));
  return [...new Set(slots.flatMap((slot) => stringsIn(slot?.value ?? null, DEEPEST)))];
}

/**
 * The beginnings of class names that those strings may be.
 * @param takesWords also those that do not end as a prefix does
 */
export function prefixesAmong(strings: readonly string[], takesWords: boolean): string[] {
  return strings.filter((text) => PREFIX.test(text)).map((text) => text.replace(/^\\/, ''))
    .flatMap((text) => (/[\\_]$/.test(text) ? [text] : takesWords ? [`${text}\\`, `${text}_`] : [])).slice(0, MOST_PREFIXES);
}

function stringsIn(value: Value, depth: number): readonly string[] {
  return optionsOf(value).flatMap((option) => {
    if (typeof option === 'string') return [option];
    if (!is(option, 'array') || depth < 0) return [];
    let strings = stringsByArray[depth]?.get(option);
    if (!strings) {
      const { entries } = option;
      strings = entries.size > MOST_ENTRIES ? [] : [...entries].flatMap(([key, entry]) => [...stringsIn(key, 0), ...stringsIn(entry, depth - 1)]);
      stringsByArray[depth]?.set(option, strings);
    }
    return strings;
  });
}
