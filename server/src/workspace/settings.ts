import schema from '../../settings.schema.json';
import { isWithin } from '../host/paths.ts';
import type { VersionRange } from '../php/builtins/versions.ts';
import type { Scalar } from '../php/load-program.ts';
import { lowerCase } from '../php/names.ts';
import { matchesGlob } from './globs.ts';

/** server/settings.schema.json describes each of them. */
export interface Settings {
  rules: ReadonlyMap<string, RuleLevel>;
  /** Absolute paths or globs. */
  entryPoints: string[];
  /** Absolute paths or globs. */
  exclude: string[];
  /** Absolute. */
  includePaths: string[];
  /** Absolute. */
  documentRoot?: string;
  constants: ReadonlyMap<string, Scalar>;
  phpVersion?: VersionRange;
  /** In lower case, without the dot. */
  fileExtensions: string[];
  shortOpenTag: boolean;
  externalSymbols: string[];
}

export type RuleLevel = 'error' | 'warning' | 'info' | 'hint' | 'off';

export const DEFAULT_SETTINGS: Settings = {
  rules: new Map(),
  entryPoints: [],
  exclude: [],
  includePaths: [],
  constants: new Map(),
  fileExtensions: schema.properties.fileExtensions.default,
  shortOpenTag: schema.properties.shortOpenTag.default,
  externalSymbols: [],
};

/** `rules` and `constants` are overridden key by key, and every other setting whole. */
export function overlay(below: Settings, above: Partial<Settings>): Settings {
  return {
    ...below,
    ...above,
    rules: new Map([...below.rules, ...above.rules ?? []]),
    constants: new Map([...below.constants, ...above.constants ?? []]),
  };
}

export function isNamedEntryPoint(settings: Settings, file: string): boolean {
  return settings.entryPoints.some((pattern) => matchesGlob(pattern, file));
}

/** A pattern that matches a folder excludes all that is in it. */
export function isExcluded(settings: Settings, file: string): boolean {
  return settings.exclude.some((pattern) => isWithin(pattern, file) || matchesGlob(pattern, file) || matchesGlob(`${pattern}/**/*`, file));
}

export function isExternalSymbol(settings: Settings, name: string): boolean {
  return settings.externalSymbols.some((symbol) => {
    const given = lowerCase(symbol);
    return /[\\_*]$/.test(given) ? lowerCase(name).startsWith(given.replace(/\*$/, '')) : lowerCase(name) === given;
  });
}
