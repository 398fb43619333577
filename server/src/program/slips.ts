import { distance } from 'fastest-levenshtein';
import { append } from '../host/lists.ts';
import type { SymbolKind } from '../php/facts.ts';
import { lowerCase, namespaceOf, shortName } from '../php/names.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { declaredPrefixes, importsOf } from './file-tables.ts';
import type { Users } from './users.ts';

const SEVERAL = 3;
/** Shorter names are one letter apart by chance. */
const SHORTEST = 6;
/** Names that differ in their first letters are two makers'. */
const INITIALS = 4;

interface Index {
  /** Lower-case names, by their namespace and initials. */
  byStem: Map<string, string[]>;
  namespaces: Set<string>;
  shortNames: Set<string>;
}

const indexes = new WeakMap<readonly string[], Index>();

/** Whether it is one of the workspace's names but for a letter, as declared or as the file imports it. */
export function isMisspelling(workspace: Workspace, file: string, kind: SymbolKind, name: string): boolean {
  if (shortName(name).length < SHORTEST) return false;
  const wanted = lowerCase(name);
  if (indexOf(workspace, kind).byStem.get(stemOf(wanted))?.some((declared) => isNear(declared, wanted))) return true;
  // A slip in an imported name falls back to the file's own namespace.
  const { namespaces } = workspace.facts(file);
  const imports = importsOf(workspace.facts(file))[kind];
  const isLocal = namespaceOf(name) === '' || namespaces.some((own) => own.name === namespaceOf(name));
  return isLocal && !imports.has(name)
    && [...imports].some(([imported, short]) => isNear(short, shortName(wanted)) && workspace.declarationsOf(kind, imported).length > 0);
}

/** Several files that agree on a name have not each made the same slip. */
export function isLoneMisspelling({ workspace, users }: { workspace: Workspace; users: Users }, file: string, kind: SymbolKind, name: string): boolean {
  return isMisspelling(workspace, file, kind, name) && users.naming(kind, name, SEVERAL).length < SEVERAL;
}

/** Whether it lies in one of the workspace's namespaces, and the workspace has it in another. */
export function lacksImport(workspace: Workspace, kind: SymbolKind, name: string): boolean {
  const { namespaces, shortNames } = indexOf(workspace, kind);
  return namespaceOf(name) !== '' && namespaces.has(namespaceOf(name)) && shortNames.has(shortName(name));
}

export function hasNamespace(workspace: Workspace, namespace: string): boolean {
  return indexOf(workspace, 'class').namespaces.has(namespace);
}

/** A class whose namespace, prefix or first letters are not the file's own. */
export function isOfAnotherMaker(workspace: Workspace, file: string, name: string): boolean {
  const maker = /^[^\\]+\\[^\\]+\\[^\\]+(?=\\)|^[^\\]+(?=\\)|^[^_]+_[^_]+/.exec(name)?.[0] ?? name.slice(0, INITIALS);
  return !declaredPrefixes(workspace.facts(file)).has(maker);
}

/** Names that differ in a number are two versions. */
function isNear(a: string, b: string): boolean {
  return Math.abs(a.length - b.length) <= 1 && distance(a, b) === 1 && a.replace(/\d/g, '') !== b.replace(/\d/g, '');
}

function stemOf(name: string): string {
  return name.slice(0, name.lastIndexOf('\\') + 1 + INITIALS);
}

function indexOf(workspace: Workspace, kind: SymbolKind): Index {
  const names = workspace.declaredNames(kind);
  let index = indexes.get(names);
  if (!index) {
    indexes.set(names, (index = { byStem: new Map(), namespaces: new Set(names.map(namespaceOf)), shortNames: new Set(names.map(shortName)) }));
    for (const name of names.map(lowerCase)) append(index.byStem, stemOf(name), name);
  }
  return index;
}
