import type { Expression, Variable } from '../../php/load-program.ts';
import { lowerCase } from '../../php/names.ts';
import { evaluatePath, givesPath } from '../loading/written-path.ts';
import type { Run } from '../run.ts';
import { withinOf } from '../scopes/frames.ts';
import { accessesOf, usageOf } from '../scopes/usage.ts';
import { join, keepOptions } from '../values/choice.ts';
import { fromTruth, isNull } from '../values/conversions.ts';
import { operate } from '../values/operators.ts';
import { UNKNOWN, type Value } from '../values/value.ts';
import { decide } from './conditions.ts';
import { assign, isPlace, placeOf, release, rootOf } from './places.ts';
import { bindVariable, cellOf, readVariable } from './variables.ts';

export function evaluateAssignment(run: Run, assignment: Extract<Expression, { op: 'assign' }>): Value {
  const { target, operator } = assignment;
  if (assignment.byReference) return assignReference(run, target, assignment.value);
  if (operator === undefined) {
    const value = givesPath(run, target, assignment.value) ? evaluatePath(run, assignment.value) : run.evaluate(assignment.value);
    if (run.flow.alive) assign(run, target, value);
    if (run.flow.alive) tellNatives(run, target, value);
    return value;
  }
  return assignWith(run, operator, assignment);
}

function assignWith(run: Run, operator: string, assignment: Extract<Expression, { op: 'assign' }>): Value {
  const { target } = assignment;
  const place = placeOf(run, target);
  const store = (value: Value): Value => (place.set(value), value);
  if (operator === '??') {
    const old = place.get();
    const test: Expression = { op: 'unary', operator: '!', value: { op: 'isset', values: [target] } };
    return decide(run, test, fromTruth(isNull(old)), () => store(run.evaluate(assignment.value)), () => keepOptions(old, (option) => option !== null));
  }
  const operand = run.evaluate(assignment.value);
  const root = rootOf(target);
  if (root) readVariable(run, root);
  const old = place.get();
  const value = store(operate(operator, old, operand));
  return assignment.yieldsOld ? old : value;
}

function assignReference(run: Run, target: Expression, source: Expression): Value {
  const place = placeOf(run, source);
  if (target.op === 'variable' && source.op === 'variable' && source.name !== 'this') {
    // Taking a reference creates the variable.
    (place.change ?? place.set)(place.get());
    bindVariable(run, target.name, cellOf(run, source.name, run.frame.scope));
    return place.get();
  }
  const value = release(place);
  if (target.op === 'variable' && isReplacedLater(run, target)) place.set(join(value, UNKNOWN));
  // A function that returns a reference hands out a property or a static variable, which may now change unseen.
  if (!isPlace(source)) run.loseTrack();
  assign(run, target, value);
  return value;
}

/** What is assigned to a reference does not reach the element or property behind it. */
function isReplacedLater({ frame }: Run, { name, start }: Variable): boolean {
  return accessesOf(usageOf(frame.facts, withinOf(frame)), name).some((access) => access.kind === 'assign' && access.start > start);
}

function tellNatives(run: Run, target: Expression, value: Value): void {
  if (target.op !== 'index' || target.base.op !== 'staticProperty') return;
  const { base: { owner, name }, key } = target;
  const reference = typeof owner === 'number' ? run.frame.facts.references[owner] : undefined;
  if (!reference || name.op !== 'literal') return;
  const element = {
    className: lowerCase(reference.name), property: name.value, key: key?.op === 'literal' ? key.value : UNKNOWN, value, at: run.locate(reference),
  };
  run.machine.natives.setStatic(run, element);
}
