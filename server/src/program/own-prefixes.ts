import { remembered } from '../host/lazy.ts';
import { spread } from '../loaders/class-samples.ts';
import { lowerCase } from '../php/names.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Judged } from './judged.ts';
import { NOBODYS_CLASS } from './loader-binder.ts';

/** A shorter one, such as `WP_` or `WC_`, is likely to be shared with the host. */
const PREFIX = /^(?:[^\\]+\\|[^_]{4,}_)/;

const byPrefix = new WeakMap<readonly string[], Map<string, readonly string[]>>();

/** Whether one of the code's own loaders keeps to this name's prefix and looks for it in the workspace, so that no host supplies it. */
export function isUnderOwnPrefix(program: Judged, file: string, name: string): boolean {
  const { workspace, survey: { loaders } } = program;
  const prefix = PREFIX.exec(name)?.[0];
  return prefix !== undefined && loaders.of(file).some((loader) => {
    if (loader.composer || loader.isDoubtful || loader.find(name).tried.length === 0 || loader.find(`${NOBODYS_CLASS}\\${name}`).tried.length > 0) return false;
    if (loader.isCallback && classesUnder(workspace, prefix).some((other) => loaders.finds(loader, other))) return true;
    return prefix.endsWith('\\')
      && loader.namingRules({ className: name }).some((rule) => rule.pathFor(name) !== undefined && workspace.isOwn(rule.folder) && workspace.host.kind(rule.folder) === 'folder');
  }) && !isOfAbsentPackage(program, file, name);
}

function classesUnder(workspace: Workspace, prefix: string): readonly string[] {
  const all = workspace.declaredNames('class');
  return remembered(remembered(byPrefix, all, () => new Map()), prefix, () => spread(all.filter((other) => other.startsWith(prefix))));
}

/**
 * A package that is not installed may have a namespace under the prefix: one that composer.lock records, `Kit\Test` for kit/test, or
 * `Shop\Vendor\Monolog` where a tool such as PHP-Scoper moves all packages below one. The workspace then has no class there.
 */
function isOfAbsentPackage({ workspace, composers }: Judged, file: string, name: string): boolean {
  const [top, maker, part] = /^([^\\]+)\\([^\\]+)\\/.exec(name) ?? [];
  const isNamedSo = (missing: string): boolean => [maker, part].every((word) => word !== undefined && missing.includes(lowerCase(word)));
  const namespaces = composers.loading(file).flatMap((composer) => [
    ...top !== undefined && composer.missingPackages().some(isNamedSo) ? [top] : [],
    ...composer.awaitedPrefixes().flatMap((prefix) => {
      const cut = prefix === '' ? -1 : `\\${name}`.indexOf(`\\${prefix}`);
      return cut < 0 ? [] : cut === 0 ? prefix : name.slice(0, cut);
    }),
  ]);
  return namespaces.some((namespace) => !workspace.declaredNames('class').some((own) => own.startsWith(namespace)));
}
