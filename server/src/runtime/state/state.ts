import type { Declaration, SymbolKind } from '../../php/facts.ts';
import { symbolKey } from '../../php/names.ts';
import { type Location, startTogether } from '../../workspace/location.ts';
import type { Loader } from '../loader.ts';
import type { Absent, LoadedBy, Site } from '../trace.ts';
import { join, same } from '../values/choice.ts';
import type { Callable, Value } from '../values/value.ts';
import { ALWAYS_THERE, MOMENT, Scope, VARIABLE } from './scope.ts';
import { Cell, type CellKind } from './store.ts';
import { PassingTable, Table } from './table.ts';

/** A class, function or constant that is declared. */
export interface Presence {
  sure: boolean;
  time: number;
  /** Absent for a name that only a check such as `defined()` vouches for. */
  source?: { file: string; declaration: Pick<Declaration, 'name' | 'keyword' | 'start' | 'end' | 'definition'> };
  /** Paths differ in which declaration they ran. */
  ambiguous?: boolean;
  /** A constant's value, or the class that an alias stands for. */
  value?: Value;
}

/** They all have one shape, which keeps the evaluator's property reads fast. */
export function presenceWith(sure: boolean, time: number, source?: Presence['source'], value?: Value, ambiguous = false): Presence {
  return { sure, time, source, ambiguous, value };
}

/** A file that has run. */
export interface Inclusion {
  sure: boolean;
  time: number;
  by: LoadedBy;
  at?: Location;
  includedBy?: Site;
  isStandIn?: boolean;
}

export function inclusionWith(sure: boolean, time: number, { by, at, includedBy, isStandIn }: Omit<Inclusion, 'sure' | 'time'>): Inclusion {
  return { sure, time, by, at, includedBy, isStandIn };
}

/** An entry of the autoload stack: a rule that Loadstone knows, or PHP code. Neither, if the callback is unknown. */
export interface Registration {
  site?: Location;
  loader?: Loader;
  callback?: Callable;
  /** `__autoload`, which PHP asks only while it is the only one. */
  isMagic?: boolean;
}

export function isSameLoader(a: Registration, b: Registration): boolean {
  if (a.loader ?? b.loader) return a.loader === b.loader;
  const kind = a.callback?.function.kind;
  return kind === 'closure' || kind === 'arrow' ? a.callback === b.callback : isSameCode(a.callback, b.callback);
}

/** Two closures may still differ in what they have captured. */
export function isSameCode(a: Callable | undefined, b: Callable | undefined): boolean {
  return a?.function === b?.function && a?.this === b?.this && a?.static === b?.static;
}

/** A loader may move itself to the end of the stack each time that it is asked, and on each path. */
function isRepeated(a: Registration, b: Registration): boolean {
  return a === b || (isSameLoader(a, b) && startTogether(a.site, b.site));
}

/** The answer to a test, with the assignments that its variables came from. */
export interface Outcome {
  origins: readonly Location[];
  answer: string;
}

export function areOfSameValues({ origins: a }: Outcome, { origins: b }: Outcome): boolean {
  return a === b || (a.length === b.length && a.every((origin, index) => startTogether(origin, b[index])));
}

export interface Missed {
  /** Those that would bring the name. */
  cells: readonly (Cell<Presence> | Cell<Inclusion>)[];
  event: Absent;
}

/** The cells of all runs over one workspace. Runs share them so that they can share recordings. */
export class State {
  readonly globals = new Scope('global');
  readonly files = new Table(INCLUSION);
  /** The files that have a function whose name other code has taken. */
  readonly contested = new Table(FLAG);
  /** Static properties and static variables. */
  readonly statics = new Table(VARIABLE);
  readonly classConstants = new Table(ALWAYS_THERE);
  /** Paths and request data that the code has tested on some path to here. */
  readonly checked = new PassingTable(FLAG);
  readonly loaders = new Cell(listKind<Registration>((a, b) => a.loader === b.loader && a.callback === b.callback, isRepeated));
  /** Those that were registered and are no longer. */
  readonly retiredLoaders = new Cell(listKind<Registration>((a, b) => a === b, isRepeated));
  /** The names that the path to here has surely missed, with a way to tell that they came after all. */
  readonly missed = new Cell(listKind<Missed>((a, b) => a === b));
  /** Include paths that are only partly known, with `*` for the rest. */
  readonly wildcards = new Cell(listKind<string>((a, b) => a === b));
  /** When code last ran that the walk did not follow. */
  readonly unfollowed = new Cell(MOMENT);
  /** A class or function that every path to here has checked for, and that only an extension could have brought. */
  readonly needed = new Cell(ON_EVERY_PATH);
  /** How unknown tests came out on every path to here. */
  readonly outcomes = new Table(OUTCOME);
  /** Whether a constant of unknown value is true, where all paths to here have found the same. */
  readonly truths = new Table(agreedKind<boolean>());
  /** The walk has gone on after a loader, or a file that it loaded, ended the program. */
  readonly revived = new Cell(FLAG);
  /** By file, the one that every path to here has copied over it. */
  readonly replacements = new Table(agreedKind<string>());
  /** Some path has done so. It spares nearly all runs a cell for each included file. */
  readonly hasReplaced = new Cell(FLAG);
  readonly includePath = new Cell(SETTING);
  readonly workingDirectory = new Cell(SETTING);
  /** The entries of `$_SERVER` that hold paths. They stand apart so that reading the others does not tie code to one entry point. */
  readonly server = new Table(SETTING);
  readonly autoloadExtensions = new Cell(SETTING);
  private readonly classes = new Table(PRESENCE);
  private readonly functions = new Table(PRESENCE);
  private readonly constants = new Table(PRESENCE);

  /** Most functions leave theirs empty: see `presenceOf`. */
  symbol(kind: SymbolKind, name: string): Cell<Presence> {
    return (kind === 'function' ? this.functions : kind === 'class' ? this.classes : this.constants).cell(symbolKey(kind, name));
  }

  /** All that any run has declared or looked for. */
  symbolNames(): string[] {
    return [this.classes, this.functions, this.constants].flatMap(({ cells }) => [...cells.keys()]);
  }
}

export const PRESENCE: CellKind<Presence> = {
  merge(a, b) {
    if (!a || !b) {
      const one = a ?? b;
      return one?.sure ? presenceWith(false, one.time, one.source, one.value, one.ambiguous) : one;
    }
    const differ = a.source !== undefined && b.source !== undefined && a.source.declaration !== b.source.declaration;
    const value = a.value === undefined || b.value === undefined ? undefined : join(a.value, b.value);
    return presenceWith(a.sure && b.sure, Math.min(a.time, b.time), a.source ?? b.source, value, differ || a.ambiguous || b.ambiguous);
  },
  same: (a, b) => a.sure === b.sure && same(a.value, b.value)
    && (a.value === undefined ? a.source?.declaration === b.source?.declaration : !a.source === !b.source),
};

export const INCLUSION: CellKind<Inclusion> = {
  merge(a, b) {
    const one = a ?? b;
    if (a && b) return a.sure ? b : a;
    return one?.sure ? inclusionWith(false, one.time, one) : one;
  },
  same: (a, b) => a.sure === b.sure,
};

const FLAG: CellKind<true> = { merge: (a, b) => a ?? b, same: () => true };

const ON_EVERY_PATH: CellKind<string> = { merge: (a, b) => b && a, same: (a, b) => a === b };

const OUTCOME: CellKind<Outcome> = {
  merge: (a, b) => (a && b && OUTCOME.same(a, b) ? a : undefined),
  same: (a, b) => a.answer === b.answer && areOfSameValues(a, b),
};

const SETTING: CellKind<Value> = { merge: (a, b) => (a === undefined || b === undefined ? (a ?? b) : join(a, b)), same };

/** It holds something only where all paths agree. */
function agreedKind<T>(): CellKind<T> {
  return { merge: (a, b) => (a === b ? a : undefined), same: (a, b) => a === b };
}

/** @param isOne where paths meet, one of two such items is enough */
function listKind<T>(alike: (a: T, b: T) => boolean, isOne?: (a: T, b: T) => boolean): CellKind<readonly T[]> {
  return {
    merge: (a = [], b = []) => [...a, ...b.filter((item) => !(isOne ? a.some((other) => isOne(other, item)) : a.includes(item)))],
    same: (a, b) => a.length === b.length && a.every((item, index) => alike(item, b[index] as T)),
  };
}
