import type { FunctionFacts, Span } from '../php/facts.ts';
import type { Expression, Statement } from '../php/load-program.ts';
import { type Location, locate } from '../workspace/location.ts';
import type { IniSettings } from '../workspace/php-ini.ts';
import type { Project } from '../workspace/project.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Budget } from './budget.ts';
import type { Filters } from './filters.ts';
import type { Frame, Loading } from './frame.ts';
import type { Match } from './functions/glob.ts';
import { LIMITS } from './limits.ts';
import type { Lookup } from './loader.ts';
import type { Residents } from './loading/residents.ts';
import type { Searches } from './loading/searches.ts';
import type { SymbolTable } from './loading/symbol-table.ts';
import type { Natives } from './natives.ts';
import { Flow, type Target } from './state/flow.ts';
import type { Memo } from './state/memo.ts';
import type { Presence, State } from './state/state.ts';
import type { Cell, Store } from './state/store.ts';
import type { Absent, Event, Trace } from './trace.ts';
import type { Callable, Value } from './values/value.ts';
import { bulkSoFar, isExhausted } from './work.ts';
import type { World } from './world.ts';

/** One PHP process, as far as it can be foreseen. */
export class Run {
  readonly workspace: Workspace;
  readonly store: Store;
  readonly state: State;
  readonly flow: Flow;
  steps = 0;
  /** Of those, the ones in files that have run to their end. */
  stepsInFiles = 0;
  /** The same for `bulkSoFar`. */
  bulkInFiles = 0;
  /** How many constants it has given a path. */
  pathsDefined = 0;
  /** How often it has lost track. */
  losses = 0;
  /** How many blocks are running. */
  depth = 0;
  private readonly allowance: number;
  /** A function is run on unknown arguments, to learn about its own includes; those of files that have run before are known. */
  isBlind = false;
  goal: Goal | undefined;
  /** The question that an autoloader is answering just now. */
  autoloading: Autoloading | undefined;
  /** The enclosing `try` blocks, innermost last. */
  readonly catchers: Target[] = [];
  /** The files that are running, innermost last. */
  readonly running: Frame[] = [];
  /** The files that were found to include themselves without end. */
  readonly endless = new Set<string>();
  /** The calls that it has replayed or recorded. */
  keptCalls: Set<string> | undefined;
  /** How often each file has been entered, on any path. */
  readonly entered = new Map<string, number>();

  constructor(readonly machine: Machine, readonly mode: Mode, readonly project: Project, public frame: Frame, public trace: Trace) {
    ({ workspace: this.workspace, store: this.store, state: this.state } = machine);
    this.flow = new Flow(this.store, this.store.base ? undefined : this.state.loaders);
    this.allowance = machine.budget.allowance();
  }

  evaluate(expression: Expression): Value {
    return this.machine.evaluate(this, expression);
  }

  execute(statements: readonly Statement[]): void {
    this.machine.execute(this, statements);
  }

  /** Runs `body` as the code of another file or function. */
  inFrame<T>(frame: Frame, body: () => T): T {
    const outer = this.frame;
    this.frame = frame;
    const result = body();
    this.frame = outer;
    return result;
  }

  record(event: Event): void {
    this.trace.events.push(event);
  }

  locate(span: Span): Location {
    return locate(this.frame.file, span);
  }

  /** Notes that code has run here that the walk does not follow. */
  loseTrack(): void {
    this.losses++;
    this.store.set(this.state.unfollowed, this.store.tick());
    this.store.tick();
    if (this.autoloading?.isCallbackRunning) this.autoloading.lookup.unknown ??= 'it runs code that Loadstone cannot follow';
  }

  get ownSteps(): number {
    return this.steps - this.stepsInFiles;
  }

  get ownBulk(): number {
    return bulkSoFar() - this.bulkInFiles;
  }

  /** How freely calls are followed and loops unrolled. */
  get effort(): 'generous' | 'thrifty' | 'spent' {
    if (this.steps > LIMITS.steps || isExhausted()) return 'spent';
    const question = this.autoloading?.isCallbackRunning ? this.autoloading : undefined;
    if (!question) return this.steps < this.allowance ? 'generous' : 'thrifty';
    const spent = this.steps - question.lastStep + LIMITS.loaderSteps;
    if (spent >= LIMITS.loaderSteps) return 'spent';
    // What a loader does under conditions that do not follow from the name is its logging and error handling. So is long work that cannot be followed.
    const isAside = this.flow.forks > question.forks + 1 || (spent > LIMITS.doubtfulLoaderSteps && question.lookup.unknown !== undefined);
    return isAside ? 'thrifty' : 'generous';
  }
}

/**
 * `closed`: from an entry point, so what the run has not loaded is not there.
 * `open`: a file or function on its own, so anything may be there already.
 * `explore`: as `open`, but into dead branches too, and only to learn where their includes lead.
 */
export type Mode = 'closed' | 'open' | 'explore';

/** Includes of one file. A run ends once it has looked up all their paths, without loading the last. */
export interface Goal {
  file: string;
  sites: readonly number[];
  /** Filled by the run. */
  arrivals: Map<number, Arrival>;
  /** It runs the file to its end, and then clears this. An include of a file that has run before sets it too. */
  goesOn?: boolean;
  /** It ends with the file, even if it has not come to all the includes. */
  endsWithFile?: boolean;
}

export interface Arrival {
  targets: readonly string[];
  /** No unknown condition encloses it, or has let the code return before it. */
  isUnconditional: boolean;
}

/** What all runs over a workspace share. */
export interface Machine {
  workspace: Workspace;
  world: World;
  natives: Required<Natives>;
  store: Store;
  state: State;
  memo: Memo<Replay>;
  budget: Budget;
  filters: Filters | undefined;
  residents: Residents;
  symbols: SymbolTable;
  hasRun: Set<string>;
  /** The places of the calls that `keepCall` has seen. */
  recordedCalls: Set<string>;
  searches: Searches;
  /** The folders that the start of a `glob` pattern has stood for. */
  globbed: Map<string, readonly Match[] | undefined>;
  /** PHP's configuration, by folder. */
  ini: Map<string, readonly IniSettings[]>;
  /** The files that each autoload callback has found. */
  answers: Map<Callable, Map<string, Lookup>>;
  /** By class, where walks have registered a loader that then found it. */
  autoloaded: Map<string, { site: Location; callback: Callable | undefined; lookup: Lookup }[]>;
  /** The file that declares each name which no text shows, since it is computed or stands in `eval`. */
  computedNames: Map<Cell<Presence>, string>;
  /** For a name that was missed, the file that declared it later in the same run, by the trace in which it did. */
  latecomers: Map<Absent, Map<Trace, string>>;
  /** The functions that have run as part of an autoloader. */
  loaderCode: Set<FunctionFacts>;
  evaluate(run: Run, expression: Expression): Value;
  execute(run: Run, statements: readonly Statement[]): void;
  load(run: Run, file: string, how: Loading): Value;
  /** Calls any PHP callable. */
  call(run: Run, callee: Value, args: readonly Value[], at: Location): Value;
}

export interface Replay {
  trace: Trace;
  value: Value;
  alive: boolean;
  steps: number;
  run: Run;
  /** For a call, what it has added to these counts of the run. */
  added?: Pick<Run, 'stepsInFiles' | 'pathsDefined'>;
}

export interface Autoloading {
  name: string;
  outer?: Autoloading;
  /** For `Attempt.loader`. */
  label: string;
  lookup: Lookup;
  lastStep: number;
  forks: number;
  /** False while the file that the callback found is running. */
  isCallbackRunning: boolean;
  /** File tests take backslashes as Windows does. `sawBackslash` tells that this would have found a file. */
  isLenient?: boolean;
  sawBackslash?: boolean;
  /** It has read a table that code which was not followed may have changed. */
  readOldState?: boolean;
  /** Only the file is wanted, so it need not run. */
  isProbe?: boolean;
  /** What a fatal error in this loader would keep from working. */
  precedes?: 'loader' | 'check';
}
