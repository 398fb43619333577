import type { Expression } from '../../php/load-program.ts';
import { visitProgram } from '../../php/visit-program.ts';
import { valueOfVariable } from '../evaluator/variables.ts';
import type { Run } from '../run.ts';
import type { Scope } from '../state/scope.ts';
import { is, isScalar, type Value } from '../values/value.ts';
import { type Feed, PATH, type Step } from './steps.ts';
import { stepsBackFrom } from './way-back.ts';

/**
 * Where branches meet, a value forgets under which condition it has each alternative. So a test on the way to an include may have ruled
 * out one of its paths unnoticed: if it asks about the path's own parts, or about something that has gone into the choice between them.
 */
export function mayBeRuledOut(run: Run, site: number): boolean {
  const trail = new Trail(run);
  for (const [step, scope] of stepsBackFrom(run, site)) if (trail.isCrossedBy(step, scope)) return true;
  return trail.leadsOutOfSight;
}

/** The path comes from a variable, in a round of a loop that an unknown condition may have passed over for that very value. */
export function mayBeFiltered({ frame, flow }: Run, path: Expression): boolean {
  // A `switch` takes `break` and `continue` to the same place, and has no rounds.
  const loops = frame.loops.filter((loop) => loop.break !== loop.continue);
  if (!loops.some((loop) => flow.forks > loop.continue.forks || loop.continue.arrivals.length + loop.break.arrivals.length > 0)) return false;
  let hasVariable = false;
  visitProgram([path], ({ op }) => (hasVariable ||= op === 'variable'));
  return hasVariable;
}

/** The names that bear on a path, gathered from its include backwards. */
class Trail {
  /** Their values go into the path. */
  private readonly parts = new Set([PATH]);
  /** The tests that pick among their alternatives. */
  private readonly questions = new Set<string>();
  /** They decide whether a run comes to the include, or with which path. */
  private readonly tested = new Set<string>();
  private hasMetChoice = false;
  /** Other code runs between the last choice and the include. */
  private hasMetOtherCode = false;

  constructor(private readonly run: Run) {}

  /** The code that has made the alternatives, or has run since, may as well have ruled one out. */
  get leadsOutOfSight(): boolean {
    return this.hasMetOtherCode && !this.hasMetChoice;
  }

  isCrossedBy(step: Step, scope: Scope): boolean {
    const { parts, questions, tested } = this;
    const into = (names: ReadonlySet<string>): Feed[] => step.feeds.filter(({ assigned }) => assigned.some((name) => names.has(name)));
    const feeds = into(parts);
    const derived = into(tested).flatMap(({ read, assigned }) => read.filter((name) => !assigned.includes(name)));
    const tests = [...feeds.length > 0 || step.isOnTheWay ? step.tested : [], ...derived];
    const isHidden = (name: string): boolean => parts.has(name) && !step.narrowed.includes(name) && this.mayHaveAlternatives(name, scope);
    if ([...tests, ...step.handedOver].some(isHidden) || (step.leaves && questions.has(step.questions[0] ?? ''))) return true;
    const choices = feeds.filter(({ chooses }) => chooses);
    // A test in other code narrows only a variable.
    if (this.leadsOutOfSight && choices.some(({ assigned }) => assigned.some((name) => name !== PATH && !name.startsWith('$')))) return true;
    // What picks an alternative, or is set along with it, tells of it.
    const witnesses = choices.length > 0 ? [...step.tested, ...step.feeds.flatMap(({ assigned }) => assigned)] : [];
    const newParts = feeds.flatMap(({ read }) => read);
    if ([...newParts, ...witnesses].some((name) => !parts.has(name) && tested.has(name))) return true;
    this.hasMetChoice ||= choices.length > 0;
    this.hasMetOtherCode ||= step.runsOtherCode;
    for (const question of choices.length > 0 ? step.questions : []) questions.add(question);
    for (const name of newParts) parts.add(name);
    for (const name of tests) tested.add(name);
    return false;
  }

  private mayHaveAlternatives(name: string, scope: Scope): boolean {
    return !name.startsWith('$') || hasAlternatives(valueOfVariable(this.run, name.slice(1), scope));
  }
}

function hasAlternatives(value: Value): boolean {
  if (is(value, 'array')) return [...value.entries.values()].some((element) => is(element, 'choice'));
  return is(value, 'choice') && value.options.filter(isScalar).length > 1;
}
