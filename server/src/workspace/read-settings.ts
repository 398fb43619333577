import { closest, distance } from 'fastest-levenshtein';
import schema from '../../settings.schema.json';
import { isWithin, join, resolve } from '../host/paths.ts';
import type { Scalar } from '../php/load-program.ts';
import { countWildcards, MOST_WILDCARDS } from './globs.ts';
import { isRecord } from './json-file.ts';
import { versionsAllowedBy } from './php-versions.ts';
import type { RuleLevel, Settings } from './settings.ts';

export interface SettingsSource {
  value: unknown;
  /** Where relative paths start. */
  folder: string;
  /** For messages: the file, and what precedes each key in it. */
  label: string;
  keyPrefix: string;
}

type Complain = (problem: string, subKey?: string) => undefined;
type Reader<Value> = (value: unknown, complain: Complain, folder: string) => Value | undefined;

const CODES = schema.properties.rules.propertyNames.enum;
const LEVELS = schema.properties.rules.additionalProperties.enum;

const READERS: { [Key in keyof Settings]-?: Reader<Settings[Key]> } = {
  rules: (value, complain) => entries(value, complain, (code, level): level is RuleLevel => {
    if (!CODES.includes(code)) return complain(`is no diagnostic's code${suggestion(code, CODES)}`, code) ?? false;
    return LEVELS.some((known) => known === level) || (complain(`must be one of ${LEVELS.join(', ')}`, code) ?? false);
  }),
  constants: (value, complain) => entries(value, complain, (name, constant): constant is Scalar => (
    constant === null || typeof constant !== 'object' || (complain('must be a string, a number, true, false or null', name) ?? false))),
  entryPoints: patterns,
  exclude: patterns,
  includePaths: (value, complain, folder) => strings(value, complain)?.map((path) => absolute(folder, path)),
  documentRoot: (value, complain, folder) => (typeof value === 'string' ? absolute(folder, value) : complain('must be a path')),
  phpVersion: (value, complain) => (typeof value === 'string' ? versionsAllowedBy(value) : undefined)
    ?? complain('must be a string with a version, as "8.2", or a range, as "^7.4 || ^8.0"'),
  fileExtensions: (value, complain) => {
    const extensions = strings(value, complain)?.map((extension) => extension.replace(/^\*?\./, '').toLowerCase());
    return extensions?.length ? extensions : undefined;
  },
  shortOpenTag: (value, complain) => (typeof value === 'boolean' ? value : complain('must be true or false')),
  externalSymbols: (value, complain) => strings(value, complain)?.map((symbol) => symbol.replace(/^\\/, '')),
};

/** The settings that one source gives. A wrong one is left out, and adds one message to `problems`. */
export function readSettings({ value, folder, label, keyPrefix }: SettingsSource, problems: string[]): Partial<Settings> {
  if (!isRecord(value)) {
    // PHP writes an empty object as `[]`.
    const isEmpty = value === undefined || value === null || (Array.isArray(value) && value.length === 0);
    if (!isEmpty) problems.push(`${label}: ${keyPrefix === '' ? 'the settings' : `"${keyPrefix.slice(0, -1)}"`} must be an object.`);
    return {};
  }
  const settings: Partial<Settings> = {};
  for (const [key, given] of Object.entries(value)) {
    const complain: Complain = (problem, subKey) => {
      problems.push(`${label}: "${keyPrefix}${key}${subKey === undefined ? '' : `.${subKey}`}" ${problem}.`);
      return undefined;
    };
    // An editor sends null or an empty string for a setting that is not set.
    if (key === '$schema' || given === undefined || given === null || given === '') continue;
    const read = isSetting(key) ? READERS[key](given, complain, folder) : complain(`is no setting${suggestion(key, Object.keys(READERS))}`);
    if (read !== undefined) Object.assign(settings, { [key]: read });
  }
  return settings;
}

function isSetting(key: string): key is keyof Settings {
  return Object.hasOwn(READERS, key);
}

function entries<Value>(
  value: unknown, complain: Complain, accepts: (key: string, value: unknown) => value is Value,
): Map<string, Value> | undefined {
  if (!isRecord(value)) return Array.isArray(value) && value.length === 0 ? undefined : complain('must be an object');
  return new Map(Object.entries(value).flatMap(([key, item]) => (accepts(key, item) ? [[key, item] as const] : [])));
}

function strings(value: unknown, complain: Complain): string[] | undefined {
  const isList = Array.isArray(value) && value.every((item): item is string => typeof item === 'string' && item !== '' && item.length < 4096);
  return isList ? value : complain('must be a list of strings, none of them empty');
}

/** A leading slash anchors a pattern at the folder, as in .gitignore, unless the pattern spells that folder out. */
function patterns(value: unknown, complain: Complain, folder: string): string[] | undefined {
  const list = strings(value, complain);
  if (list?.some((pattern) => countWildcards(pattern) > MOST_WILDCARDS)) return complain(`has a pattern with more than ${MOST_WILDCARDS} wildcards`);
  return list?.map((pattern) => (
    pattern.startsWith('/') && !isWithin(folder, pattern) ? join(folder, pattern) : absolute(folder, pattern)));
}

function absolute(folder: string, path: string): string {
  return resolve(folder, path.replaceAll('\\', '/'));
}

function suggestion(name: string, known: string[]): string {
  const nearest = closest(name, known);
  return distance(name, nearest) <= 3 ? `; the nearest is "${nearest}"` : '';
}
