import { child, isWithin, relative } from '../host/paths.ts';
import type { Attempt, NamingRule } from '../runtime/loader.ts';
import type { Location } from '../workspace/location.ts';
import type { Workspace } from '../workspace/workspace.ts';

export type Standard = 'psr-4' | 'psr-0';

export interface PsrOptions {
  prefix: string;
  /** A real path. */
  folder: string;
  label: string;
  source?: Location;
}

const IDENTIFIER = /^[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*$/;

export function psr4Rule(options: PsrOptions): NamingRule {
  return namingRule('psr-4', options, (segments) => [options.prefix + segments.join('\\')]);
}

export function psr0Rule(options: PsrOptions): NamingRule {
  return namingRule('psr-0', options, (segments, declared) => {
    // Any number of the last segments may be joined by underscores. The declared name's style is tried first.
    const underscores = declared.slice(declared.lastIndexOf('\\') + 1).split('_').length - 1;
    const isUnderscored = !declared.includes('\\') && (underscores > 0 || !options.prefix.includes('\\'));
    const preferred = isUnderscored ? 0 : Math.max(segments.length - 1 - underscores, 0);
    return [preferred, ...[...segments.keys()].reverse()].map((cut) => [...segments.slice(0, cut), segments.slice(cut).join('_')].join('\\'));
  });
}

/** Where a rule looks for a name, below its folder and without the extension. Undefined if the name is not under the prefix. */
export function stemFor(standard: Standard, prefix: string, name: string): string | undefined {
  if (!name.startsWith(prefix)) return undefined;
  if (standard === 'psr-4') return name.slice(prefix.length).replaceAll('\\', '/');
  const cut = name.lastIndexOf('\\') + 1;
  // The file system reads the `A//B` of `A__B` as `A/B`.
  return (name.slice(0, cut).replaceAll('\\', '/') + name.slice(cut).replaceAll('_', '/')).replace(/\/{2,}/g, '/').replace(/^\//, '');
}

/** "PSR-4 Shop\ → src/" */
export function psrLabel(workspace: Workspace, standard: Standard, prefix: string, folder: string): string {
  return `${standard.toUpperCase()} ${prefix === '' ? '""' : prefix} → ${workspace.relative(folder)}/`;
}

/** Looks for a file at one path. */
export function attempt(workspace: Workspace, label: string, path: string, source?: Location): Attempt {
  const { host } = workspace;
  const spelled = host.spelledOnDisk(path);
  const outcome = spelled === undefined || host.kind(spelled) !== 'file' ? 'missing' : spelled === path ? 'found' : 'other-case';
  return source ? { loader: label, path, outcome, source } : { loader: label, path, outcome };
}

function namingRule(standard: Standard, options: PsrOptions, spell: (segments: string[], declared: string) => string[]): NamingRule {
  const { prefix, folder, label, source } = options;
  const pathFor = (name: string): string | undefined => {
    const stem = stemFor(standard, prefix, name);
    return stem === undefined ? undefined : child(folder, `${stem}.php`);
  };
  const nameFor = (file: string, declared: string): string | undefined => {
    if (!isWithin(folder, file) || !file.endsWith('.php')) return undefined;
    return spell(relative(folder, file).slice(0, -'.php'.length).split('/'), declared)
      .find((name) => pathFor(name) === file && name.split('\\').every((segment) => IDENTIFIER.test(segment)));
  };
  return { label, folder, source, nameFor, pathFor };
}
