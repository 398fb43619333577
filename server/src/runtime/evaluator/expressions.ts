import { dirname } from '../../host/paths.ts';
import type { Expression, Item } from '../../php/load-program.ts';
import { readConstant } from '../loading/constants.ts';
import { evaluateCode } from '../loading/eval.ts';
import { include } from '../loading/include.ts';
import type { Run } from '../run.ts';
import { watchInclude } from '../scopes/overwrites.ts';
import { spanOfVariable } from '../scopes/usage-reader.ts';
import { concat, fromTruth, not, truthOf } from '../values/conversions.ts';
import { elementOf, merge, withElement } from '../values/elements.ts';
import { convert, operate } from '../values/operators.ts';
import { inputOf, is, PhpArray, UNKNOWN, type Value } from '../values/value.ts';
import { charge, isExhausted } from '../work.ts';
import { abandon } from './abandon.ts';
import { evaluateAssignment } from './assignments.ts';
import { evaluateIsset, evaluateShortCircuit, evaluateTernary } from './branching.ts';
import { evaluateCall } from './calls.ts';
import { classOf, isInstance } from './classes.ts';
import { runFinallies } from './finally.ts';
import { markChecked } from './input.ts';
import { createClosure } from './invoke.ts';
import { classConstant, fetchProperty, toObject } from './members.ts';
import { isGlobalsArray, lookAt, placeOf, release, serverPath } from './places.ts';
import { evaluateMatch } from './switches.ts';
import { readNamed, readVariable } from './variables.ts';

/** It holds no closure, since V8 would make room for that one's variables on every call. It tries the cases in order, so the commonest come first. */
export function evaluate(run: Run, expression: Expression): Value {
  if (!run.flow.alive) return UNKNOWN;
  if (isExhausted()) return abandon(run);
  run.steps++;
  charge(1);
  switch (expression.op) {
    case 'literal': return expression.value;
    case 'variable': return readVariable(run, expression);
    case 'call': return evaluateCall(run, expression);
    case 'assign': return evaluateAssignment(run, expression);
    case 'constant': return readConstant(run, expression.reference);
    case 'index': {
      if (serverPath(expression) !== undefined || !expression.key) return placeOf(run, expression).get();
      if (isGlobalsArray(expression.base)) {
        const name = evaluate(run, expression.key);
        return typeof name === 'string' ? readNamed(run, name, spanOfVariable(expression.base), run.state.globals) : UNKNOWN;
      }
      const base = evaluate(run, expression.base);
      const key = evaluate(run, expression.key);
      markChecked(run, key);
      // `ArrayAccess` runs a method.
      if (is(base, 'object')) run.loseTrack();
      return elementOf(base, key);
    }
    case 'property': {
      const { base, name } = expression;
      if (base.op === 'classConstant' && name.op === 'literal') return evaluate(run, { ...base, name: `${base.name}->${name.value}` });
      return fetchProperty(run, evaluate(run, base), evaluate(run, name));
    }
    case 'classConstant': {
      const owner = classOf(run, expression.owner);
      return expression.name === 'class' ? (owner.name ?? UNKNOWN) : classConstant(run, owner.class, expression.name);
    }
    case 'array': return evaluateArray(run, expression.items);
    case 'concat': return concat(evaluateAll(run, expression.parts));
    case 'binary': {
      const left = evaluate(run, expression.left);
      const right = evaluate(run, expression.right);
      // Asking whether it is empty does not make request data safe.
      if ((inputOf(left) ?? inputOf(right)) !== undefined && truthOf(left) !== false && truthOf(right) !== false) {
        for (const side of [left, right]) markChecked(run, side);
      }
      return operate(expression.operator, left, right);
    }
    case 'and': case 'or': case 'coalesce': return evaluateShortCircuit(run, expression);
    case 'ternary': return evaluateTernary(run, expression);
    case 'unary':
      if (expression.operator === 'object') return toObject(run, evaluate(run, expression.value));
      return convert(expression.operator, expression.operator === '@' ? lookAt(run, expression.value) : evaluate(run, expression.value));
    case 'match': return evaluateMatch(run, expression);
    case 'dynamicVariable': case 'staticProperty': return placeOf(run, expression).get();
    case 'dir': return dirname(run.frame.file);
    case 'file': return run.frame.file;
    case 'isset': return evaluateIsset(run, expression.values);
    case 'empty': return fromTruth(not(truthOf(lookAt(run, expression.value))));
    case 'instanceof': return isInstance(run, evaluate(run, expression.value), expression.owner);
    case 'methodCall': case 'staticCall': case 'new': case 'newAnonymous': return evaluateCall(run, expression);
    case 'closure': return createClosure(run, expression.function);
    case 'include': return evaluateInclude(run, expression);
    case 'eval': return evaluateCode(run, evaluate(run, expression.code));
    case 'exit': case 'throw': return leave(run, expression);
    case 'unknown':
      for (const part of expression.parts) evaluate(run, part);
      return UNKNOWN;
  }
}

function evaluateAll(run: Run, expressions: readonly Expression[]): Value[] {
  return expressions.map((expression) => evaluate(run, expression));
}

function evaluateInclude(run: Run, expression: Extract<Expression, { op: 'include' }>): Value {
  return watchInclude(run, expression.site, () => include(run, expression));
}

function leave(run: Run, { op, value }: Extract<Expression, { op: 'exit' | 'throw' }>): Value {
  if (value) evaluate(run, value);
  const catcher = op === 'throw' ? run.catchers.at(-1) : undefined;
  if (op === 'throw') runFinallies(run, ({ catchers }) => catchers >= run.catchers.length);
  if (catcher) run.flow.jump(catcher);
  run.flow.alive = false;
  return UNKNOWN;
}

/** Literals of plain data, which have one value however often they run. */
const constantArrays = new WeakMap<readonly Item[], Value>();

function evaluateArray(run: Run, items: readonly Item[]): Value {
  let array = constantArrays.get(items);
  if (array !== undefined) return array;
  array = new PhpArray();
  let isConstant = items.length > 4;
  for (const item of items) {
    const key = item.key && evaluate(run, item.key);
    const value = item.byReference ? release(placeOf(run, item.value)) : evaluate(run, item.value);
    array = item.spread ? merge([array, value]) : withElement(array, key, value);
    isConstant &&= isFixed(item.value) && (!item.key || isFixed(item.key));
  }
  if (isConstant && !isExhausted()) constantArrays.set(items, array);
  return array;
}

function isFixed(expression: Expression): boolean {
  if (expression.op === 'array') return expression.items.every(({ key, value }) => isFixed(value) && (!key || isFixed(key)));
  return expression.op === 'literal' || expression.op === 'dir' || (expression.op === 'concat' && expression.parts.every(isFixed));
}
