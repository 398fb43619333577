import type { SymbolKind } from '../facts.ts';
import { symbolKey } from '../names.ts';
import parameters from './parameters.json';
import { tableOf } from './table.ts';
import type { Group } from './table.ts';
import type { VersionRange } from './versions.ts';

export { ALL_VERSIONS, formatVersion, NEWEST_PHP, OLDEST_PHP, PHP_VERSIONS } from './versions.ts';
export type { VersionRange } from './versions.ts';

export interface Builtin {
  /** As PHP spells it; as it was asked for if `byPrefix`. */
  name: string;
  extension: string;
  since: number;
  /** The last version that has it. */
  until: number;
  /** No build can lack it, on any operating system or SAPI, in those versions of the range that have it. */
  always: boolean;
  /** Only its beginning is known to belong to an extension, so it may not exist at all. */
  byPrefix: boolean;
}

export interface ReferenceParameters {
  positions: readonly number[];
  names: readonly string[];
  /** Every argument from this position on is passed by reference. */
  variadicFrom?: number;
}

const REFERENCES = new Map<string, ReferenceParameters>(Object.entries(parameters.references));
const CALLBACKS = new Map<string, readonly number[]>(Object.entries(parameters.callbacks));

/** What PHP or an extension declares under a fully qualified name, in any version of the range. */
export function builtin(kind: SymbolKind, name: string, range: VersionRange): Builtin | undefined {
  const entry = tableOf(kind).find(name);
  const group = entry?.group;
  if (!group || !overlaps(group, range)) return undefined;
  const { extension, since, until, alwaysSince } = group;
  const always = alwaysSince !== undefined && alwaysSince <= Math.max(since, range.lowest);
  return { name: entry.name ?? name, extension, since, until, always, byPrefix: entry.name === undefined };
}

/** The names that are known in full, as PHP spells them. */
export function builtinNames(kind: SymbolKind, range: VersionRange): string[] {
  return [...tableOf(kind).exact.values()].filter(({ group }) => overlaps(group, range)).map(({ name }) => name);
}

export function referenceParameters(functionName: string): ReferenceParameters | undefined {
  return REFERENCES.get(symbolKey('function', functionName));
}

export function callbackParameters(functionName: string): readonly number[] | undefined {
  return CALLBACKS.get(symbolKey('function', functionName));
}

function overlaps(group: Group, range: VersionRange): boolean {
  return group.since <= range.highest && group.until >= range.lowest;
}
