import type { Location } from '../../workspace/location.ts';
import { markChecked } from '../evaluator/input.ts';
import type { Place } from '../evaluator/places.ts';
import type { Run } from '../run.ts';
import { fromBytes, toBytes } from '../values/bytes.ts';
import { forEachOption } from '../values/choice.ts';
import { textOf } from '../values/conversions.ts';
import { inputOf, isScalar, type Scalar, UNKNOWN, unknownFrom, type Value } from '../values/value.ts';

/** What one of PHP's functions does on what is known of its arguments. Undefined means that nothing can be told. */
export type Model = (args: readonly Value[], context: Context) => Value | undefined;

export interface Context {
  run: Run;
  at: Location;
  /** By position, the arguments that are passed by reference. */
  places?: ReadonlyMap<number, Place>;
  /** Index into the file's declarations, for a `define` or `class_alias`. */
  declaration?: number;
}

export type Models = Record<string, Model>;

/** A function of strings. Missing arguments are empty. */
export function texts(compute: (a: string, b: string, third: Scalar | undefined) => Value): Model {
  return pure((a = '', b = '', third?: Scalar) => compute(textOf(a), textOf(b), third));
}

/** A function of scalars that counts or cuts bytes. */
export function bytewise(compute: (a: string, ...rest: Scalar[]) => Value): Model {
  return pure((a = '', ...rest) => fromBytes(compute(toBytes(textOf(a)), ...rest.map((value) => (typeof value === 'string' ? toBytes(value) : value)))));
}

/** A function that cuts its subject up or decodes it, which is no check of request data. */
export function passingInput(model: Model, subject = 0): Model {
  return (args, context) => (inputOf(args[subject] ?? null) === undefined ? model(args, context) : unknownFrom(args[subject] ?? null));
}

/** A function of scalars, applied to each alternative. */
export function pure(compute: (...args: Scalar[]) => Value): Model {
  return (args, { run }) => {
    for (const value of args) markChecked(run, value);
    return forEachOption(args, (options) => (options.every(isScalar) ? compute(...options) : UNKNOWN));
  };
}
