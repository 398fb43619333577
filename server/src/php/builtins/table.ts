import type { SymbolKind } from '../facts.ts';
import { symbolKey } from '../names.ts';
import names from './names.json';

/** Names that share an extension and versions. A line holds several names; one that ends in `*` is a prefix. */
export interface Group extends Partial<Record<SymbolKind, string[]>> {
  extension: string;
  since: number;
  until: number;
  /** From this version on, every build that is new enough for these names has them. */
  alwaysSince?: number;
}

export interface Entry {
  name: string;
  group: Group;
}

export interface Table {
  exact: Map<string, Entry>;
  /** By the first `INITIALS` characters of the prefix, so that most names are ruled out by one lookup. */
  prefixes: Map<string, { prefix: string; group: Group }[]>;
}

export const INITIALS = 3;

const GROUPS: readonly Group[] = names;
const tables = new Map<SymbolKind, Table>();

/** Built on first use: most runs never ask for a constant. */
export function tableOf(kind: SymbolKind): Table {
  let table = tables.get(kind);
  if (!table) tables.set(kind, table = build(kind));
  return table;
}

function build(kind: SymbolKind): Table {
  const { exact, prefixes }: Table = { exact: new Map(), prefixes: new Map() };
  for (const group of GROUPS) {
    for (const name of group[kind]?.join(' ').split(' ') ?? []) {
      if (name.endsWith('*')) {
        const prefix = symbolKey(kind, name.slice(0, -1));
        const initials = prefix.slice(0, INITIALS);
        prefixes.set(initials, [...prefixes.get(initials) ?? [], { prefix, group }]);
      } else {
        exact.set(symbolKey(kind, name), { name, group });
      }
    }
  }
  return { exact, prefixes };
}
