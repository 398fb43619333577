import type { Statement } from '../../php/load-program.ts';
import { LIMITS } from '../limits.ts';
import type { Run } from '../run.ts';
import type { Target } from '../state/flow.ts';
import { join, keepOptions, mapOptions, oneOf, soften } from '../values/choice.ts';
import { anyElementOf, withElement } from '../values/elements.ts';
import { is, isScalar, optionsOf, type PhpArray, UNKNOWN, unknownFrom, type Value } from '../values/value.ts';
import { assume, judge } from './conditions.ts';
import { effectsOf } from './effects.ts';
import { assign, isPlace, placeOf, release } from './places.ts';
import { unsettleVariable, valueOfVariable } from './variables.ts';

type Loop = Extract<Statement, { op: 'loop' }>;
type Foreach = Extract<Statement, { op: 'foreach' }>;
type Round = (key: Value, value: Value) => void;

/** How many rounds are unrolled of a loop that has nothing to do with loading, or that may have ended already. */
const FEW_ROUNDS = 3;

export function executeLoop(run: Run, loop: Loop): void {
  const { flow } = run;
  const end = flow.target();
  const test = (): Value => (loop.test ? run.evaluate(loop.test) : true);
  const round = (): void => {
    runBody(run, loop.body, end);
    for (const step of loop.step) run.evaluate(step);
  };
  if (loop.testsLast) round();
  const most = roundsAllowed(run, loop);
  const lastStep = run.ownSteps + LIMITS.loopSteps;
  for (let count = 0; flow.alive; count++) {
    const goesOn = judge(run, test());
    if (goesOn === false) break;
    if (goesOn && count < most && run.ownSteps < lastStep && end.arrivals.length < FEW_ROUNDS && run.effort !== 'spent') {
      round();
      continue;
    }
    if (goesOn && end.arrivals.length === 0 && run.autoloading?.isCallbackRunning) run.loseTrack();
    repeatUnknown(run, loop, () => {
      test();
      if (loop.test) assume(run, loop.test, true);
      round();
    });
    // Only a jump leaves a loop whose test is a constant.
    if (!loop.test || (loop.test.op === 'literal' && goesOn)) flow.alive = false;
    break;
  }
  flow.land(end);
}

export function executeForeach(run: Run, loop: Foreach): void {
  const { flow } = run;
  const subject = keepOptions(run.evaluate(loop.subject), (option) => !isScalar(option));
  // An iterator runs its methods.
  if (is(subject, 'object') && subject.class) run.loseTrack();
  const end = flow.target();
  // The variable through which the body replaces the elements, and what it has made of them.
  const written = loop.byReference && loop.value.op === 'variable' && effectsOf(loop).assigned.has(loop.value.name) ? loop.value.name : undefined;
  let left = subject;
  const round: Round = (key, value) => {
    assign(run, loop.value, value);
    if (loop.key) assign(run, loop.key, key);
    runBody(run, loop.body, end);
    if (written !== undefined) left = withElement(left, key, valueOfVariable(run, written));
  };
  if (!is(subject, 'array')) {
    if (!isScalar(subject) || run.mode === 'explore') repeatOver(run, loop, UNKNOWN, anyElement(subject), round);
  } else if (subject.entries.size > roundsAllowed(run, loop) || (run.mode === 'explore' && subject.entries.size === 0)) {
    const keys = subject.isExact && subject.entries.size <= LIMITS.alternatives ? oneOf([...subject.entries.keys()]) : UNKNOWN;
    repeatOver(run, loop, keys ?? UNKNOWN, anyElementOf(subject) ?? UNKNOWN, round);
  } else {
    unroll(run, loop, subject, round);
  }
  flow.land(end);
  if (!loop.byReference || !flow.alive || !isPlace(loop.subject)) return;
  const place = placeOf(run, loop.subject);
  const isExact = [subject, left].every((array) => is(array, 'array') && array.isExact) && place.get() === subject
    && end.arrivals.length === 0 && end.direct === undefined;
  if (written !== undefined) (place.change ?? place.set)(isExact ? left : join(place.get(), UNKNOWN));
  release(place);
}

function unroll(run: Run, loop: Foreach, array: PhpArray, round: Round): void {
  let { rest } = array;
  const lastStep = run.ownSteps + LIMITS.loopSteps * (effectsOf(loop).includes || run.autoloading ? 10 : 1);
  for (const [key, value] of [...array.entries]) {
    if (!run.flow.alive) return;
    if (run.effort === 'spent' || run.ownSteps > lastStep) rest = UNKNOWN;
    else if (array.optional?.has(key)) run.flow.perhaps(() => round(key, value));
    else round(key, value);
  }
  if (rest !== undefined && run.flow.alive) repeatOver(run, loop, UNKNOWN, rest, round);
}

/** The element stands for several, which may be names of files. Those come once each and in an order, and the walk knows neither. */
function repeatOver(run: Run, loop: Foreach, key: Value, element: Value, round: Round): void {
  const { includes, calls } = effectsOf(loop);
  const isName = (value: Value): boolean => optionsOf(value).some((option) => typeof option === 'string');
  const hasNames = (includes || calls) && (isName(key) || isName(element) || (is(element, 'array') && [...element.entries.values()].some(isName)));
  repeatUnknown(run, loop, () => {
    if (hasNames) run.flow.distrust();
    round(key, element);
  });
}

/** Any number of rounds: one that starts from whatever earlier rounds may have left, and a second if that may load a file twice. */
function repeatUnknown(run: Run, loop: Loop | Foreach, round: () => void): void {
  const { assigned, extended, includes } = effectsOf(loop);
  for (const name of assigned) unsettleVariable(run, name, (value) => (typeof value === 'string' ? join(soften(value), UNKNOWN) : unknownFrom(value)));
  for (const name of extended) unsettleVariable(run, name, soften);
  const { doubtSince } = run.flow;
  const { frame } = run;
  const { anyRoundAt } = frame;
  run.flow.perhaps(() => {
    if (includes) frame.anyRoundAt ??= run.flow.forks;
    round();
    frame.anyRoundAt = anyRoundAt;
    if (includes && run.flow.alive && run.effort !== 'spent' && frame.loops.length < FEW_ROUNDS) round();
  });
  if (!frame.exit?.arrivals.length) run.flow.doubtSince = doubtSince;
}

function runBody(run: Run, body: readonly Statement[], end: Target): void {
  const next = run.flow.target();
  run.steps++;
  run.frame.loops.push({ break: end, continue: next });
  run.execute(body);
  run.frame.loops.pop();
  run.flow.land(next);
}

function roundsAllowed(run: Run, loop: Loop | Foreach): number {
  if (run.effort === 'spent') return 0;
  const { includes, calls } = effectsOf(loop);
  const mayLoad = includes || (calls && loop.op === 'foreach' && (run.frame.function?.loads ?? true));
  return run.effort === 'generous' || mayLoad ? LIMITS.loopIterations : FEW_ROUNDS;
}

function anyElement(subject: Value): Value {
  return mapOptions(subject, (option) => (is(option, 'array') ? (anyElementOf(option) ?? UNKNOWN) : unknownFrom(option)));
}
