import { basename } from '../../host/paths.ts';
import type { Declaration, Reference, SymbolKind } from '../../php/facts.ts';
import { namesTried, shortName } from '../../php/names.ts';
import type { Location } from '../../workspace/location.ts';
import { isExternalSymbol } from '../../workspace/settings.ts';
import type { Declared } from '../../workspace/workspace.ts';
import type { Lookup } from '../loader.ts';
import type { Frame } from '../frame.ts';
import type { Autoloading, Run } from '../run.ts';
import { type Presence, presenceWith } from '../state/state.ts';
import type { Absent } from '../trace.ts';
import type { Truth } from '../values/conversions.ts';
import { heedAliasing } from './aliasing-files.ts';
import { autoload, declaresClass } from './autoload.ts';
import { declaredElsewhere, guessConstant } from './elsewhere.ts';
import { presenceOfSymbol } from './presence.ts';

const MOST_MISSED = 200;

/** The code needs this name here. Loads it if it is a class, and records it if it is not there. */
export function useReference(run: Run, index: number): Presence | undefined {
  const reference = run.frame.facts.references[index];
  if (!reference) return undefined;
  const { kind, name, fallback } = reference;
  let found = lookUp(run, kind, name);
  if (!found && fallback !== undefined) found = lookUp(run, kind, fallback);
  return found === 'builtin' ? undefined : found ?? useAbsent(run, reference, index);
}

function lookUp(run: Run, kind: SymbolKind, name: string): Presence | 'builtin' | undefined {
  const symbol = run.machine.symbols.of(kind, name);
  return presenceOfSymbol(run, symbol) ?? (symbol.builtinIn(run.project.phpVersions)?.byPrefix === false ? 'builtin' : undefined);
}

function useAbsent(run: Run, reference: Reference, index: number): Presence | undefined {
  const { file } = run.frame;
  const { kind } = reference;
  const names = namesTried(reference);
  const lookups: Lookup[] = [];
  const loaded = kind === 'class' ? autoload(run, reference.name, { at: run.locate(reference), lookups }) : undefined;
  if (loaded && !(lookups.length > 0 && !loaded.sure && lookups.every(missedAsFarAsKnown))) return loaded;
  if (run.flow.alive && (run.mode === 'closed' ? !isInMissedCode(run) : run.mode === 'open' && isIncludedBelow(run, reference))) {
    const event: Absent = {
      kind: 'absent', file, reference: index, tried: lookups.flatMap(({ tried }) => tried),
      // A condition in a loop may hold only in later rounds, for which the first has included the name.
      certain: run.flow.followsFrom(0) && run.flow.forks <= (run.frame.anyRoundAt ?? Infinity),
      wildcards: loaded ? ['*'] : (run.store.get(run.state.wildcards) ?? []),
      afterUnfollowed: run.store.get(run.state.unfollowed) !== undefined,
      calls: callsLeadingTo(run.frame),
      passedOverIn: lookups.find((lookup) => lookup.file !== undefined && declaresClass(run.workspace, lookup.file, reference.name))?.file,
    };
    run.record(event);
    const missed = run.store.get(run.state.missed) ?? [];
    if (event.certain && missed.length < MOST_MISSED && names.some((name) => run.workspace.declarationsOf(kind, name).length > 0)) {
      const homes = kind === 'function' ? names.flatMap((name) => run.machine.residents.find(name) ?? []) : [];
      const cells = [...names.map((name) => run.state.symbol(kind, name)), ...homes.map((home) => run.state.files.cell(home.file))];
      run.store.set(run.state.missed, [...missed, { event, cells }]);
    }
  }
  return names.map((name) => declaredElsewhere(run, kind, name)).find(Boolean);
}

/** As `useReference`, for a name that the code gives as a string, and with nothing recorded. */
export function findSymbol(run: Run, kind: SymbolKind, name: string): Presence | undefined {
  const found = lookUp(run, kind, name);
  if (found && kind === 'class') heedAliasing(run, name);
  if (found) return found === 'builtin' ? undefined : found;
  return (kind === 'class' ? autoload(run, name, {}) : undefined) ?? declaredElsewhere(run, kind, name);
}

/** The answer of `defined`, `function_exists` or `class_exists`. */
export function symbolExists(run: Run, kind: SymbolKind, name: string, mayAutoload: boolean, at: Location): Truth {
  const { store, state, project } = run;
  const symbol = run.machine.symbols.of(kind, name);
  let presence = presenceOfSymbol(run, symbol);
  const known = presence ? undefined : symbol.builtinIn(project.phpVersions);
  if (known) return (known.always && known.since <= project.phpVersions.lowest && known.until >= project.phpVersions.highest) || undefined;
  if (presence && mayAutoload) heedAliasing(run, name);
  if (!presence && mayAutoload) presence = autoload(run, name, { at, isCheck: true });
  if (presence) return presence.sure || undefined;
  if (run.autoloading?.isCallbackRunning && kind === 'class') return mayHaveOpened(run, run.autoloading, name) ? undefined : false;
  if (run.mode !== 'closed' || store.get(state.wildcards)?.length) return undefined;
  const isDeclared = run.workspace.declarationsOf(kind, name).length > 0;
  // Any extension may bring a class or function that the workspace does not declare, unless the check just forgot the namespace.
  const isMeantHere = (): boolean => run.frame.facts.declarations.some((own) => own.kind === kind && shortName(own.name) === name);
  if (!isDeclared) {
    return (kind === 'constant' || isMeantHere()) && !isExternalSymbol(project.settings, name) && !project.settings.constants.has(name) ? false : undefined;
  }
  return store.get(state.unfollowed) === undefined ? false : undefined;
}

/** The loader has included a partly known path, and now asks for another class that a file there declares, as `User_Core` for `User`. */
function mayHaveOpened({ workspace, machine }: Run, { name: asked, lookup: { patterns } }: Autoloading, name: string): boolean {
  return patterns !== undefined && name !== asked
    && workspace.declarationsOf('class', name).some(({ file }) => patterns.some((pattern) => machine.world.filesMatching(pattern).includes(file)));
}

/** Narrows the state to the runs in which an existence check came out so. */
export function assumeSymbol(run: Run, kind: SymbolKind, name: string, exists: boolean): void {
  const { residents, symbols } = run.machine;
  const symbol = symbols.of(kind, name);
  const { cell } = symbol;
  const presence = presenceOfSymbol(run, symbol);
  const home = symbol.home?.declared;
  if (home) residents.checked.set(home.file, (residents.checked.get(home.file) ?? new Set<Declaration>()).add(home.declaration));
  if (!exists) {
    if (!presence || presence.sure) return;
    run.store.set(cell, undefined);
    if (home) run.store.set(run.state.files.cell(home.file), undefined);
  } else if (!presence?.sure && !symbol.builtinIn(run.project.phpVersions)) {
    const value = kind === 'constant' && !presence ? guessConstant(run, name, !run.frame.facts.declarations.some((own) => own.name === name)) : undefined;
    run.store.set(cell, presenceWith(true, presence?.time ?? run.store.clock, presence?.source, presence ? presence.value : value, presence?.ambiguous));
    if (!presence && isLeftToExtensions(run, kind, name)) run.store.set(run.state.needed, name);
  }
}

function isLeftToExtensions({ mode, store, state, workspace, project }: Run, kind: SymbolKind, name: string): boolean {
  return mode === 'closed' && kind !== 'constant' && !store.get(state.wildcards)?.length
    && workspace.declarationsOf(kind, name).length === 0 && !isExternalSymbol(project.settings, name);
}

/** The use is under no condition, and an include further down in the top level of this file or its includers names the file that declares it. */
function isIncludedBelow({ frame, flow, workspace }: Run, reference: Reference): boolean {
  if (flow.callDepth > 0) return false;
  const names = namesTried(reference).map((name) => fileNamesOf(workspace.declarationsOf(reference.kind, name))).filter(({ size }) => size > 0);
  const declares = (tail: string): boolean => names.some((known) => known.has(tail.slice(Math.max(tail.lastIndexOf('/'), tail.lastIndexOf('\\')) + 1)));
  let from = reference.start;
  for (let level: Frame | undefined = frame; names.length > 0 && level?.loading && level.forks === flow.forks; level = level.loading.includedBy && level.caller) {
    if (level.facts.includes.some(({ within, start, tail }) => within === 0 && start > from && declares(tail))) return true;
    from = level.at?.end ?? Infinity;
  }
  return false;
}

const fileNames = new WeakMap<readonly Declared[], ReadonlySet<string>>();

/** Hundreds of scripts may each define the constant for the root folder. */
function fileNamesOf(declared: readonly Declared[]): ReadonlySet<string> {
  let names = fileNames.get(declared);
  if (!names) fileNames.set(declared, (names = new Set(declared.map(({ file }) => basename(file)))));
  return names;
}

/** The loader missed wherever it was seen to look. What else it may open is as a dynamic include. */
function missedAsFarAsKnown({ file, unknown, onlyIfDeclared, tried, madeUp, looksOutside }: Lookup): boolean {
  return file === undefined && !madeUp && !looksOutside && (unknown === undefined || (onlyIfDeclared === true && tried.length > 0));
}

/** A walk goes on into a function or class that it has missed, without all that its file would have loaded. */
function isInMissedCode(run: Run): boolean {
  if (!run.store.get(run.state.missed)?.length) return false;
  for (let frame: Frame | undefined = run.frame; frame; frame = frame.caller) {
    const { file } = frame;
    if (frame.function && !run.running.some((running) => running.file === file) && !run.store.get(run.state.files.cell(file))) return true;
  }
  return false;
}

function callsLeadingTo(innermost: Frame): Location[] {
  const calls: Location[] = [];
  for (let frame: Frame | undefined = innermost; frame?.function && frame.at; frame = frame.caller) calls.push(frame.at);
  return calls;
}
