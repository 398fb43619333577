import type { Expression } from '../../php/load-program.ts';
import type { Run } from '../run.ts';
import { keepOptions, oneOf } from '../values/choice.ts';
import { fromTruth, isNull, not, truthOf } from '../values/conversions.ts';
import { UNKNOWN, type Value } from '../values/value.ts';
import { decide, settle } from './conditions.ts';
import { lookAt } from './places.ts';

/** `&&`, `||` and `??`, whose right side may not run. */
export function evaluateShortCircuit(run: Run, { op, left, right }: Extract<Expression, { op: 'and' | 'or' | 'coalesce' }>): Value {
  if (op === 'coalesce') {
    const held = lookAt(run, left);
    const test: Expression = { op: 'isset', values: [left] };
    return decide(run, test, fromTruth(not(isNull(held))), () => keepOptions(held, (option) => option !== null), () => run.evaluate(right));
  }
  const rest = (): Value => fromTruth(truthOf(run.evaluate(right)));
  const value = run.evaluate(left);
  return op === 'and' ? decide(run, left, value, rest, () => false) : decide(run, left, value, () => true, rest);
}

export function evaluateTernary(run: Run, { test, then, otherwise }: Extract<Expression, { op: 'ternary' }>): Value {
  const value = run.evaluate(test);
  // As in `check() ? true : false`. What the branches would learn of the test is lost where they meet, and is left to the code that uses the value.
  const isChoiceOfLiterals = then?.op === 'literal' && otherwise.op === 'literal' && run.flow.alive && settle(run, test, value) === undefined;
  if (isChoiceOfLiterals) return oneOf([run.evaluate(then), run.evaluate(otherwise)]);
  const ifTrue = (): Value => (then ? run.evaluate(then) : keepOptions(value, (option) => truthOf(option) !== false));
  return decide(run, test, value, ifTrue, () => run.evaluate(otherwise));
}

export function evaluateIsset(run: Run, operands: readonly Expression[]): Value {
  const answers = operands.map((operand) => isNull(lookAt(run, operand)));
  return answers.includes(true) ? false : answers.includes(undefined) ? UNKNOWN : true;
}
