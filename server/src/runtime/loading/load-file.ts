import { programOf } from '../../php/packing.ts';
import { costOf } from '../budget.ts';
import { abandon } from '../evaluator/abandon.ts';
import { cloudScope } from '../evaluator/variables.ts';
import { LIMITS } from '../limits.ts';
import { type Frame, type Loading, newFrame } from '../frame.ts';
import type { Goal, Replay, Run } from '../run.ts';
import { Scope } from '../state/scope.ts';
import { inclusionWith } from '../state/state.ts';
import type { Trace } from '../trace.ts';
import { UNKNOWN, type Value } from '../values/value.ts';
import { bulkSoFar, charge, exhaust, isExhausted } from '../work.ts';
import { declareOutline, hoist } from './declare.ts';
import { mayEnter } from './nesting.ts';
import { presenceOf } from './presence.ts';
import { addWildcard } from './wildcards.ts';

const FILE_WORK = 40;

/** Compiles and runs a file, and gives what it returns. */
export function loadFile(run: Run, file: string, loading: Loading): Value {
  const { store, flow, frame: includer } = run;
  if (!flow.alive) return UNKNOWN;
  const cell = run.state.files.cell(file);
  const ranBefore = store.get(cell);
  if (ranBefore?.sure && loading.by.endsWith('_once')) return true;
  if (ranBefore && !loading.by.endsWith('_once')) run.workspace.readings?.reruns.add(file);
  if (!mayEnter(run, file, loading)) return UNKNOWN;
  if (!isAffordable(run, file)) return abandon(run);
  store.set(cell, inclusionWith(true, store.clock, loading));
  const enclosing = run.running.at(-1);
  const sure = flow.forks === (enclosing?.forks ?? 0);
  const hasOwnScope = loading.by === 'autoload' || loading.by === 'composer-files';
  const isLoaded = hasOwnScope || run.autoloading?.isCallbackRunning === false;
  if (isLoaded && !run.workspace.isOwn(file) && !run.workspace.outline(file).loadsAtTopLevel
    && !(loading.by === 'composer-files' && (meetsOwnName(run, file) || startsLoader(run, file)))) {
    declareOutline(run, file);
    run.record({ kind: 'loaded', by: loading.by, at: loading.at, sure, trace: { file, events: [] } });
    return 1;
  }
  const scope = hasOwnScope ? new Scope('local') : includer.scope;
  const owner = hasOwnScope ? undefined : includer;
  const frame = newFrame({
    file, facts: run.workspace.facts(file), scope, self: owner?.self, static: owner?.static, this: owner?.this,
    loading, ranBefore, caller: includer, at: loading.at, forks: flow.forks,
  });
  const isShareable = scope === run.state.globals && flow.callDepth === 0 && !ranBefore && !run.autoloading && run.running.length > 0;
  const { trace, value } = isShareable ? runShared(run, frame) : runFile(run, frame);
  if (hasOwnScope) scope.finished = true;
  run.record({ kind: 'loaded', by: loading.by, at: loading.at, sure, trace });
  return value;
}

/** Only a run of a package's file tells whether it guards a name that the workspace has taken. */
function meetsOwnName(run: Run, file: string): boolean {
  const { workspace } = run;
  const takers = workspace.outline(file).declarations.flatMap(({ kind, name }) => presenceOf(run, kind, name)?.source ?? []);
  return takers.some((source) => workspace.isOwn(source.file));
}

/** A package's file may do nothing but call a class that registers an autoloader. */
function startsLoader({ workspace, machine, project }: Run, file: string): boolean {
  return workspace.outline(file).declarations.length === 0 && workspace.facts(file).references.some(({ kind, name, within, use }) => {
    const home = within === 0 && use === 'static' ? machine.world.packageFileOf(project, kind, name) : undefined;
    return home !== undefined && workspace.outline(home).registersLoader;
  });
}

function runShared(run: Run, frame: Frame): Replay {
  const { memo } = run.machine;
  const key = `${run.mode} ${run.flow.followsFrom(0)} ${frame.loading?.isStandIn} ${run.project.root}\0${frame.file}`;
  const replay = memo.replay(key, (earlier) => earlier.run !== run);
  if (!replay) return memo.record(key, () => runFile(run, frame), () => !run.goal || !isExhausted());
  run.flow.alive = replay.alive;
  run.steps += Math.min(replay.steps, LIMITS.generousSteps);
  return replay;
}

function runFile(run: Run, frame: Frame): Replay {
  const { flow, trace: outer, steps, stepsInFiles, bulkInFiles } = run;
  const bulk = bulkSoFar();
  const { doubtSince } = flow;
  const trace: Trace = (run.trace = { file: frame.file, events: [] });
  const exit = (frame.exit = flow.target());
  run.running.push(frame);
  run.inFrame(frame, () => {
    hoist(run);
    if (run.isBlind && run.machine.hasRun.has(frame.file) && !frame.facts.signs.returnsValue) return loseFile(run);
    if (isWornOut(run, frame)) {
      run.loseTrack();
      return loseFile(run);
    }
    run.machine.hasRun.add(frame.file);
    if (frame.facts.skipped !== undefined || frame.facts.hasSyntaxError) loseFile(run);
    run.execute(programOf(frame.facts, 0));
  });
  run.running.pop();
  if (run.goal?.goesOn && run.goal.file === frame.file) noteEnd(run, run.goal);
  run.trace = outer;
  run.stepsInFiles = stepsInFiles + run.steps - steps;
  run.bulkInFiles = bulkInFiles + bulkSoFar() - bulk;
  if (frame.scope !== run.state.globals) run.machine.budget.noteFileInFunction(frame.file, costOf(run.steps - steps, bulkSoFar() - bulk));
  const value = flow.land(exit, frame.facts.skipped === undefined ? 1 : UNKNOWN);
  if (exit.arrivals.length > 0 || flow.callDepth === 0) flow.doubtSince = doubtSince;
  return { trace, value, alive: flow.alive, steps: run.steps - steps, run };
}

function noteEnd({ running }: Run, goal: Goal): void {
  if (isExhausted() || running.some(({ file }) => file === goal.file)) return;
  goal.goesOn = false;
  if (goal.endsWithFile || goal.sites.every((site) => goal.arrivals.has(site))) exhaust();
}

/**
 * A translation or a template that a function includes cannot be shared between runs, and tells nothing new each time. Nor does the page
 * that a function prints on an error, where the run is no entry point's.
 */
function isWornOut({ machine, state, workspace, mode, flow }: Run, { file, facts, scope }: Frame): boolean {
  const steps = scope === state.globals ? 0 : machine.budget.stepsInFunctions(file);
  if (steps <= LIMITS.stepsOfFile || facts.signs.returnsValue) return false;
  return (facts.declarations.length === 0 && !workspace.outline(file).loadsAtTopLevel)
    || (steps > LIMITS.stepsOfDoubtfulFile && mode === 'open' && !flow.followsFrom(0));
}

/** Code that is not run may have included or set anything. */
function loseFile(run: Run): void {
  cloudScope(run);
  const { skipped } = run.frame.facts;
  if (skipped !== undefined || (!run.isBlind && run.workspace.outline(run.frame.file).loadsAtTopLevel)) addWildcard(run, '*');
}

function isAffordable(run: Run, file: string): boolean {
  const times = run.entered.get(file) ?? 0;
  run.entered.set(file, times + 1);
  charge(FILE_WORK);
  if (run.depth >= LIMITS.blockDepth || isExhausted()) return false;
  return run.machine.budget.mayEnterAgain(file, times) || !run.workspace.outline(file).loadsAtTopLevel;
}
