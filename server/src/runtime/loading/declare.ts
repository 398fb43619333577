import { builtin } from '../../php/builtins/builtins.ts';
import type { ClassFacts, Declaration, SymbolKind } from '../../php/facts.ts';
import { lowerCase } from '../../php/names.ts';
import { unlessExample } from '../evaluator/variables.ts';
import type { Run } from '../run.ts';
import { type Missed, type Presence, presenceWith } from '../state/state.ts';
import type { Trace } from '../trace.ts';
import { join } from '../values/choice.ts';
import { callableOf, isPath, UNKNOWN, type Value } from '../values/value.ts';
import { register } from './autoload.ts';
import { broughtBy, presenceOf, presenceOfSymbol } from './presence.ts';
import { useReference } from './symbols.ts';

/** Declares what PHP declares on compiling the running file. */
export function hoist(run: Run): void {
  const { residents, others } = run.machine.residents.split(run.frame.file);
  const hoisted = (run.frame.hoisted = new Set<number>());
  if (residents.size > 0) welcome(run, residents);
  for (const [index, declaration] of others) {
    if (declaration.hoisted === 'never' || (declaration.hoisted === 'if-parent-exists' && !parentMayExist(run, declaration))) continue;
    // A class whose name is taken is left to its statement, which an early `return` may keep from running.
    if (declaration.kind === 'class' && run.store.get(run.state.symbol('class', declaration.name))) continue;
    hoisted.add(index);
    declare(run, declaration.kind, declaration.name, declaration);
  }
}

/** They have come with their file. One is there already only if the file has run before, or if a stranger has taken its name. */
function welcome(run: Run, residents: ReadonlyMap<number, Declaration>): void {
  const { store, state, frame: { file, facts, ranBefore } } = run;
  noteArrival(run, state.files.cell(file));
  const mayBeTaken = !facts.hasSyntaxError && (ranBefore ?? store.get(state.contested.cell(file)));
  for (const declaration of mayBeTaken ? residents.values() : []) {
    const taken = store.get(state.symbol('function', declaration.name));
    checkRedeclaration(run, declaration, taken?.source ? taken : broughtBy(ranBefore, { file, declaration }));
  }
  for (const declaration of run.machine.residents.checked.get(file) ?? []) {
    const cell = state.symbol('function', declaration.name);
    if (!store.get(cell)?.sure) store.set(cell, broughtBy(store.get(state.files.cell(file)), { file, declaration }));
  }
}

export function declareStatement(run: Run, index: number): void {
  const { file, facts, hoisted } = run.frame;
  const declaration = facts.declarations[index];
  if (!declaration || hoisted?.has(index) || (hoisted && declaration.kind === 'function' && run.machine.residents.split(file).residents.has(index))) return;
  const definition = declaration.kind === 'class' ? facts.classes[declaration.definition ?? -1] : undefined;
  const value = declaration.kind === 'constant' ? (declaration.value ? run.evaluate(declaration.value) : UNKNOWN) : undefined;
  // Past its allowance a run leaves an autoloaded class's ancestors until a call needs them; the check through the loaders covers them.
  if (definition && (run.effort === 'generous' || !run.autoloading)) linkClass(run, definition);
  declare(run, declaration.kind, declaration.name, declaration, value);
}

/** PHP loads a class's parent, traits and interfaces before the class exists. */
export function linkClass(run: Run, { parent, traits, interfaces }: ClassFacts): void {
  for (const reference of [...(parent === undefined ? [] : [parent]), ...traits, ...interfaces]) useReference(run, reference);
}

/** @param declaration absent where the name is computed */
export function declare(run: Run, kind: SymbolKind, name: string, declaration: Declaration | undefined, value?: Value): void {
  if (!run.flow.alive) return;
  const { store, frame } = run;
  const symbol = run.machine.symbols.of(kind, name);
  const { cell } = symbol;
  const earlier = presenceOfSymbol(run, symbol);
  if (declaration && !frame.facts.hasSyntaxError) checkRedeclaration(run, declaration, earlier);
  if (earlier?.sure) return;
  // That a loader might make a name up, if it were asked, declares nothing.
  const isSurmised = run.autoloading?.isCallbackRunning === true && run.flow.forks > run.autoloading.forks;
  if (!declaration && !isSurmised) run.machine.computedNames.set(cell, frame.file);
  noteArrival(run, cell);
  contest(run, kind, name);
  const source = declaration && !frame.loading?.isStandIn ? { file: frame.file, declaration } : undefined;
  if (declaration && isMagicAutoload(declaration)) registerMagicAutoload(run, declaration);
  const held = value === undefined || kind !== 'constant' ? value : unlessExample(run, value);
  if (kind === 'constant' && held !== undefined && isPath(held)) run.pathsDefined++;
  const isAmbiguous = earlier?.source !== undefined && earlier.source.declaration !== declaration;
  store.set(cell, presenceWith(true, store.clock, source, earlier?.value === undefined || held === undefined ? held : join(earlier.value, held), isAmbiguous));
}

/** Declares all that the scanner finds in a file that is not run. It cannot tell guarded declarations, so none counts as a duplicate. */
export function declareOutline(run: Run, file: string): void {
  for (const declaration of run.workspace.outline(file).declarations) {
    const { kind, name } = declaration;
    if (presenceOf(run, kind, name)) continue;
    contest(run, kind, name);
    run.store.set(run.state.symbol(kind, name), presenceWith(true, run.store.clock, { file, declaration }));
  }
}

function contest({ machine, store, state }: Run, kind: SymbolKind, name: string): void {
  const home = kind === 'function' ? machine.residents.find(name) : undefined;
  if (home) store.set(state.contested.cell(home.file), true);
}

function noteArrival({ machine: { latecomers }, store, state, trace, frame }: Run, cell: Missed['cells'][number]): void {
  for (const { cells, event } of store.get(state.missed) ?? []) {
    if (cells.includes(cell)) latecomers.set(event, (latecomers.get(event) ?? new Map<Trace, string>()).set(trace, frame.file));
  }
}

export function isMagicAutoload({ kind, name }: Declaration): boolean {
  return kind === 'function' && lowerCase(name) === '__autoload';
}

/** It counts as a loader in every PHP version, so that its one fault does not light up every class behind it. */
function registerMagicAutoload(run: Run, declaration: Declaration): void {
  const { file, facts } = run.frame;
  const index = declaration.definition ?? -1;
  const target = facts.functions[index];
  if (target) register(run, { site: run.locate(declaration), isMagic: true, callback: callableOf(file, facts, index, target) });
}

function checkRedeclaration(run: Run, declaration: Declaration, earlier: Presence | undefined): void {
  const { frame, flow } = run;
  const { file, loading, ranBefore } = frame;
  if (!earlier) {
    if (redeclaresBuiltin(run, declaration)) run.record({ kind: 'duplicate', file, declaration });
    return;
  }
  // On the paths where the file has run before, an `_once` does not run it.
  const mayNotRun = ranBefore !== undefined && (earlier.ambiguous === true || loading?.by.endsWith('_once') === true);
  if (!earlier.sure || !earlier.source || !flow.followsFrom(earlier.time) || loading?.isStandIn || mayNotRun) return;
  // A flag that shared code sets on some requests is not meant for the scripts that set it themselves.
  if (declaration.kind === 'constant' && flow.forks > frame.forks && earlier.source.file !== file) return;
  // Tests tell a shared helper by constants which doubles to declare, and a walk of one test does not know that the others' are not set.
  if (run.mode !== 'closed' && flow.forks > 0 && run.workspace.isTest(earlier.source.file) && earlier.source.file !== file) return;
  const isSame = earlier.source.file === file && earlier.source.declaration.start === declaration.start;
  const needs = run.store.get(run.state.needed);
  if (!isSame || !ranBefore || !loading) {
    run.record({ kind: 'duplicate', file, declaration, earlier: earlier.source, needs });
    return;
  }
  // Composer's own include cannot be changed, so the fault lies with the hand-written one, whichever came first.
  const [blamed, other] = loading.by === 'composer-files' ? [ranBefore, loading] : [loading, ranBefore];
  if (blamed.includedBy && !run.autoloading) {
    run.record({ kind: 'repeated', ...blamed.includedBy, target: file, declaration, other: other.at, byComposer: other.by === 'composer-files', needs });
  }
}

function redeclaresBuiltin(run: Run, { kind, name, conditional }: Declaration): boolean {
  const range = run.project.phpVersions;
  const known = builtin(kind, name, range);
  if (!known?.always || !run.flow.followsFrom(0)) return false;
  return (known.since <= range.lowest && known.until >= range.highest) || (!conditional && run.flow.forks === 0);
}

function parentMayExist(run: Run, { definition }: Declaration): boolean {
  const { classes, references } = run.frame.facts;
  const parent = references[classes[definition ?? -1]?.parent ?? -1];
  if (!parent) return false;
  return run.store.get(run.state.symbol('class', parent.name)) !== undefined || builtin('class', parent.name, run.project.phpVersions) !== undefined;
}
