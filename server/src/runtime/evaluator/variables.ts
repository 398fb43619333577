import type { Span } from '../../php/facts.ts';
import type { Variable } from '../../php/load-program.ts';
import type { Run } from '../run.ts';
import { framesOfScope, holderOf, mayShareScope } from '../scopes/frames.ts';
import { noteFound, noteUnset } from '../scopes/reads.ts';
import { spanOfVariable } from '../scopes/usage-reader.ts';
import { rewritten, type Scope } from '../state/scope.ts';
import type { Cell } from '../state/store.ts';
import { join, soften } from '../values/choice.ts';
import { fromRequest, is, optionsOf, PhpArray, type Slot, slotOf, UNKNOWN, type Value } from '../values/value.ts';

export const REQUEST_ARRAYS = ['_GET', '_POST', '_REQUEST', '_COOKIE'];

/** What each holds before any code writes to it. */
const SUPERGLOBALS = new Map<string, Value>([
  ...REQUEST_ARRAYS.map((name): [string, Value] => [name, new PhpArray(new Map(), fromRequest(`$${name}`))]),
  ...['_SERVER', '_ENV', '_FILES', '_SESSION', 'GLOBALS'].map((name): [string, Value] => [name, UNKNOWN]),
]);

/** Lower-case letters come after it, and no superglobal starts with one. */
const UNDERSCORE = 95;

/** PHP sets these itself, in some runs. */
const PREDEFINED = new Set(['argv', 'argc', 'http_response_header', 'php_errormsg', 'HTTP_RAW_POST_DATA']);

export function readVariable(run: Run, variable: Variable): Value {
  const value = valueOfVariable(run, variable.name);
  if (isWorthNoting(run, variable.name, value)) noteRead(run, variable.name, spanOfVariable(variable), run.frame.scope, value);
  return value;
}

/** A read, which PHP warns of if the variable is not set. */
export function readNamed(run: Run, name: string, span: Span, from: Scope = run.frame.scope): Value {
  const value = valueOfVariable(run, name, from);
  if (isWorthNoting(run, name, value)) noteRead(run, name, span, from, value);
  return value;
}

function isWorthNoting({ frame }: Run, name: string, value: Value): boolean {
  return value === null || mayShareScope(frame) || frame.function?.globalsUsed.includes(name) === true;
}

function noteRead(run: Run, name: string, span: Span, from: Scope, value: Value): void {
  const slot = run.store.get(cellOf(run, name, from));
  if (slot) noteFound(run, name, span, slot);
  else if (value === null) noteUnset(run, name, span, from);
}

/** Looks at a variable as `isset` does, which is no read. */
export function valueOfVariable(run: Run, name: string, from: Scope = run.frame.scope): Value {
  if (name === 'this') return run.frame.this ?? UNKNOWN;
  const { store, state } = run;
  const scope = isSuperglobal(name) ? state.globals : from;
  const named = scope.variables.cell(name);
  const own = store.get(named);
  const cell = own?.alias ?? named;
  const slot = cell === named ? own : store.get(cell);
  const isGlobal = cell === named ? scope === state.globals : cell === state.globals.variables.cells.get(name);
  const changedAt = lastUnseenChange(run, name, cell, scope, isGlobal);
  const value = slot && recall(run, slot, changedAt);
  if (value !== undefined && slot?.sure) return value;
  const unset = SUPERGLOBALS.get(name) ?? (changedAt > 0 || PREDEFINED.has(name) ? guess(run, name, isGlobal && scope !== state.globals) : null);
  return value === undefined ? unset : join(value, unset);
}

/** Code that was not followed may have set the variable since the walk has. */
export function isStale(run: Run, name: string, scope: Scope): boolean {
  const { globals } = run.state;
  const cell = cellOf(run, name, scope);
  return (run.store.get(cell)?.time ?? 0) < lastUnseenChange(run, name, cell, scope, cell === globals.variables.cells.get(name));
}

function lastUnseenChange({ store, state, machine }: Run, name: string, cell: Cell<Slot>, scope: Scope, isGlobal: boolean): number {
  const isShared = isGlobal ? machine.world.isWrittenByFunctions(name) : cell.owner !== scope;
  return Math.max(store.get(isGlobal ? state.globals.clouded : scope.clouded) ?? 0, isShared ? (store.get(state.unfollowed) ?? 0) : 0);
}

/** A slot's value, given that code which was not followed could change it at that time. */
export function recall(run: Run, slot: Slot, changedAt: number): Value {
  if (slot.time >= changedAt) return slot.value;
  const soft = soften(slot.value);
  if (!run.autoloading?.isCallbackRunning) return soft;
  // A loader's tables are taken as they stand, so that a hit is exact. Only a miss is then in doubt.
  if (soft !== slot.value || is(soft, 'choice')) run.autoloading.readOldState = true;
  return slot.value;
}

/** @param at the assignment, if it stands in the running code */
export function writeVariable(run: Run, name: string, value: Value, scope: Scope = run.frame.scope, at?: Span): void {
  const { frame, store } = run;
  const cell = cellOf(run, name, scope);
  const isGlobal = cell.owner === undefined && cell === run.state.globals.variables.cells.get(name);
  const isNamedHere = isGlobal || (mayShareScope(frame) && cell === scope.variables.cells.get(name));
  const set = at && isNamedHere && !isSuperglobal(name) ? run.locate(at) : undefined;
  // A write through a reference counts for the place that handed the variable over.
  store.set(cell, slotOf(unlessExample(run, value), store.clock, set ? [set] : cell.value?.origins));
  const holder = set && !frame.function && !isGlobal ? holderOf(frame) : undefined;
  if (!set || !holder) return;
  const through = framesOfScope(frame).flatMap(({ loading }) => (loading?.includedBy && loading.at ? [loading.at] : [])).reverse();
  store.set(run.state.globals.empty.trapped.cell(name), { set, holder, through });
}

/** Writes a part of a variable, which stays the one that was assigned. */
export function changeVariable(run: Run, name: string, value: Value, scope: Scope, at?: Span): void {
  const cell = cellOf(run, name, scope);
  const slot = run.store.get(cell);
  if (slot?.origins) run.store.set(cell, rewritten(slot, unlessExample(run, value), true, run.store.clock));
  else writeVariable(run, name, value, scope, at);
}

/** For a variable that code may or may not assign: it keeps what is known, and is no longer surely unset. */
export function unsettleVariable(run: Run, name: string, change: (value: Value) => Value): void {
  if (name === 'this') return;
  const cell = cellOf(run, name, run.frame.scope);
  const slot = run.store.get(cell);
  run.store.set(cell, rewritten(slot, change(valueOfVariable(run, name)), slot?.sure ?? false, run.store.clock));
}

/** Keeps the alternatives that a test has left. */
export function narrowVariable(run: Run, name: string, narrow: (value: Value) => Value): void {
  if (name === 'this') return;
  const before = valueOfVariable(run, name);
  const value = narrow(before);
  if (value === before) return;
  const cell = cellOf(run, name, run.frame.scope);
  const slot = run.store.get(cell);
  const sure = (slot?.sure ?? false) || !optionsOf(value).includes(null);
  if (slot || value !== null) run.store.set(cell, rewritten(slot, value, sure, run.store.clock));
}

export function unsetVariable(run: Run, name: string, scope: Scope = run.frame.scope): void {
  run.store.set(scope.variables.cell(name), undefined);
  if (scope.kind === 'local' && !run.frame.function) run.store.set(run.state.globals.empty.trapped.cell(name), undefined);
}

/** Makes a variable a reference to another cell, as `global`, `static` and `&` do. */
export function bindVariable(run: Run, name: string, target: Cell<Slot>, at?: Span): void {
  const cell = run.frame.scope.variables.cell(name);
  if (cell !== target) run.store.set(cell, slotOf(null, run.store.clock, at && [run.locate(at)], target));
}

export function importGlobal(run: Run, name: string, at: Span | undefined): void {
  const { globals } = run.state;
  const cell = cellOf(run, name, globals);
  if (run.mode === 'closed' && !run.store.get(cell)) run.store.set(globals.empty.created.cell(name), true);
  if (run.frame.scope !== globals) bindVariable(run, name, cell, at);
}

/** The cell that holds a variable's value, behind any reference. */
export function cellOf(run: Run, name: string, scope: Scope): Cell<Slot> {
  const cell = (isSuperglobal(name) ? run.state.globals : scope).variables.cell(name);
  return run.store.get(cell)?.alias ?? cell;
}

/** Any variable of the scope may have been set just now. */
export function cloudScope(run: Run, scope: Scope = run.frame.scope): void {
  run.store.set(scope.clouded, run.store.tick());
  run.store.tick();
}

/** A template's settings are examples that the installer replaces, apart from the paths that it computes. */
export function unlessExample(run: Run, value: Value): Value {
  return !run.frame.loading?.isStandIn || (typeof value === 'string' && run.workspace.contains(value)) ? value : UNKNOWN;
}

export function isSuperglobal(name: string): boolean {
  return name.charCodeAt(0) <= UNDERSCORE && SUPERGLOBALS.has(name);
}

function guess(run: Run, name: string, isImportedGlobal: boolean): Value {
  const ambient = run.mode !== 'closed' && isImportedGlobal ? run.machine.world.ambient(run.project).global(name) : undefined;
  return ambient === undefined ? UNKNOWN : soften(ambient);
}
