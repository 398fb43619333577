import { LIMITS } from '../limits.ts';
import { oneOf } from '../values/choice.ts';
import { UNKNOWN, type Value } from '../values/value.ts';
import type { Cell, Delta, Store } from './store.ts';

/** A place that `return`, `break`, `continue` or `throw` leads to. */
export interface Target {
  readonly mark: number;
  readonly forks: number;
  readonly waiting: number;
  readonly arrivals: { changes: Delta; value: Value }[];
  /** The value of a jump that every path took, for which the state can stay as it is. */
  direct?: Value;
}

/** Branches and jumps over a store. */
export class Flow {
  /** False after a jump or an `exit`, until paths meet again. */
  alive = true;
  /** How many unknown conditions enclose this point. */
  forks = 0;
  /**
   * When a function last made the code that follows depend on an unknown condition; 0 if none did. Such a path may be
   * one that no run takes, since functions test the very state that the walk does not know.
   */
  doubtSince = 0;
  callDepth = 0;
  /** The whole state at the end of each branch that has changed the `watched` cell and has not come back. */
  readonly deadEnds: Delta[] = [];
  /** How many paths have jumped and not yet landed. */
  private waiting = 0;

  constructor(private readonly store: Store, private readonly watched?: Cell<unknown>) {}

  /** Runs alternatives of which exactly one happens, and gives what the survivors give. */
  fork(branches: readonly (() => Value | undefined)[]): Value {
    if (!this.alive) return UNKNOWN;
    const { store, doubtSince } = this;
    const mark = store.mark();
    const before = this.watched?.value;
    const survivors = new Array<Delta>(branches.length);
    const values = new Array<Value>(branches.length);
    let count = 0;
    let furthest: Delta | undefined;
    this.forks++;
    for (let index = 0; index < branches.length; index++) {
      this.alive = true;
      this.raiseDoubt();
      const value = (branches[index] as () => Value | undefined)();
      if (this.alive) {
        survivors[count] = store.deltaSince(mark);
        values[count++] = value ?? null;
      } else {
        if (count === 0 && store.mark() - mark > (furthest?.cells.length ?? 0)) furthest = store.deltaSince(mark);
        if (this.watched?.value !== before && this.deadEnds.length < LIMITS.deadEnds) this.deadEnds.push(store.deltaSince(0));
      }
      store.undoTo(mark);
    }
    this.forks--;
    this.alive = count > 0;
    for (; survivors.length > count; values.pop()) survivors.pop();
    // Where all paths end, the state of the furthest one remains, for the loaders that it registered.
    store.merge(this.alive || !furthest ? survivors : [furthest]);
    this.doubtSince = doubtSince;
    if (survivors.length < branches.length) this.raiseDoubt();
    return this.alive ? oneOf(values) : UNKNOWN;
  }

  /** Runs code that may or may not happen. */
  perhaps(branch: () => void): void {
    this.fork([() => void branch(), () => undefined]);
  }

  target(): Target {
    return { mark: this.store.mark(), forks: this.forks, waiting: this.waiting, arrivals: [], direct: undefined };
  }

  jump(target: Target, value: Value = null): void {
    if (!this.alive) return;
    if (this.forks === target.forks && this.waiting === target.waiting) target.direct = value;
    else this.alsoReach(target, value);
    this.alive = false;
  }

  /** The path may jump from here, or go on. */
  alsoReach(target: Target, value: Value = null): void {
    if (!this.alive) return;
    target.arrivals.push({ changes: this.store.deltaSince(target.mark), value });
    this.waiting++;
  }

  /** Joins the paths that jumped to the target with the one that runs into it, which gives `value`. */
  land(target: Target, value: Value = null): Value {
    if (target.direct !== undefined) {
      this.alive = true;
      return target.direct;
    }
    if (target.arrivals.length === 0) return value;
    this.jump(target, value);
    this.waiting -= target.arrivals.length;
    this.store.undoTo(target.mark);
    this.store.merge(target.arrivals.map(({ changes }) => changes));
    this.alive = true;
    return oneOf(target.arrivals.map((arrival) => arrival.value));
  }

  /** Whether this point is reached whenever the one at `time` was, as far as functions' conditions go. */
  followsFrom(time: number): boolean {
    return this.doubtSince <= time;
  }

  /** What follows may not run as the walk thinks. */
  distrust(): void {
    this.doubtSince = this.store.tick();
  }

  private raiseDoubt(): void {
    if (this.callDepth > 0) this.distrust();
  }
}
