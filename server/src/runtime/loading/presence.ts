import type { SymbolKind } from '../../php/facts.ts';
import type { Declared } from '../../workspace/workspace.ts';
import type { Run } from '../run.ts';
import { type Inclusion, type Presence, presenceWith } from '../state/state.ts';
import type { KnownSymbol } from './symbol-table.ts';

/** Whether the run has declared a name, and where. */
export function presenceOf(run: Run, kind: SymbolKind, name: string): Presence | undefined {
  return presenceOfSymbol(run, run.machine.symbols.of(kind, name));
}

/** Whether a call without a backslash goes to its namespace's own function, and not to PHP's. */
export function shadowsBuiltin(run: Run, name: string, fallback: string | undefined): boolean {
  return fallback !== undefined && presenceOf(run, 'function', name) !== undefined;
}

export function presenceOfSymbol({ store }: Run, symbol: KnownSymbol): Presence | undefined {
  const own = store.get(symbol.cell);
  const home = own?.sure ? null : symbol.home;
  const brought = home ? broughtBy(store.get(home.cell), home.declared) : undefined;
  return brought?.sure ? brought : own ?? brought;
}

export function broughtBy(inclusion: Inclusion | undefined, source: Declared): Presence | undefined {
  return inclusion && presenceWith(inclusion.sure, inclusion.time, inclusion.isStandIn ? undefined : source);
}
