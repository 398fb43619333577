import type { Expression } from '../../php/load-program.ts';
import { visitProgram } from '../../php/visit-program.ts';
import { valueOfVariable } from '../evaluator/variables.ts';
import type { Run } from '../run.ts';
import type { Scope } from '../state/scope.ts';
import { is, isScalar, type Value } from '../values/value.ts';
import type { Step } from './steps.ts';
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
  private readonly parts = new Set<string>();
  /** They pick among the alternatives of those, or are set along with them. */
  private readonly pickers = new Set<string>();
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
    const { parts, pickers, tested } = this;
    const sets = (names: ReadonlySet<string>): boolean => step.assigned.some((name) => names.has(name));
    const [setsPart, setsTested] = [step.isGoal || sets(parts), sets(tested)];
    const derived = setsTested ? step.read.filter((name) => !step.assigned.includes(name)) : [];
    const tests = [...setsPart || step.isOnTheWay ? step.tested : [], ...step.handedOver, ...derived];
    const isHidden = (name: string): boolean => parts.has(name) && !step.narrowed.includes(name) && this.mayHaveAlternatives(name, scope);
    if (tests.some((name) => isHidden(name) || (pickers.has(name) && !setsTested))) return true;
    const isChoice = setsPart && step.chooses;
    // A test in other code narrows only a variable.
    if (isChoice && this.leadsOutOfSight && step.assigned.some((name) => parts.has(name) && !name.startsWith('$'))) return true;
    this.hasMetChoice ||= isChoice;
    this.hasMetOtherCode ||= step.runsOtherCode;
    const [newParts, newPickers] = [setsPart ? step.read : [], isChoice ? [...step.tested, ...step.assigned] : []];
    if ([...newParts, ...newPickers].some((name) => !parts.has(name) && tested.has(name))) return true;
    for (const name of newPickers) if (!parts.has(name)) pickers.add(name);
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
