import type { Host } from '../host/host.ts';
import { basename, child, dirname, join, resolve } from '../host/paths.ts';
import { isRecord, parseJson } from './json-file.ts';

/** What vendor/composer/installed.json records. */
export interface Installed {
  packages: readonly Package[];
  /** False after `composer install --no-dev`; Composer 1 does not tell. */
  withDev?: boolean;
  /** Why the file tells nothing; completes "installed.json …". */
  problem?: string;
}

export interface Package {
  name: string;
  version: string;
  /** The real path, where it exists. It ends in any `target-dir`. */
  folder: string;
  dev: boolean;
  extra: unknown;
  type?: string;
  targetDir?: string;
  /** It comes from a `path` repository, so its source may be the workspace's own. */
  isPath: boolean;
  /** Lower-case names. */
  requires: readonly string[];
  /** The lower-case names that it replaces or provides. */
  standsFor: readonly string[];
  /** Its `autoload` and `include-path`, unchecked. */
  rules: Record<string, unknown>;
}

/** Reads Composer 1's bare list and Composer 2's object. Undefined when there is no such file. */
export function readInstalled(host: Host, vendorDir: string): Installed | undefined {
  const file = join(vendorDir, 'composer/installed.json');
  if (!host.kind(file)) return undefined;
  const source = host.read(file);
  if ('problem' in source) return { packages: [], problem: source.problem };
  const json = parseJson(source.text);
  if (json === undefined) return { packages: [], problem: 'is not valid JSON' };
  const { packages, dev, 'dev-package-names': devNames } = isRecord(json) ? json : { packages: json };
  if (!Array.isArray(packages)) return { packages: [], problem: 'has no list of packages' };
  const devPackages = new Set(Array.isArray(devNames) ? devNames.map((name) => String(name).toLowerCase()) : []);
  return {
    packages: packages.filter(isRecord).flatMap((record) => packageOf(host, vendorDir, record, devPackages) ?? []),
    withDev: typeof dev === 'boolean' ? dev : undefined,
  };
}

function packageOf(host: Host, vendorDir: string, record: Record<string, unknown>, devPackages: Set<string>): Package | undefined {
  const text = (key: string): string | undefined => (typeof record[key] === 'string' ? record[key] : undefined);
  const names = (key: string): string[] => (isRecord(record[key]) ? Object.keys(record[key]).map((name) => name.toLowerCase()) : []);
  const written = text('name');
  if (written === undefined) return undefined;
  const name = written.toLowerCase();
  const usualPath = `../${written}/${text('target-dir') ?? ''}`;
  const installPath = resolve(join(vendorDir, 'composer'), text('install-path')?.replaceAll('\\', '/') ?? usualPath);
  const folder = host.realPath(installPath) ?? installPath;
  const isLink = folder !== installPath && folder !== child(host.realPath(dirname(installPath)) ?? '', basename(installPath));
  return {
    name,
    version: text('version') ?? '',
    folder,
    dev: devPackages.has(name),
    extra: record.extra,
    type: text('type'),
    targetDir: text('target-dir'),
    isPath: isLink || (isRecord(record.dist) && record.dist.type === 'path'),
    requires: names('require'),
    standsFor: [...names('replace'), ...names('provide')],
    rules: { autoload: record.autoload, 'include-path': record['include-path'] },
  };
}
