import { spread } from '../loaders/class-samples.ts';
import type { Judged } from './judged.ts';
import { NOBODYS_CLASS } from './loader-binder.ts';

/** A shorter one, such as `WP_` or `WC_`, is likely to be shared with the host. */
const PREFIX = /^(?:[^\\]+\\|[^_]{4,}_)/;

/** Whether one of the code's own loaders keeps to this name's prefix and looks for it in the workspace, so that no host supplies it. */
export function isUnderOwnPrefix({ workspace, survey: { loaders } }: Judged, file: string, name: string): boolean {
  const prefix = PREFIX.exec(name)?.[0];
  return prefix !== undefined && loaders.of(file).some((loader) => {
    if (loader.composer || loader.isDoubtful || loader.find(name).tried.length === 0 || loader.find(`${NOBODYS_CLASS}\\${name}`).tried.length > 0) return false;
    if (loader.isCallback && spread(workspace.declaredNames('class').filter((other) => other.startsWith(prefix))).some((other) => loaders.finds(loader, other))) return true;
    return prefix.endsWith('\\')
      && loader.namingRules({ className: name }).some((rule) => rule.pathFor(name) !== undefined && workspace.isOwn(rule.folder) && workspace.host.kind(rule.folder) === 'folder');
  });
}
