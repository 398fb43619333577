import { textOf } from '../values/conversions.ts';
import { merge } from '../values/elements.ts';
import { is, isScalar, type Key, PhpArray, type Value } from '../values/value.ts';
import { charge } from '../work.ts';
import type { Model } from './model.ts';

export type Entry = [Key, Value];

export const SORT_STRING = 2;

/** A function of an array of which all is known. */
export function exact(compute: (entries: Entry[], ...rest: Value[]) => Value | undefined): Model {
  return ([array, ...rest], { run }) => {
    if (!is(array, 'array') || !array.isExact) return undefined;
    run.steps += array.entries.size >> 2;
    charge(array.entries.size * 2);
    return compute([...array.entries], ...rest);
  };
}

/** A function that changes its first argument, and gives what `compute` gives beside the new array. */
export function changing(compute: (entries: Entry[], ...rest: Value[]) => [array: Value, result: Value] | undefined): Model {
  return (args, context) => exact((entries, ...rest) => {
    const outcome = compute(entries, ...rest);
    if (outcome) context.places?.get(0)?.set(outcome[0]);
    return outcome?.[1];
  })(args, context);
}

export const keeping = (entries: Entry[]): PhpArray => new PhpArray(new Map(entries));
export const renumbered = (entries: Entry[]): Value => merge([keeping(entries)]);
export const valuesOf = (entries: Entry[]): Value[] => entries.map(([, value]) => value);
export const asText = (value: Value): Value => (isScalar(value) ? textOf(value) : value);
export const allWords = (values: Value[]): boolean => values.every((value) => typeof value === 'string' && !/^\d/.test(value));
