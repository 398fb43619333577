import type { SymbolKind } from '../../php/facts.ts';
import type { Argument, Expression } from '../../php/load-program.ts';
import { globalName } from '../../php/name-scope.ts';
import { withoutLeadingBackslash } from '../../php/names.ts';
import { bareTestOf } from '../../php/notes/truth-tests.ts';
import { assumeSymbol } from '../loading/symbols.ts';
import type { Run } from '../run.ts';
import { keepOptions, mapOptions, oneOf } from '../values/choice.ts';
import { type Truth, truthOf } from '../values/conversions.ts';
import { equals, isEquality, operate } from '../values/operators.ts';
import { is, isVague, type Scalar, type Value } from '../values/value.ts';
import { noteOutcome, recallOutcome } from './outcomes.ts';
import { judgeOwnScript } from './own-script.ts';
import { narrowByTrial } from './trials.ts';
import { narrowVariable, valueOfVariable } from './variables.ts';

type Branch = () => Value | undefined;

const EXISTENCE_CHECKS = new Map<string, SymbolKind>([
  ['defined', 'constant'], ['function_exists', 'function'], ['is_callable', 'function'],
  ['class_exists', 'class'], ['interface_exists', 'class'], ['trait_exists', 'class'], ['enum_exists', 'class'],
]);

/** Runs the branch that the test's value picks, or both, each knowing which way the test went. */
export function decide(run: Run, test: Expression, value: Value, ifTrue: Branch, ifFalse: Branch): Value {
  if (!run.flow.alive) return null;
  const truth = settle(run, test, value);
  return truth === undefined ? tryBoth(run, test, ifTrue, ifFalse) : (truth ? ifTrue() : ifFalse()) ?? null;
}

export function settle(run: Run, test: Expression, value: Value): Truth {
  return judge(run, value) ?? judgeOwnScript(run, test) ?? recallOutcome(run, test);
}

export function tryBoth(run: Run, test: Expression, ifTrue: Branch, ifFalse: Branch): Value {
  return run.flow.fork([
    () => (assume(run, test, true), ifTrue()),
    () => (assume(run, test, false), ifFalse()),
  ]);
}

/** Only the code that is being explored has its dead branches run, not the functions and loaders that it calls on. */
export function judge(run: Run, value: Value): Truth {
  return run.mode === 'explore' && !run.frame.caller?.function && !run.autoloading ? undefined : truthOf(value);
}

/** Narrows the state to the runs in which the test came out so. */
export function assume(run: Run, test: Expression, outcome: boolean): void {
  const bare = test.op === 'unary' || test.op === 'binary' || test.op === 'ternary' ? bareTestOf(test) : undefined;
  if (bare && bare.test !== test) return assume(run, bare.test, outcome !== bare.isNegated);
  if (test.op !== 'unary') noteOutcome(run, test, outcome);
  if (test.op === 'binary' || test.op === 'call') narrowByTrial(run, test, outcome);
  switch (test.op) {
    case 'empty': return assume(run, test.value, !outcome);
    case 'and': case 'or':
      if (outcome === (test.op === 'and')) for (const side of [test.left, test.right]) assume(run, side, outcome);
      return;
    case 'variable': case 'assign':
      if (test.op === 'variable' && isLikelyStill(run, test.name, !outcome)) run.flow.distrust();
      return narrow(run, test, (value) => keepOptions(value, (option) => truthOf(option) !== !outcome));
    case 'isset':
      if (!outcome && test.values.length > 1) return;
      for (const operand of test.values) narrow(run, operand, (value) =>
        keepOptions(value, (option) => (option === null) !== outcome || is(option, 'unknown')));
      return;
    case 'binary': return assumeComparison(run, test, outcome);
    case 'call': return assumeCall(run, test, outcome);
    default:
  }
}

function assumeEqual(run: Run, subject: Expression, constant: Scalar, strict: boolean, outcome: boolean): void {
  narrow(run, subject, (value) => {
    const left = keepOptions(value, (option) => equals(option, constant, strict) !== !outcome);
    return outcome && typeof constant === 'string' && constant !== '' ? mapOptions(left, (option) => (isVague(option) ? constant : option)) : left;
  });
}

function assumeComparison(run: Run, { operator, left, right }: Extract<Expression, { op: 'binary' }>, outcome: boolean): void {
  if (!isEquality(operator)) return;
  const constant = right.op === 'literal' ? right : left;
  const subject = constant === right ? left : right;
  if (constant.op === 'literal') assumeEqual(run, subject, constant.value, operator.length === 3, outcome === operator.startsWith('='));
}

function assumeCall(run: Run, { callee, args = [] }: Extract<Expression, { op: 'call' }>, outcome: boolean): void {
  const reference = typeof callee === 'number' ? run.frame.facts.references[callee] : undefined;
  if (!reference || args.length === 0) return;
  const first = (args[0] as Argument).value;
  const name = globalName(reference);
  const kind = EXISTENCE_CHECKS.get(name);
  const subject = peek(run, first);
  if (kind && typeof subject === 'string') assumeSymbol(run, kind, withoutLeadingBackslash(subject), outcome);
  const second = name === 'in_array' ? args[1]?.value : undefined;
  const listed = second?.op === 'array' ? second.items.map(({ value }) => peek(run, value)) : [];
  if (listed.length > 0 && listed.every((value) => value !== undefined)) narrow(run, first, (value) => (outcome ? among(value, listed) : outside(value, listed)));
}

function among(value: Value, listed: readonly Value[]): Value {
  const kept = keepOptions(value, (option) => listed.some((one) => truthOf(operate('==', option, one)) !== false));
  return mapOptions(kept, (option) => (isVague(option) ? oneOf(listed) : option));
}

function outside(value: Value, listed: readonly Value[]): Value {
  return keepOptions(value, (option) => !listed.some((one) => truthOf(operate('===', option, one))));
}

/** The top level has given the global this truth, and only a function that writes globals under computed names could have changed it. */
function isLikelyStill({ frame, state: { globals }, store, machine }: Run, name: string, truth: boolean): boolean {
  const slot = frame.scope === globals ? store.get(globals.variables.cell(name)) : undefined;
  return slot !== undefined && slot.sure && !slot.alias && truthOf(slot.value) === truth && slot.time >= (store.get(globals.clouded) ?? 0)
    && !machine.world.isWrittenByName(name);
}

/** The value of an expression that can be evaluated again without effect. */
function peek(run: Run, expression: Expression): Value | undefined {
  if (expression.op === 'literal') return expression.value;
  return expression.op === 'variable' ? valueOfVariable(run, expression.name) : undefined;
}

function narrow(run: Run, subject: Expression, change: (value: Value) => Value): void {
  const target = subject.op === 'assign' && !subject.yieldsOld ? subject.target : subject;
  if (target.op === 'variable') narrowVariable(run, target.name, change);
}
