import type { Node } from 'jsonc-parser';
import type { Encoding, ReadProblem, Source } from '../host/host.ts';
import { dirname, resolve } from '../host/paths.ts';
import { readAutoloadSections, type AutoloadEntry, type Flaw } from './autoload-section.ts';
import { propertiesOf, propertyOf, readJson, spanOf, valueOf, type JsonFault, type JsonFile } from './json-file.ts';
import { locate, type Location } from './location.ts';

/** A composer.json, as it was meant even where Composer would refuse it. */
export interface Manifest {
  file: string;
  name?: string;
  type?: string;
  /** By lower-case package name. */
  require: ReadonlyMap<string, Requirement>;
  requireDev: ReadonlyMap<string, Requirement>;
  /** The lower-case names that it replaces or provides. */
  standsFor: readonly string[];
  /** With those that `extra` lists as optional, for the application that it extends. */
  suggest: ReadonlySet<string>;
  /** Absolute. */
  vendorDir: string;
  /** Absolute. */
  bin: readonly string[];
  extra: unknown;
  targetDir?: string;
  config: { optimize: boolean; authoritative: boolean; useIncludePath: boolean; prepend: boolean };
  /** The version of PHP that `config.platform` has Composer pick packages for. */
  platformPhp?: string;
  autoload: readonly AutoloadEntry[];
  flaws: readonly Flaw[];
  fault?: JsonFault;
  encoding: Encoding;
  tree?: Node;
}

export interface Requirement {
  constraint: string;
  /** Of the package's name. */
  location: Location;
}

export function readManifest(file: string, source: Source | ReadProblem): Manifest {
  const { tree, fault } = readObject(source);
  const folder = dirname(file);
  const config = propertyOf(tree, 'config')?.value;
  const { entries, flaws } = readAutoloadSections(tree);
  const requirements = (key: string): Map<string, Requirement> => new Map(propertiesOf(propertyOf(tree, key)?.value).map((property) => (
    [property.name.toLowerCase(), { constraint: String(property.value.value), location: locate(file, spanOf(property.key)) }])));
  const authoritative = valueOf(config, 'classmap-authoritative') === true;
  return {
    file,
    name: stringOf(tree, 'name')?.toLowerCase(),
    type: stringOf(tree, 'type'),
    require: requirements('require'),
    requireDev: requirements('require-dev'),
    standsFor: [...requirements('replace').keys(), ...requirements('provide').keys()],
    suggest: new Set([...requirements('suggest').keys(), ...optionalPackagesIn(propertyOf(tree, 'extra')?.value)]),
    vendorDir: resolve(folder, stringOf(config, 'vendor-dir')?.replaceAll('\\', '/') || 'vendor'),
    bin: [valueOf(tree, 'bin')].flat().filter((path) => typeof path === 'string').map((path) => resolve(folder, path)),
    extra: valueOf(tree, 'extra'),
    targetDir: stringOf(tree, 'target-dir'),
    config: {
      optimize: authoritative || valueOf(config, 'optimize-autoloader') === true,
      authoritative,
      useIncludePath: valueOf(config, 'use-include-path') === true,
      prepend: valueOf(config, 'prepend-autoloader') !== false,
    },
    platformPhp: stringOf(propertyOf(config, 'platform')?.value, 'php'),
    autoload: entries,
    flaws,
    fault,
    encoding: 'text' in source ? source.encoding : 'utf8',
    tree,
  };
}

/** The first of these top-level keys that the manifest has, else its start. */
export function locateKey({ file, tree }: Manifest, ...names: string[]): Location {
  const key = names.map((name) => propertyOf(tree, name)?.key).find((node) => node !== undefined);
  return locate(file, key ? spanOf(key) : { start: tree?.offset ?? 0, end: tree ? tree.offset + 1 : 0 });
}

function readObject(source: Source | ReadProblem): JsonFile {
  if ('problem' in source) return { fault: { start: 0, end: 0, cause: `the file ${source.problem}` } };
  const json = readJson(source.text);
  return json.fault || json.tree?.type === 'object' ? json : { fault: { start: 0, end: 1, cause: 'it must hold an object' } };
}

/** As `"extra": {"forum-extension": {"optional-dependencies": ["forum/tags"]}}`. */
function optionalPackagesIn(extra: Node | undefined): string[] {
  return [extra, ...propertiesOf(extra).map(({ value }) => value)].flatMap(propertiesOf).filter(({ name }) => /^optional/i.test(name))
    .flatMap(({ value }) => value.children ?? []).flatMap(({ type, value }) => (type === 'string' ? String(value).toLowerCase() : []));
}

function stringOf(node: Node | undefined, name: string): string | undefined {
  const value = valueOf(node, name);
  return typeof value === 'string' ? value : undefined;
}
