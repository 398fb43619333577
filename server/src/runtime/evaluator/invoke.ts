import type { FunctionFacts, Parameter, Span } from '../../php/facts.ts';
import { programOf } from '../../php/packing.ts';
import type { Location } from '../../workspace/location.ts';
import { costOf } from '../budget.ts';
import { LIMITS } from '../limits.ts';
import { type Frame, newFrame } from '../frame.ts';
import { repeatKeyOf } from '../repeats.ts';
import type { Run } from '../run.ts';
import { mayShareScope } from '../scopes/frames.ts';
import { usageOf } from '../scopes/usage.ts';
import { Scope } from '../state/scope.ts';
import type { Event } from '../trace.ts';
import { type Callable, callableOf, is, isPath, isScalar, optionsOf, PhpArray, type Slot, slotOf, UNKNOWN, type Value } from '../values/value.ts';
import { bulkSoFar, charge } from '../work.ts';
import { type Arguments, argumentsOf, giveUpOn } from './arguments.ts';
import { defineClass } from './classes.ts';
import { isKeepable, keepCall } from './kept-calls.ts';
import { doChore, isChore } from './loader-calls.ts';
import { createObject, writeProperty } from './members.ts';
import { bindVariable, cellOf, readNamed, unsettleVariable, valueOfVariable, writeVariable } from './variables.ts';

/** Runs a function, if that is worth its cost. */
export function invoke(run: Run, callable: Callable, args: Arguments, at: Location): Value {
  if (!isWorthFollowing(run, callable, args.values)) return giveUpOn(run, args);
  const { budget, filters } = run.machine;
  const filtered = run.autoloading ? undefined : filters?.resultOf(callable.function, args.values);
  if (filtered !== undefined) {
    giveUpOn(run, args);
    return filtered;
  }
  const repeat = budget.isCostly(callable.function) && onlyLearns(run) ? repeatKeyOf(callable, args.values) : undefined;
  if (repeat !== undefined && budget.repeats.isWornOut(repeat)) return giveUpOn(run, args);
  if (run.autoloading?.isCallbackRunning) run.machine.loaderCode.add(callable.function);
  const { steps, ownSteps, ownBulk, pathsDefined, losses, trace: { events } } = run;
  const [bulk, news] = [bulkSoFar(), budget.repeats.news];
  const before = events.length;
  const value = isKeepable(run, callable, args) || isChore(run, callable, args) ? runKept(run, callable, args, at) : runFunction(run, callable, args, at);
  const hasLoaded = events.length > before && events.slice(before).some((event) => isUsefulLoad(run, callable.function, event));
  const outcome = run.pathsDefined > pathsDefined ? 'defined' : hasLoaded ? 'loaded' : optionsOf(value).some(mayLeadToFile) ? 'gave' : 'nothing';
  const total = costOf(run.steps - steps, bulkSoFar() - bulk);
  budget.noteCall(callable.function, { steps: run.ownSteps - ownSteps, bulk: run.ownBulk - ownBulk, total, outcome, isFluent: value === callable.this });
  filters?.noteCall(callable.function, args.values, value, run.losses > losses && events.length === before && outcome !== 'defined');
  if (repeat !== undefined) budget.repeats.noteCall(repeat, total, budget.repeats.news > news || optionsOf(value).some(isPath));
  return value;
}

/** Runs a function of the run's first file as if anything could have called it. */
export function invokeBlindly(run: Run, index: number): void {
  const { file, facts } = run.frame;
  const target = facts.functions[index];
  if (!target) return;
  const self = target.owner === undefined ? undefined : defineClass(file, facts, target.owner);
  const receiver = self && !target.isStatic ? createObject(run, { name: self.name, class: self }) : undefined;
  if (receiver) receiver.isAssumed = true;
  run.loseTrack();
  const callable = callableOf(file, facts, index, target, self);
  callable.this = receiver;
  callable.captured = new Map(target.captures.map(({ name }) => [name, slotOf(UNKNOWN, 0)]));
  runFunction(run, callable, argumentsOf([], true), run.locate(target));
}

export function createClosure(run: Run, index: number): Value {
  const { file, facts, scope, self, static: called, this: receiver } = run.frame;
  const target = facts.functions[index];
  if (!target) return UNKNOWN;
  if (target.kind === 'arrow' && (run.mode === 'closed' || mayShareScope(run.frame))) {
    for (const [name, [first]] of usageOf(facts, index).variables) if (first?.kind === 'read') readNamed(run, name, first);
  }
  return Object.assign(callableOf(file, facts, index, target, self), { static: called, this: receiver, captured: capture(run, target, index, scope) });
}

function capture(run: Run, target: FunctionFacts, index: number, scope: Scope): Callable['captured'] {
  // An arrow function takes the variables that it names, and not those that a file which it includes names.
  const visible = target.kind !== 'arrow' ? undefined : target.loads ? usageOf(run.frame.facts, index).variables : scope.variables.cells;
  const names = visible ? [...visible.keys()].map((name) => ({ name, byReference: false })) : target.captures;
  const captured = new Map<string, Slot>();
  charge(names.length * 3);
  for (const { name, byReference } of names) {
    const cell = cellOf(run, name, scope);
    if (byReference) cell.owner = undefined;
    else if (target.kind === 'arrow' && !target.loads && !run.store.get(cell)) continue;
    // Taking a reference creates the variable.
    if (byReference && !run.store.get(cell)) unsettleVariable(run, name, (value) => value);
    if (byReference) captured.set(name, slotOf(null, 0, undefined, cell));
    else captured.set(name, slotOf(target.kind === 'arrow' ? valueOfVariable(run, name) : readNamed(run, name, headOf(target)), 0));
  }
  return captured;
}

function runKept(run: Run, callable: Callable, args: Arguments, at: Location): Value {
  const body = (): Value => runFunction(run, callable, args, at);
  return run.autoloading ? doChore(run, callable, args, body) : keepCall(run, callable, args, at, body);
}

function runFunction(run: Run, callable: Callable, args: Arguments, at: Location): Value {
  const { flow, frame: caller } = run;
  const { file, facts, self } = callable;
  const scope = new Scope('local');
  const exit = flow.target();
  const frame = newFrame({
    file, facts, scope, self, exit, at,
    function: callable.function, static: callable.static, this: callable.this,
    args: args.isOpen ? undefined : args.values, caller, forks: flow.forks,
  });
  const { doubtSince } = flow;
  flow.callDepth++;
  run.frame = frame;
  bindParameters(run, callable, args);
  run.execute(programOf(facts, callable.index));
  run.frame = caller;
  scope.finished = true;
  const value = flow.land(exit);
  flow.callDepth--;
  flow.doubtSince = doubtSince;
  return value;
}

function bindParameters(run: Run, callable: Callable, args: Arguments): void {
  const { scope } = run.frame;
  const head = headOf(callable.function);
  if (callable.function.kind === 'arrow' && !callable.function.loads) run.store.set(scope.clouded, 1);
  for (const [name, slot] of callable.captured ?? []) {
    if (slot.alias) bindVariable(run, name, slot.alias);
    else writeVariable(run, name, slot.value, scope, head);
  }
  const { parameters } = callable.function;
  for (let position = 0; position < parameters.length; position++) {
    const parameter = parameters[position] as Parameter;
    const cell = parameter.byReference ? args.cells?.get(position) : undefined;
    let value = position < args.values.length ? args.values[position] : args.named?.get(parameter.name);
    if (parameter.variadic) value = args.isOpen ? UNKNOWN : PhpArray.list(args.values.slice(position));
    if (value === undefined) value = parameter.value && !args.isOpen ? run.evaluate(parameter.value) : UNKNOWN;
    if (cell) bindVariable(run, parameter.name, cell);
    else writeVariable(run, parameter.name, value, scope, head);
    if (parameter.promoted) writeProperty(run, callable.this ?? UNKNOWN, parameter.name, value);
  }
}

/** Where its parameters and captured variables stand. */
function headOf({ start, bodyStart, end }: FunctionFacts): Span {
  return { start, end: bodyStart || end };
}

function isWorthFollowing(run: Run, { file, function: target }: Callable, args: readonly Value[]): boolean {
  const { effort, flow } = run;
  if (effort === 'spent' || flow.callDepth >= LIMITS.callDepth || run.depth >= LIMITS.blockDepth || target.isGenerator) return false;
  const hasKnownArgument = args.some(isKnown);
  // Recursion through an include ends where a file's nested runs do.
  const isBounded = hasKnownArgument || (!run.frame.function && target.loads);
  for (let frame: Frame | undefined = run.frame; frame; frame = frame.caller) {
    if (frame.function === target && (effort === 'thrifty' || !isBounded || flow.forks > frame.forks)) return false;
  }
  return effort === 'generous' || run.machine.budget.isWorthFollowing(target, flow.callDepth, run.mode === 'closed' && file === run.running[0]?.file);
}

/** No verdict rests on this run's following a call: it is in an open world, or in a loader whose miss is in doubt already. */
function onlyLearns({ effort, autoloading, mode }: Run): boolean {
  return effort !== 'generous' && (autoloading ? autoloading.isCallbackRunning && autoloading.lookup.unknown !== undefined : mode !== 'closed');
}

/** An error page that is included before an exit counts only for the function that prints it, and not for all that may call that one. */
function isUsefulLoad({ flow, store, state }: Run, target: FunctionFacts, event: Event): boolean {
  return event.kind === 'loaded' && event.by !== 'autoload' && (flow.alive ? store.get(state.files.cell(event.trace.file)) !== undefined : target.loads);
}

function mayLeadToFile(value: Value): boolean {
  return is(value, 'object') || isPath(value);
}

function isKnown(value: Value): boolean {
  return isScalar(value) || is(value, 'array');
}
