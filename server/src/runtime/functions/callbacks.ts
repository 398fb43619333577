import { truthOf } from '../values/conversions.ts';
import { listOf } from '../values/elements.ts';
import { is, type Key, PhpArray, type Value } from '../values/value.ts';
import { charge } from '../work.ts';
import type { Context, Model, Models } from './model.ts';

/** Calls back for each element of a known array. */
function mapElements(array: Value | undefined, { run }: Context, compute: (value: Value, key: Key) => Value): [Key, Value, Value][] | undefined {
  if (!is(array, 'array') || !array.isExact || (run.effort !== 'generous' && array.entries.size > 64)) return undefined;
  charge(array.entries.size * 4);
  return [...array.entries].map(([key, value]) => [key, value, compute(value, key)]);
}

const callWith: Model = ([callback = null, ...args], { run, at }) => run.machine.call(run, callback, args, at);

export const CALLBACK_FUNCTIONS: Models = {
  call_user_func: callWith,
  call_user_func_array: ([callback = null, array], context) => {
    // String keys name the parameters.
    const args = is(array, 'array') && [...array.entries.keys()].some((key) => typeof key === 'string') ? undefined : listOf(array);
    return args && callWith([callback, ...args], context);
  },
  array_map: ([callback = null, array, ...more], context) => {
    const mapped = more.length > 0 ? undefined : mapElements(array, context, (value) => callWith([callback, value], context) ?? null);
    return mapped && new PhpArray(new Map(mapped.map(([key, , result]) => [key, result])));
  },
  array_reduce: ([array, callback = null, initial = null], context) => {
    let carried = initial;
    return mapElements(array, context, (value) => (carried = callWith([callback, carried, value], context) ?? null)) && carried;
  },
  array_filter: ([array, callback, mode], context) => {
    const tested = mode === undefined ? mapElements(array, context, (value) => (callback ? (callWith([callback, value], context) ?? null) : value)) : undefined;
    if (!tested) return undefined;
    const kept = tested.filter(([, , result]) => truthOf(result) !== false);
    const optional = new Set(kept.filter(([, , result]) => truthOf(result) === undefined).map(([key]) => key));
    return new PhpArray(new Map(kept.map(([key, value]) => [key, value])), undefined, optional.size > 0 ? optional : undefined);
  },
  array_walk: ([array, callback = null, ...more], context) => {
    const changesElements = !is(callback, 'callable') || callback.function.parameters[0]?.byReference;
    return changesElements ? undefined : mapElements(array, context, (value, key) => callWith([callback, value, key, ...more], context) ?? null) && true;
  },
};
