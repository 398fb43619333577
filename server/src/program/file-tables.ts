import { append } from '../host/lists.ts';
import type { FileFacts, Reference } from '../php/facts.ts';
import { lowerCase, namesTried, shortName, symbolKey } from '../php/names.ts';
import { Prefixes } from './prefixes.ts';

/** Makes a table once for each file, on first use. A search for each fault would take quadratic time in a file with thousands. */
export function perFile<T extends object>(make: (facts: FileFacts) => T): (facts: FileFacts) => T {
  const tables = new WeakMap<FileFacts, T>();
  return (facts) => {
    let table = tables.get(facts);
    if (!table) tables.set(facts, (table = make(facts)));
    return table;
  };
}

/** The index of the innermost function around an offset; 0 for the top level. */
export function functionAt({ functions }: FileFacts, offset: number): number {
  return Math.max(0, functions.findLastIndex(({ start, end }) => start <= offset && offset < end));
}

const classesDeclaredIn = perFile(({ declarations }) => classKeys(declarations));

const classesUsedIn = perFile(({ references }) => classKeys(references));

const callsByName = perFile(({ references }) => {
  const calls = new Map<string, Reference[]>();
  for (const reference of references) if (reference.kind === 'function') for (const name of namesTried(reference)) append(calls, lowerCase(name), reference);
  return calls;
});

/** By name as written, the references that are no import. */
export const usesByName = perFile(({ references }) => {
  const uses = new Map<string, Reference[]>();
  for (const reference of references) if (reference.use !== 'import') append(uses, reference.name, reference);
  return uses;
});

/** Of the names that the file refers to, in lower case. */
export const usedPrefixes = perFile(({ references }) => new Prefixes(references.map(({ name }) => lowerCase(name))));

export const declaredPrefixes = perFile(({ declarations }) => new Prefixes(declarations.map(({ name }) => name)));

/** By kind, each imported name with its last part in lower case. */
export const importsOf = perFile(({ references }) => {
  const imports = { class: new Map<string, string>(), function: new Map<string, string>(), constant: new Map<string, string>() };
  for (const { kind, name, use } of references) if (use === 'import') imports[kind].set(name, lowerCase(shortName(name)));
  return imports;
});

const users = perFile(() => new WeakMap<FileFacts, boolean>());

export function usesClassOf(user: FileFacts, declarer: FileFacts): boolean {
  const known = users(declarer);
  const uses = known.get(user) ?? overlap(classesDeclaredIn(declarer), classesUsedIn(user));
  known.set(user, uses);
  return uses;
}

export function callsOf(facts: FileFacts, name: string): readonly Reference[] {
  return callsByName(facts).get(lowerCase(name)) ?? [];
}

function overlap(a: ReadonlySet<string>, b: ReadonlySet<string>): boolean {
  return a.size > b.size ? overlap(b, a) : [...a].some((key) => b.has(key));
}

function classKeys(named: readonly Pick<Reference, 'kind' | 'name'>[]): ReadonlySet<string> {
  return new Set(named.filter(({ kind }) => kind === 'class').map(({ name }) => symbolKey('class', name)));
}
