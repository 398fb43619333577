import type { SymbolKind } from '../facts.ts';
import { symbolKey } from '../names.ts';
import { ownString } from '../own-string.ts';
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
  /** The answer has no name where only a prefix fits. */
  find(name: string): { name?: string; group: Group } | null;
}

/** Prefixes are filed by their first characters, so that most names are ruled out by one lookup. */
const INITIALS = 3;
const MOST_ANSWERS = 30_000;

const GROUPS: readonly Group[] = names;
const tables = new Map<SymbolKind, Table>();

/** Built on first use: most runs never ask for a constant. */
export function tableOf(kind: SymbolKind): Table {
  let table = tables.get(kind);
  if (!table) tables.set(kind, table = build(kind));
  return table;
}

function build(kind: SymbolKind): Table {
  const exact = new Map<string, Entry>();
  const prefixes = new Map<string, { prefix: string; group: Group }[]>();
  for (const group of GROUPS) {
    for (const name of group[kind]?.join(' ').split(' ') ?? []) {
      if (name.endsWith('*')) {
        const prefix = symbolKey(kind, name.slice(0, -1));
        const initials = prefix.slice(0, INITIALS);
        prefixes.set(initials, [...prefixes.get(initials) ?? [], { prefix, group }]);
      } else {
        exact.set(kind === 'constant' ? symbolKey(kind, name) : name.toLowerCase(), { name, group });
      }
    }
  }
  const answers = new Map<string, ReturnType<Table['find']>>();
  const find: Table['find'] = (name) => {
    let answer = answers.get(name);
    if (answer !== undefined) return answer;
    const key = symbolKey(kind, name);
    answer = exact.get(key) ?? prefixes.get(key.slice(0, INITIALS))?.find(({ prefix }) => key.startsWith(prefix)) ?? null;
    if (answers.size >= MOST_ANSWERS) answers.clear();
    answers.set(ownString(name), answer);
    return answer;
  };
  return { exact, find };
}
