import type { Argument } from '../../php/load-program.ts';
import type { Run } from '../run.ts';
import type { Cell } from '../state/store.ts';
import { join } from '../values/choice.ts';
import { listOf } from '../values/elements.ts';
import { type Slot, UNKNOWN, type Value } from '../values/value.ts';
import { markChecked } from './input.ts';
import { isPlace, type Place, placeOf, release, rootOf } from './places.ts';
import { cellOf, readVariable, unsettleVariable, valueOfVariable } from './variables.ts';

export interface Arguments {
  values: readonly Value[];
  named?: ReadonlyMap<string, Value>;
  /** An unknown number of arguments may follow. */
  isOpen?: boolean;
  /** By position, what is passed by reference; `cells` where that is a plain variable. */
  places?: ReadonlyMap<number, Place>;
  cells?: ReadonlyMap<number, Cell<Slot>>;
}

export function argumentsOf(values: readonly Value[], isOpen = false): Arguments {
  return { values, named: undefined, isOpen, places: undefined, cells: undefined };
}

/** Whether the callee takes an argument by reference; undefined if the callee is unknown. */
export type Passing = (position: number, name: string | undefined) => boolean | undefined;

/** @param isBuiltin the callee keeps no reference to what it is given */
export function evaluateArguments(run: Run, args: readonly Argument[], isByReference: Passing, isBuiltin = false): Arguments {
  const values: Value[] = [];
  const result = argumentsOf(values);
  for (let position = 0; position < args.length; position++) {
    const { name, value: expression, spread } = args[position] as Argument;
    const byReference = isByReference(position, name);
    const root = byReference === undefined ? rootOf(expression) : undefined;
    let value: Value;
    // `extract` takes a reference only where it is given something to refer to.
    if (byReference && isPlace(expression)) {
      const place = placeOf(run, expression);
      value = (isBuiltin || expression.op === 'variable') && name === undefined ? place.get() : release(place);
      // Passing by reference creates the variable.
      if (value === null && expression.op === 'variable') place.set(null);
      else if (position === 0 && expression.op === 'variable') readVariable(run, expression);
      result.places = new Map(result.places).set(position, place);
      if (expression.op === 'variable') result.cells = new Map(result.cells).set(position, cellOf(run, expression.name, run.frame.scope));
    } else if (root && valueOfVariable(run, root.name) === null) {
      // A callee that takes it by reference creates it.
      value = placeOf(run, expression).get();
      unsettleVariable(run, root.name, anything);
    } else {
      value = run.evaluate(expression);
    }
    const elements = spread ? listOf(value) : undefined;
    if (name !== undefined) result.named = new Map(result.named).set(name, value);
    else if (spread && !elements) result.isOpen = true;
    else if (elements && !result.isOpen) values.push(...elements.slice(0, 1000));
    else if (!result.isOpen) values.push(value);
  }
  return result;
}

/** The call runs code that the walk does not follow. */
export function giveUpOn(run: Run, args: Arguments): Value {
  run.loseTrack();
  return forgetArguments(run, args);
}

/** Whatever the callee did with its arguments is unknown. */
export function forgetArguments(run: Run, args: Arguments): Value {
  for (const value of args.values) markChecked(run, value);
  args.places?.forEach((place) => place.set(join(release(place), UNKNOWN)));
  return UNKNOWN;
}

function anything(): Value {
  return UNKNOWN;
}
