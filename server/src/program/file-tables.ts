import type { FileFacts, Reference } from '../php/facts.ts';
import { lowerCase, namesTried, symbolKey } from '../php/names.ts';
import { append } from './include-graph.ts';

/** Makes a table once for each file, on first use. A search for each fault would take quadratic time in a file with thousands. */
export function perFile<T extends object>(make: (facts: FileFacts) => T): (facts: FileFacts) => T {
  const tables = new WeakMap<FileFacts, T>();
  return (facts) => {
    let table = tables.get(facts);
    if (!table) tables.set(facts, (table = make(facts)));
    return table;
  };
}

export const classesDeclaredIn = perFile(({ declarations }) => classKeys(declarations));

export const classesUsedIn = perFile(({ references }) => classKeys(references));

const callsByName = perFile(({ references }) => {
  const calls = new Map<string, Reference[]>();
  for (const reference of references) if (reference.kind === 'function') for (const name of namesTried(reference)) append(calls, lowerCase(name), reference);
  return calls;
});

export function callsOf(facts: FileFacts, name: string): readonly Reference[] {
  return callsByName(facts).get(lowerCase(name)) ?? [];
}

function classKeys(named: readonly Pick<Reference, 'kind' | 'name'>[]): ReadonlySet<string> {
  return new Set(named.filter(({ kind }) => kind === 'class').map(({ name }) => symbolKey('class', name)));
}
