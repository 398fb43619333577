import { builtinNames } from '../../php/builtins/builtins.ts';
import type { SymbolKind } from '../../php/facts.ts';
import { lowerCase, namespaceOf, shortName } from '../../php/names.ts';
import type { Program } from '../../program/program.ts';

/** Looked up by lower-case keys. */
export interface KnownNames {
  withShortName(name: string): string[];
  inNamespace(namespace: string): string[];
}

/** A project may have thousands of unresolved names, and each asks for candidates. */
const CACHE = new WeakMap<Program, Map<string, KnownNames>>();

/** What the workspace, the packages of a file's project, and PHP declare. */
export function knownNames(program: Program, file: string, kind: SymbolKind): KnownNames {
  const cached = CACHE.get(program) ?? new Map<string, KnownNames>();
  const key = `${kind} ${program.workspace.projectOf(file).root}`;
  const known = cached.get(key) ?? collect(program, file, kind);
  CACHE.set(program, cached.set(key, known));
  return known;
}

function collect({ workspace, composers }: Program, file: string, kind: SymbolKind): KnownNames {
  const packaged = composers.loading(file).flatMap((project) => (kind === 'class'
    ? [...project.classmap().keys()]
    : project.files().flatMap(({ path }) => workspace.outline(path).declarations)
      .filter((one) => one.kind === kind).map(({ name }) => name)));
  const builtins = builtinNames(kind, workspace.projectOf(file).phpVersions);
  const names = [...new Set([...workspace.declaredNames(kind), ...packaged, ...builtins])].sort();
  return { withShortName: groupedBy(names, shortName), inNamespace: groupedBy(names, namespaceOf) };
}

function groupedBy(names: readonly string[], partOf: (name: string) => string): (key: string) => string[] {
  const groups = new Map<string, string[]>();
  for (const name of names) {
    const key = lowerCase(partOf(name));
    const group = groups.get(key);
    if (group) group.push(name);
    else groups.set(key, [name]);
  }
  return (key) => groups.get(key) ?? [];
}
