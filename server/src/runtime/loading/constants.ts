import { PHP_VERSIONS } from '../../php/builtins/builtins.ts';
import type { Run } from '../run.ts';
import { oneOf } from '../values/choice.ts';
import { UNKNOWN, type Value } from '../values/value.ts';
import { guessConstant } from './elsewhere.ts';
import { useReference } from './symbols.ts';

/** As on Linux, the strictest place where the code may run. */
const VALUES = new Map<string, Value>(Object.entries({
  DIRECTORY_SEPARATOR: '/', PATH_SEPARATOR: ':', PHP_EOL: '\n',
  PATHINFO_DIRNAME: 1, PATHINFO_BASENAME: 2, PATHINFO_EXTENSION: 4, PATHINFO_FILENAME: 8,
  GLOB_MARK: 2, GLOB_NOSORT: 4, GLOB_BRACE: 1024, GLOB_ONLYDIR: 8192,
  SORT_REGULAR: 0, SORT_STRING: 2, SORT_NATURAL: 6, SCANDIR_SORT_ASCENDING: 0, SCANDIR_SORT_DESCENDING: 1, STR_PAD_LEFT: 0, STR_PAD_RIGHT: 1,
  PREG_GREP_INVERT: 1, PREG_SPLIT_NO_EMPTY: 1, PREG_SPLIT_DELIM_CAPTURE: 2,
  CASE_LOWER: 0, CASE_UPPER: 1, EXTR_OVERWRITE: 0, EXTR_SKIP: 1, EXTR_REFS: 256, INPUT_POST: 0, INPUT_GET: 1, INPUT_COOKIE: 2,
}));

export function readConstant(run: Run, index: number): Value {
  const reference = run.frame.facts.references[index];
  if (!reference) return UNKNOWN;
  const name = reference.fallback ?? reference.name;
  const { constants } = run.project.settings;
  const configured = constants.get(constants.has(reference.name) ? reference.name : name);
  if (configured !== undefined) return configured;
  const presence = useReference(run, index);
  if (presence) return presence.value === undefined ? UNKNOWN : presence.value;
  if (run.machine.symbols.of('constant', name).builtinIn(run.project.phpVersions)) return builtinValue(run, name);
  const isNamespaced = run.workspace.declarationsOf('constant', reference.name).length > 0;
  return guessConstant(run, isNamespaced ? reference.name : name);
}

export function builtinValue(run: Run, name: string): Value {
  if (!name.includes('_VERSION')) return VALUES.get(name) ?? UNKNOWN;
  const { lowest, highest } = run.project.phpVersions;
  const versions = PHP_VERSIONS.filter((version) => version >= lowest && version <= highest);
  const dotted = (version: number, patch: number): string => `${Math.floor(version / 100)}.${version % 100}.${patch}`;
  switch (name) {
    case 'PHP_VERSION_ID': return oneOf([...versions.map((version) => version * 100), highest * 100 + 99]);
    case 'PHP_MAJOR_VERSION': return oneOf(versions.map((version) => Math.floor(version / 100)));
    case 'PHP_VERSION': return oneOf([...versions.map((version) => dotted(version, 0)), dotted(highest, 99)]);
    default: return UNKNOWN;
  }
}
