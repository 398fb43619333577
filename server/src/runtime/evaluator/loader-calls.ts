import { declaresClass } from '../loading/autoload.ts';
import type { Autoloading, Replay, Run } from '../run.ts';
import type { Trace } from '../trace.ts';
import type { Callable, Value } from '../values/value.ts';
import { isExhausted } from '../work.ts';
import type { Arguments } from './arguments.ts';
import { isPlainCall, recordCall, replayCall } from './kept-calls.ts';

/** What a call has told of the question in which it ran. */
interface Told {
  receiver: Callable['this'];
  unknown: string | undefined;
  readOldState: boolean | undefined;
}

const told = new WeakMap<Replay, Told>();

/** A costly call that a loader makes whatever the class, as to build its table. */
export function isChore({ autoloading: question, machine }: Run, callable: Callable, args: Arguments): boolean {
  if (!question?.isProbe || !question.isCallbackRunning || question.isLenient || !machine.budget.isHeavy(callable.function)) return false;
  const word = /[^\\_]*$/.exec(question.name)?.[0].toLowerCase() ?? '';
  return isPlainCall(callable, args) && !args.values.some((value) => String(value).toLowerCase().includes(word));
}

/** Each question to a loader starts from the same state, so PHP's lazy tables would be built for every class. The first run stands for the others. */
export function doChore(run: Run, callable: Callable, args: Arguments, body: () => Value): Value {
  const { machine: { memo }, flow, catchers } = run;
  const question = run.autoloading as Autoloading;
  const { lookup, name } = question;
  const state = [run.mode, run.project.root, flow.forks, flow.callDepth, flow.followsFrom(0), catchers.length, run.effort, lookup.unknown];
  const key = JSON.stringify([callable.file, callable.index, callable.static?.name, state, args.values]);
  // The objects that a recording holds may appear only once in a run.
  const seen = (run.keptCalls ??= new Set());
  if (seen.size === seen.add(key).size) return body();
  const replay = memo.replay(key, (earlier) => told.get(earlier)?.receiver === callable.this && !loadsClass(run, earlier.trace, name));
  if (replay) {
    lookup.unknown ??= told.get(replay)?.unknown;
    question.readOldState ||= told.get(replay)?.readOldState;
    return replayCall(run, replay);
  }
  // A recording holds neither a part of the answer nor a path that throws.
  const effects = (): string =>
    JSON.stringify([lookup.tried.length, lookup.file, lookup.patterns, lookup.looksOutside, lookup.madeUp, question.sawBackslash, catchers.at(-1)?.arrivals.length]);
  const before = effects();
  const recorded = recordCall(run, key, callable, body, () => flow.alive && !isExhausted() && effects() === before);
  told.set(recorded, { receiver: callable.this, unknown: lookup.unknown, readOldState: question.readOldState });
  return recorded.value;
}

/** The call has included the file of the very class that is asked for now. */
function loadsClass(run: Run, { events }: Trace, name: string): boolean {
  return events.some((event) => event.kind === 'loaded' && (declaresClass(run.workspace, event.trace.file, name) || loadsClass(run, event.trace, name)));
}
