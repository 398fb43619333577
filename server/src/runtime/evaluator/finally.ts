import type { Statement } from '../../php/load-program.ts';
import type { Frame } from '../frame.ts';
import type { Run } from '../run.ts';

/** A `finally` block whose `try` is running, with how many loops and catchers were around that. */
interface Pending {
  body: readonly Statement[];
  loops: number;
  catchers: number;
}

const pending = new WeakMap<Frame, readonly Pending[]>();

/** Runs `attempt`, and then the block. A jump out of it runs the block through `runFinallies`. */
export function withFinally(run: Run, body: readonly Statement[], attempt: () => void): void {
  if (body.length === 0) return attempt();
  const { frame } = run;
  const outer = pending.get(frame) ?? [];
  pending.set(frame, [...outer, { body, loops: frame.loops.length, catchers: run.catchers.length }]);
  attempt();
  pending.set(frame, outer);
  run.execute(body);
}

/** Runs the `finally` blocks that a jump passes, innermost first. */
export function runFinallies(run: Run, isPassed: (block: Pending) => boolean = () => true): void {
  const { frame } = run;
  const all = pending.get(frame);
  if (!all) return;
  for (const [index, block] of [...all.entries()].reverse()) {
    if (!isPassed(block)) break;
    pending.set(frame, all.slice(0, index));
    run.execute(block.body);
  }
  pending.set(frame, all);
}
