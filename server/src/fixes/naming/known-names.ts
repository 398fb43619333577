import { remembered } from '../../host/lazy.ts';
import type { ComposerProject } from '../../loaders/composer/composers.ts';
import { isPackagedClass, presumedClasses } from '../../loaders/composer/packaged-classes.ts';
import { builtinNames } from '../../php/builtins/builtins.ts';
import type { SymbolKind } from '../../php/facts.ts';
import { lowerCase, namespaceOf, qualify, shortName } from '../../php/names.ts';
import type { Program } from '../../program/program.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { isSlipAway } from '../text/slips.ts';

/** Looked up by lower-case keys. */
export interface KnownNames {
  withShortName(name: string): string[];
  /** Those of the namespace whose short name is a slip away. */
  near(namespace: string, short: string): string[];
}

/** Thousands of findings may be about one name, and each key stroke brings another. */
const MOST_ANSWERS = 500;

/** By what the names come from, which outlives a key stroke. */
const indexes = new WeakMap<object, Partial<Record<SymbolKind, KnownNames>>>();

/** What the workspace, the packages of a file's project, and PHP declare. */
export function knownNames({ workspace, composers }: Program, file: string, kind: SymbolKind): KnownNames {
  const indexOf = (source: object, list: () => readonly string[]): KnownNames => {
    const ofSource = indexes.get(source) ?? {};
    indexes.set(source, ofSource);
    return (ofSource[kind] ??= index(list()));
  };
  const own = workspace.declaredNames(kind);
  const { phpVersions } = workspace.projectOf(file);
  const parts = [
    indexOf(own, () => own),
    indexOf(phpVersions, () => builtinNames(kind, phpVersions)),
    ...composers.loading(file).map((composer) => {
      const packaged = indexOf(composer, () => packagedNames(workspace, composer, kind));
      return kind === 'class' ? narrowed(packaged, (name) => isPackagedClass(workspace, composer, name)) : packaged;
    }),
  ];
  const gather = (ask: (part: KnownNames) => string[]): string[] => [...new Set(parts.flatMap(ask))].sort();
  return {
    withShortName: (name) => gather((part) => part.withShortName(name)),
    near: (namespace, short) => gather((part) => part.near(namespace, short)),
  };
}

function packagedNames(workspace: Workspace, composer: ComposerProject, kind: SymbolKind): string[] {
  if (composer.packages().length === 0 && !composer.isDumped) return [];
  if (kind === 'class') return [...new Set(presumedClasses(workspace, composer))];
  return composer.files().flatMap(({ path }) => (workspace.isOwn(path) ? [] : workspace.outline(path).declarations))
    .filter((one) => one.kind === kind).map(({ name }) => name);
}

function narrowed(names: KnownNames, holds: (name: string) => boolean): KnownNames {
  return { withShortName: (name) => names.withShortName(name).filter(holds), near: (namespace, short) => names.near(namespace, short).filter(holds) };
}

function index(names: readonly string[]): KnownNames {
  const inNamespace = groupedBy(names, namespaceOf);
  const answers = new Map<string, string[]>();
  const near = (namespace: string, short: string): string[] => {
    if (answers.size >= MOST_ANSWERS) answers.clear();
    return remembered(answers, qualify(namespace, short), () => inNamespace(namespace).filter((name) => isSlipAway(short, lowerCase(shortName(name)))));
  };
  return { withShortName: groupedBy(names, shortName), near };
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
