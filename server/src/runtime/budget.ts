import type { FunctionFacts } from '../php/facts.ts';
import { LIMITS } from './limits.ts';
import { Repeats } from './repeats.ts';

/** What following a function has cost, and what it has brought. */
interface History {
  calls: number;
  steps: number;
  /** The steps spent in it since it last loaded a file or defined a path, or cheaply gave a path or an object. */
  idle: number;
  /** Its `costOf` with the files that it has loaded. */
  total: number;
}

/** What one call has cost and brought. */
export interface Outlay {
  /** Without the files that it has loaded. */
  steps: number;
  bulk: number;
  total: number;
  outcome: keyof typeof WORTH;
  /** It has given back the object that it was called on. */
  isFluent: boolean;
}

/** A call that takes fewer steps than this costs next to nothing. */
const CHEAP_CALL = 150;
/** So many steps may go into a function for nothing before it is left alone. */
const MOST_IDLE = 100;
const MOST_IDLE_IF_IT_LOADS = 1_500;
/** The steps that a call may take, by what it brings. A constant with a path is defined once in a run, and all later includes may rest on it. */
const WORTH = { defined: LIMITS.generousSteps, loaded: MOST_IDLE_IF_IT_LOADS, gave: CHEAP_CALL * 2, nothing: 0 };
/** By call depth, the length in characters up to which a function is tried that is not known to load anything. */
const FIRST_CALL_LENGTHS = [2_500, 800, 500, 300];
/** Later runs enter a file so often once it has used up `LIMITS.runsOfFile`. */
const FEW_RUNS = 2;

/** In all runs. A function that has cost more is held to account for its bulk, and for what it tells again. */
const COSTLY = 20_000;
/** So much bulk takes about the time of a step. */
const BULK_OF_STEP = 8;

/** In steps. */
export function costOf(steps: number, bulk: number): number {
  return Math.max(steps, Math.floor(bulk / BULK_OF_STEP));
}

/** Shares the evaluator's effort out among all runs, so that the cost grows with the code and not with the paths through it. */
export class Budget {
  private generousLeft: number = LIMITS.generousStepsInAll;
  private histories = new Map<FunctionFacts, History>();
  /** The files that some run has entered as often as it may. */
  private overrun = new Set<string>();
  private stepsByFile = new Map<string, number>();
  private mark: { histories: Budget['histories']; overrun: Set<string>; stepsByFile: Map<string, number> } | undefined;
  readonly repeats = new Repeats();

  noteFileInFunction(file: string, steps: number): void {
    this.stepsByFile.set(file, (this.stepsByFile.get(file) ?? 0) + steps);
  }

  /** In all runs so far, of a file that functions include. */
  stepsInFunctions(file: string): number {
    return this.stepsByFile.get(file) ?? 0;
  }

  /** Goes back to where it stood at the first call, so that runs which are taken again and again do not wear functions out. The edited files start afresh. */
  rewind(edited: Iterable<string>): void {
    const { histories, overrun, stepsByFile } = (this.mark ??= { histories: this.histories, overrun: this.overrun, stepsByFile: this.stepsByFile });
    [this.histories, this.overrun, this.stepsByFile] = [new Map(histories), new Set(overrun), new Map(stepsByFile)];
    this.repeats.rewind();
    for (const file of edited) for (const table of [this.overrun, this.stepsByFile]) table.delete(file);
  }

  get isGenerous(): boolean {
    return this.generousLeft > 0;
  }

  /** For how many steps a run may follow every call. */
  allowance(): number {
    return this.isGenerous ? LIMITS.generousSteps : CHEAP_CALL;
  }

  /** For a run that is taken again: it has the allowance that it had, and takes nothing from that of others. */
  aside<T>(isGenerous: boolean, run: () => T): T {
    const { generousLeft } = this;
    this.generousLeft = isGenerous ? LIMITS.generousStepsInAll : 0;
    const result = run();
    this.generousLeft = generousLeft;
    return result;
  }

  spend(steps: number): void {
    this.generousLeft -= Math.min(steps, LIMITS.generousSteps);
  }

  /** For a file that includes others, whose runs multiply with theirs. */
  mayEnterAgain(file: string, times: number): boolean {
    if (times >= LIMITS.runsOfFile) this.overrun.add(file);
    return times < FEW_RUNS || !this.overrun.has(file);
  }

  /**
   * For a run that is past its allowance.
   * @param isLocal the function is the entry point's own, so no other run will look into it
   */
  isWorthFollowing(target: FunctionFacts, depth: number, isLocal: boolean): boolean {
    const history = this.histories.get(target);
    if (!history) return target.loads || isLocal || target.end - target.bodyStart < (FIRST_CALL_LENGTHS[depth] ?? 0) || target.kind === 'arrow';
    if (!target.loads) return history.idle < MOST_IDLE;
    return history.idle < MOST_IDLE_IF_IT_LOADS || history.steps < history.calls * CHEAP_CALL;
  }

  wasFollowed(target: FunctionFacts): boolean {
    return this.histories.has(target);
  }

  isCostly(target: FunctionFacts): boolean {
    return (this.histories.get(target)?.total ?? 0) > COSTLY;
  }

  /** It is costly, and not just for being called often. */
  isHeavy(target: FunctionFacts): boolean {
    const { calls = 0, total = 0 } = this.histories.get(target) ?? {};
    return total > COSTLY && total > calls * CHEAP_CALL;
  }

  noteCall(target: FunctionFacts, outlay: Outlay): void {
    const { calls = 0, steps: before = 0, idle = 0, total = 0 } = this.histories.get(target) ?? {};
    const steps = total > COSTLY ? costOf(outlay.steps, outlay.bulk) : outlay.steps;
    const worth = total > COSTLY && outlay.isFluent && outlay.outcome === 'gave' ? 0 : WORTH[outlay.outcome];
    this.histories.set(target, { calls: calls + 1, steps: before + steps, idle: steps < worth ? 0 : idle + steps + 1, total: total + outlay.total });
  }
}
