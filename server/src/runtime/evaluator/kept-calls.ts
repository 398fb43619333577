import type { Location } from '../../workspace/location.ts';
import type { Replay, Run } from '../run.ts';
import { type Callable, isScalar, type Value } from '../values/value.ts';
import { isExhausted } from '../work.ts';
import type { Arguments } from './arguments.ts';

/** A call that takes fewer steps is run again in less time than it takes to check its recording. */
const FEWEST_STEPS = 60;

/** A call from the top level of an included file, which depends on nothing but cells and plain arguments. */
export function isKeepable({ flow, mode, autoloading, running, catchers, frame, state }: Run, callable: Callable, args: Arguments): boolean {
  return flow.callDepth === 0 && mode === 'closed' && !autoloading && running.length > 1 && catchers.length === 0 && frame.scope === state.globals
    && callable.this === undefined && isPlainCall(callable, args);
}

/** All that the function is handed can stand in a recording's key. */
export function isPlainCall({ captured }: Callable, { places, named, isOpen, values }: Arguments): boolean {
  return !captured && !places && !named && !isOpen && values.every(isScalar);
}

/**
 * After an edit, each file on the way to the edited one runs again, and most of that time goes to its calls. So the first run of each such call
 * is recorded. Only the walks after an edit replay it: in the others a call has to teach the `Budget`. Recording counts as work, so `check` does it too,
 * or its limits would fall elsewhere than the server's.
 */
export function keepCall(run: Run, callable: Callable, args: Arguments, at: Location, body: () => Value): Value {
  const { machine: { memo, recordedCalls }, flow } = run;
  const place = `${at.start}\0${at.file}`;
  // The objects that a recording holds may appear only once in a run.
  const seen = memo.hasForgotten ? (run.keptCalls ??= new Set()) : recordedCalls;
  if (seen.size === seen.add(place).size) return body();
  const key = JSON.stringify([place, run.project.root, callable.file, callable.index, callable.static?.name, flow.forks, flow.followsFrom(0), run.effort, args.values]);
  const replay = memo.hasForgotten ? memo.replay(key, () => true) : undefined;
  return replay ? replayCall(run, replay) : recordCall(run, key, callable, body, () => !isExhausted()).value;
}

/** @param isSound asked after the call */
export function recordCall(run: Run, key: string, callable: Callable, body: () => Value, isSound: () => boolean): Replay {
  const { steps, stepsInFiles, pathsDefined, flow, trace: { events } } = run;
  const first = events.length;
  const record = (): Replay => {
    const value = body();
    const added = { stepsInFiles: run.stepsInFiles - stepsInFiles, pathsDefined: run.pathsDefined - pathsDefined };
    return { trace: { file: callable.file, events: events.slice(first) }, value, alive: flow.alive, steps: run.steps - steps, run, added };
  };
  return run.machine.memo.record(key, record, () => run.steps - steps >= FEWEST_STEPS && isSound());
}

/** Does for the run what the `Memo` has done for its cells. */
export function replayCall(run: Run, replay: Replay): Value {
  for (const event of replay.trace.events) run.record(event);
  run.flow.alive = replay.alive;
  run.steps += replay.steps;
  run.stepsInFiles += replay.added?.stepsInFiles ?? 0;
  run.pathsDefined += replay.added?.pathsDefined ?? 0;
  return replay.value;
}
