import type { SymbolKind } from '../facts.ts';
import { symbolKey } from '../names.ts';
import names from './names.json';

export interface Builtin {
  name: string;
  extension: string;
  since: number;
  until: number;
  always: boolean;
  byPrefix: boolean;
}

const tables = new Map<SymbolKind, Map<string, Builtin>>();

export function tableOf(kind: SymbolKind): Map<string, Builtin> {
  let table = tables.get(kind);
  if (table) return table;
  table = new Map();
  for (const { extension, since, until, always, ...lists } of names) {
    for (const name of lists[kind]) table.set(symbolKey(kind, name), { name, extension, since, until, always, byPrefix: false });
  }
  tables.set(kind, table);
  return table;
}
