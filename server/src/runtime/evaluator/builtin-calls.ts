import { ALL_VERSIONS, builtin, callbackParameters, referenceParameters } from '../../php/builtins/builtins.ts';
import type { Call } from '../../php/load-program.ts';
import type { Location } from '../../workspace/location.ts';
import { FUNCTIONS } from '../functions/functions.ts';
import type { Model } from '../functions/model.ts';
import { inOrder } from '../functions/parameters.ts';
import { LIMITS } from '../limits.ts';
import type { Run } from '../run.ts';
import { is, UNKNOWN, type Value } from '../values/value.ts';
import { charge } from '../work.ts';
import { type Arguments, forgetArguments, giveUpOn, type Passing } from './arguments.ts';

/** All that a call needs to know of one of PHP's functions. */
interface Signature {
  model: Model | undefined;
  passing: Passing;
  /** The position of its first callback. */
  callbackAt: number;
}

const signatures = new Map<string, Signature>();

/** `name` is in lower case. */
export function callBuiltin(run: Run, name: string, args: Arguments, at: Location, call: Call | undefined): Value {
  // An array's pointer is not kept, but one that a call has just made has it at the start.
  const isFresh = name === 'current' && call?.args?.[0]?.value.op === 'call' && is(args.values[0], 'array');
  const { model, callbackAt } = signatureOf(isFresh ? 'reset' : name);
  const { named, places } = args;
  // Places go by where an argument stands in the call, which says nothing of a named one.
  const values = !named ? args.values : places ? undefined : inOrder(name, args.values, named);
  if (model && values && !args.isOpen) {
    const declaration = call?.op === 'call' ? call.declaration : undefined;
    const value = model(values.map(withinLimits), { run, at, places, declaration });
    if (value !== undefined) return withinLimits(value);
  }
  return callbackAt < (named ? Infinity : args.values.length) ? giveUpOn(run, args) : forgetArguments(run, args);
}

export function signatureOf(name: string): Signature {
  let signature = signatures.get(name);
  if (signature) return signature;
  const isKnown = !builtin('function', name, ALL_VERSIONS)?.byPrefix;
  signature = { model: FUNCTIONS.get(name), passing: passingOf(name, isKnown), callbackAt: Math.min(...callbackParameters(name) ?? []) };
  // Any number of names may fit an extension's prefix.
  if (isKnown) signatures.set(name, signature);
  return signature;
}

/** Of a function that is known by its prefix alone, the parameters are not. */
function passingOf(functionName: string, isKnown: boolean): Passing {
  const byReference = referenceParameters(functionName);
  if (!byReference) return () => (isKnown ? false : undefined);
  return (position, name) => (name === undefined
    ? byReference.positions.includes(position) || position >= (byReference.variadicFrom ?? Infinity)
    : byReference.names.includes(name));
}

/** A function's work grows with the strings that it takes and gives. */
function withinLimits(value: Value): Value {
  if (typeof value === 'object') return value?.type === 'choice' && value.options.some((option) => withinLimits(option) !== option) ? UNKNOWN : value;
  if (typeof value !== 'string') return value;
  if (value.length > LIMITS.stringLength) return UNKNOWN;
  charge(value.length >> 3);
  return value;
}
