import type { SymbolKind } from '../facts.ts';
import { lowerCase, symbolKey } from '../names.ts';
import parameters from './parameters.json';
import { tableOf } from './table.ts';
import type { Builtin } from './table.ts';
import type { VersionRange } from './versions.ts';

export type { Builtin } from './table.ts';
export { formatVersion, NEWEST_PHP, OLDEST_PHP, PHP_VERSIONS } from './versions.ts';
export type { VersionRange } from './versions.ts';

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
  const found = tableOf(kind).get(symbolKey(kind, name));
  return found && found.since <= range.highest && found.until >= range.lowest ? found : undefined;
}

export function builtinNames(kind: SymbolKind, range: VersionRange): string[] {
  return [...tableOf(kind).values()].filter((b) => b.since <= range.highest && b.until >= range.lowest).map((b) => b.name);
}

export function referenceParameters(functionName: string): ReferenceParameters | undefined {
  return REFERENCES.get(lowerCase(functionName));
}

export function callbackParameters(functionName: string): readonly number[] | undefined {
  return CALLBACKS.get(lowerCase(functionName));
}
