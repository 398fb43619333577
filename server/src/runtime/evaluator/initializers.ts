import type { Expression } from '../../php/load-program.ts';
import { LIMITS } from '../limits.ts';
import { newFrame } from '../frame.ts';
import type { Run } from '../run.ts';
import { Scope } from '../state/scope.ts';
import { type PhpClass, UNKNOWN, type Value } from '../values/value.ts';

/**
 * Evaluates the initial value of a constant or property where it is written, with every variable unknown.
 * @param needed `now` where the code reads that very value
 */
export function evaluateIn(run: Run, file: string, expression: Expression, self?: PhpClass, needed?: 'now'): Value {
  if (expression.op === 'literal') return expression.value;
  const { flow } = run;
  if (flow.callDepth >= LIMITS.callDepth) return UNKNOWN;
  const scope = new Scope('local');
  run.store.set(scope.clouded, run.store.tick());
  const frame = newFrame({ file, facts: run.workspace.facts(file), scope, self, static: self, caller: run.frame, forks: flow.forks });
  const { doubtSince } = flow;
  flow.callDepth++;
  // PHP evaluates these on demand, which may be later than the walk does, or never.
  if (!needed) flow.distrust();
  const value = run.inFrame(frame, () => run.evaluate(expression));
  flow.callDepth--;
  flow.doubtSince = doubtSince;
  scope.finished = true;
  return value;
}
