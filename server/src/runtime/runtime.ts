import type { FileFacts } from '../php/facts.ts';
import { releaseProgram } from '../php/packing.ts';
import type { Project } from '../workspace/project.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { Budget } from './budget.ts';
import { callValue } from './evaluator/calls.ts';
import { evaluate } from './evaluator/expressions.ts';
import { invokeBlindly } from './evaluator/invoke.ts';
import { execute } from './evaluator/statements.ts';
import { Filters } from './filters.ts';
import type { Lookup } from './loader.ts';
import { askCallback } from './loading/autoload.ts';
import { LIMITS } from './limits.ts';
import { loadFile } from './loading/load-file.ts';
import { Residents } from './loading/residents.ts';
import { finishRequest, prepareRequest } from './loading/request.ts';
import { fileAt } from './loading/resolve-include.ts';
import { Searches } from './loading/searches.ts';
import { newFrame } from './frame.ts';
import { SymbolTable } from './loading/symbol-table.ts';
import { combineNatives, type Natives } from './natives.ts';
import { type Goal, type Machine, type Mode, Run } from './run.ts';
import { Ending } from './state/ending.ts';
import { Memo } from './state/memo.ts';
import { type Presence, type Registration, State } from './state/state.ts';
import { type Cell, type Delta, Store } from './state/store.ts';
import { blames, type Trace } from './trace.ts';
import { metered } from './work.ts';
import type { World } from './world.ts';

/** Where a run begins. */
export interface Start {
  file: string;
  project: Project;
  mode: Mode;
  /** Index into the file's functions, for a run of one of them alone. */
  within?: number;
  /** The file is a script that a loader opens. Its closed walk would be void, so this open one counts for it. */
  isOfScript?: boolean;
}

/** Only such a run's state is one of a loader's `OtherRuns`, and a guess for open walks. */
export function isRunOfScript({ mode, isOfScript = false }: Start): boolean {
  return mode === 'closed' || isOfScript;
}

/** A finished run. */
export class Walk {
  /** @param deadEnds the ends of the branches that have registered a loader which is not there at `end`, since they exit */
  constructor(readonly start: Start, readonly trace: Trace, readonly end: Ending, readonly deadEnds?: readonly Ending[]) {}

  /** What a cell held when the run ended. */
  get<T>(cell: Cell<T>): T | undefined {
    return this.end.get(cell);
  }
}

/** One question to an autoload callback. */
export interface Probe {
  lookup: Lookup;
  steps: number;
  trace: Trace;
  /** What it has taken from the walk's end. */
  reads: Delta;
}

/** Runs PHP code on what is known of it. One runtime serves one state of the workspace, and edits that it is told to `forget`. */
export class Runtime {
  readonly state = new State();
  readonly budget = new Budget();
  readonly loaderCode: Machine['loaderCode'] = new Set();
  readonly computedNames: Machine['computedNames'] = new Map();
  readonly latecomers: Machine['latecomers'] = new Map();
  readonly autoloaded: Machine['autoloaded'] = new Map();
  private readonly machine: Machine;

  constructor(workspace: Workspace, world: World, natives: readonly Natives[], private readonly log: (message: string) => void) {
    const store = new Store();
    workspace.readings?.noteTable(() => this.state.symbolNames());
    const { state, budget, loaderCode, computedNames, latecomers, autoloaded } = this;
    const residents = new Residents(workspace);
    const steps = { evaluate, execute, load: loadFile, call: callValue };
    this.machine = {
      workspace, world, natives: combineNatives(natives), store, state, budget, loaderCode, computedNames, latecomers, autoloaded, ...steps,
      memo: new Memo(store), residents, symbols: new SymbolTable(state, residents), hasRun: new Set(), recordedCalls: new Set(), answers: new Map(),
      filters: workspace.subjects && new Filters(), searches: new Searches(), globbed: new Map(), ini: new Map(),
    };
  }

  /** Runs a file with all that it loads, or one function on unknown arguments. */
  walk(start: Start): Walk {
    const walk = this.perform(start, (run) => runStart(run, start));
    if (!start.within) releaseProgram(this.machine.workspace.facts(start.file), 0);
    return walk;
  }

  /** As `walk`, but only as far as the goal, or until it has spent so much `work`. */
  walkTo(start: Start, goal: Goal, work: number): Walk {
    return this.perform(start, (run) => {
      run.goal = goal;
      metered(() => runStart(run, start), work);
    });
  }

  /** Asks an autoload callback for a class, in the state in which the walk that registered it ended. */
  probe(walk: Walk, registration: Registration, name: string): Probe {
    let lookup: Lookup = { tried: [] };
    let reads: Delta = { cells: [], contents: [] };
    let steps = 0;
    const { trace } = this.perform(walk.start, (run) => {
      const { store } = run;
      const start = (store.watchingSince = store.tick());
      store.set(this.state.symbol('class', name), undefined);
      lookup = this.state.checked.forOnce(() => askCallback(run, registration, name, { isProbe: true }));
      ({ steps } = run);
      reads = store.takeReads(0, start);
    }, walk.end);
    return { lookup, steps, trace, reads };
  }

  /** Runs `body` in a fresh process, or on top of `base`, and leaves no mark on the next run. */
  perform(start: Start, body: (run: Run) => void, base?: Ending): Walk {
    const { store, workspace } = this.machine;
    const frame = newFrame({ file: start.file, facts: workspace.facts(start.file), scope: this.state.globals, forks: 0 });
    const trace: Trace = { file: start.file, events: [] };
    let deadEnds: Delta[] = [];
    store.base = base;
    try {
      const run = new Run(this.machine, start.mode, start.project, frame, trace);
      const work = metered(() => body(run));
      if (workspace.readings && work > LIMITS.work / 4) workspace.readings.isStrained = true;
      this.machine.budget.spend(run.steps);
      ({ deadEnds } = run.flow);
    } catch (error) {
      // Code that nests deeper than the stack allows ends here too. Half a walk proves nothing, so all of it goes.
      this.log(`The walk of ${workspace.relative(start.file)} failed: ${error instanceof Error ? error.stack : String(error)}`);
      store.undoTo(0);
      trace.events = [];
    }
    const end = new Ending(store.deltaSince(0));
    const walk = new Walk(start, trace, end, deadEnds.length > 0 ? this.withLostLoaders(deadEnds, end) : undefined);
    store.reset();
    return walk;
  }

  /** Lets later runs see the file's present text. */
  forget(file: string, before: FileFacts): void {
    const { workspace, state, memo, residents, symbols, answers } = this.machine;
    const declarations = [...before.declarations, ...workspace.facts(file).declarations];
    // A function with a namesake is no longer one of the `Residents`, which changes how the namesake's file runs.
    const namesakes = declarations.flatMap(({ kind, name }) => (kind === 'function' ? workspace.namesakesOf(kind, name) : []));
    const files = new Set([file, ...namesakes.map((one) => one.file)]);
    const cells = new Set<Cell<unknown>>([...[...files].map((one) => state.files.cell(one)), ...declarations.map(({ kind, name }) => state.symbol(kind, name))]);
    // A constant that is there counts by its value, so a page that defines one still shares its bootstrap.
    const isVoidRead = (cell: Cell<unknown>, content: unknown): boolean => cells.has(cell) && (content as Presence | undefined)?.value === undefined;
    const isBlamed = blames(file);
    memo.forget(({ trace }) => files.has(trace.file) || isBlamed(trace), isVoidRead);
    residents.forget(file);
    symbols.clear();
    // All walks would share the other answers too.
    for (const byName of answers.values()) for (const [name, lookup] of byName) if (lookup.file === file) byName.delete(name);
  }

  /** Lets go of what only makes later walks faster, but for the recordings that have served since a file was first forgotten. */
  dropRecordings(): void {
    this.machine.memo.dropIdle();
    this.forgetPaths();
  }

  forgetPaths(): void {
    this.machine.searches.clear();
    this.machine.globbed.clear();
    this.machine.ini.clear();
  }

  private withLostLoaders(deadEnds: readonly Delta[], end: Ending): Ending[] {
    const seen = new Set([this.state.loaders, this.state.retiredLoaders].flatMap((cell) => end.get(cell) ?? []));
    // An outer branch ends later than those within it, and has the more complete state.
    return deadEnds.map((delta) => new Ending(delta)).reverse()
      .filter((ending) => (ending.get(this.state.loaders) ?? []).filter((registration) => seen.size < seen.add(registration).size).length > 0);
  }
}

function runStart(run: Run, { file, within }: Start): void {
  prepareRequest(run);
  if (within) {
    run.isBlind = true;
    invokeBlindly(run, within);
    return;
  }
  const native = fileAt(run, file)?.native;
  if (native) native(run, run.locate({ start: 0, end: 0 }));
  else loadFile(run, file, { by: 'require' });
  finishRequest(run);
}
