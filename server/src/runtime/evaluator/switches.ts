import type { Expression, Statement } from '../../php/load-program.ts';
import type { Run } from '../run.ts';
import { isChoice } from '../values/choice.ts';
import { operate } from '../values/operators.ts';
import { UNKNOWN, type Value } from '../values/value.ts';
import { charge, isExhausted } from '../work.ts';
import { abandon } from './abandon.ts';
import { assume, judge } from './conditions.ts';
import { markChecked } from './input.ts';

const CALLS = ['call', 'methodCall', 'staticCall'];

interface Arm {
  /** None for the default. */
  tests: readonly Expression[];
  run(): Value | undefined;
}

export function executeSwitch(run: Run, { subject, cases }: Extract<Statement, { op: 'switch' }>): void {
  const arms: Arm[] = cases.map(({ test }, first) => ({
    tests: test ? [test] : [],
    run: () => {
      for (let index = first; index < cases.length && run.flow.alive; index++) {
        if (isExhausted()) return abandon(run);
        charge(1);
        const { losses } = run;
        const body = cases[index]?.body ?? [];
        run.execute(body);
        if (run.losses > losses && run.flow.alive && index + 1 < cases.length && endsInCall(body)) run.flow.distrust();
      }
      return null;
    },
  }));
  const value = run.evaluate(subject);
  const end = run.flow.target();
  // In a switch, `continue` acts as `break`.
  run.frame.loops.push({ break: end, continue: end });
  const { doubtSince } = run.flow;
  choose(run, { subject, value, operator: '==' }, arms, () => null);
  run.frame.loops.pop();
  run.flow.land(end);
  if (!run.frame.exit?.arrivals.length) run.flow.doubtSince = doubtSince;
}

/** A case that ends in a call and has no `break` may rely on that call to exit, which only following it would tell. */
function endsInCall(body: readonly Statement[]): boolean {
  const last = body.at(-1);
  return last?.op === 'expression' && CALLS.includes(last.value.op);
}

export function evaluateMatch(run: Run, { subject, arms }: Extract<Expression, { op: 'match' }>): Value {
  const value = run.evaluate(subject);
  const fail = (): Value => run.evaluate({ op: 'throw' });
  return choose(run, { subject, value, operator: '===' }, arms.map((arm) => ({ tests: arm.tests, run: () => run.evaluate(arm.value) })), fail);
}

/** Runs the first arm that surely matches, as one alternative beside those before it that may. */
function choose(run: Run, on: { subject: Expression; value: Value; operator: string }, arms: readonly Arm[], otherwise: () => Value): Value {
  markChecked(run, on.value);
  const branches: (() => Value | undefined)[] = [];
  const undecided: Expression[] = [];
  let last: () => Value | undefined = arms.find(({ tests }) => tests.length === 0)?.run ?? otherwise;
  search: for (const arm of arms) {
    for (const test of arm.tests) {
      const matches = judge(run, operate(on.operator, on.value, run.evaluate(test)));
      if (matches) {
        last = arm.run;
        break search;
      }
      if (matches === false) continue;
      const comparison: Expression = { op: 'binary', operator: on.operator, left: on.subject, right: test };
      if (isChoice(on.value) || run.flow.callDepth === 0) undecided.push(comparison);
      branches.push(() => (assume(run, comparison, true), arm.run()));
    }
  }
  if (!run.flow.alive) return UNKNOWN;
  const rest = (): Value | undefined => {
    for (const comparison of undecided) assume(run, comparison, false);
    return last();
  };
  return branches.length === 0 ? (last() ?? null) : run.flow.fork([...branches, rest]);
}
