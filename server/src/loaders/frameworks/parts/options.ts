import { resolve } from '../../../host/paths.ts';
import { workingFolders } from '../../../runtime/loading/include-path.ts';
import type { Run } from '../../../runtime/run.ts';
import { is, optionsOf, type Value } from '../../../runtime/values/value.ts';

/** The known entries of an array, or of each array that the value may be. */
export function pairsOf(value: Value | undefined): [key: string, value: Value][] {
  return optionsOf(value ?? null).flatMap((option) => (is(option, 'array') ? [...option.entries] : [])).map(([key, entry]) => [String(key), entry]);
}

export function optionOf(options: Value | undefined, key: string): Value | undefined {
  return pairsOf(options).findLast(([name]) => name === key)?.[1];
}

/** The string that the value is, or is likely to be. */
export function stringOf(value: Value | undefined): string | undefined {
  return optionsOf(value ?? null).find((option) => typeof option === 'string');
}

export function pathOf(run: Run, value: Value | undefined): string | undefined {
  const path = stringOf(value);
  return path === undefined ? undefined : resolve(workingFolders(run).folders[0] ?? run.project.root, path);
}

/** The entries whose value is a known path. */
export function pathsByKey(run: Run, value: Value | undefined): [key: string, path: string][] {
  return pairsOf(value).flatMap(([key, entry]): [string, string][] => {
    const path = pathOf(run, entry);
    return path === undefined ? [] : [[key, path]];
  });
}
