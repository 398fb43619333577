import type { Host } from '../../host/host.ts';
import { child } from '../../host/paths.ts';
import { isRecord, parseJson } from '../../workspace/json-file.ts';

/** The PSR prefixes that the folder's composer.lock records for the wanted packages, which it names in lower case. */
export function lockedPrefixes(host: Host, folder: string, isWanted: (name: string) => boolean): string[] {
  const file = child(folder, 'composer.lock');
  const source = host.kind(file) === 'file' ? host.read(file) : undefined;
  const lock = source && 'text' in source ? parseJson(source.text) : undefined;
  const packages = isRecord(lock) ? [lock.packages, lock['packages-dev']].flat().filter(isRecord) : [];
  return packages.flatMap(({ name, autoload }) => (typeof name === 'string' && isRecord(autoload) && isWanted(name.toLowerCase())
    ? [autoload['psr-4'], autoload['psr-0']].filter(isRecord).flatMap((rules) => Object.keys(rules))
    : []));
}
