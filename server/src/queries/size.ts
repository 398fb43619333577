import { child } from '../host/paths.ts';
import type { Workspace } from '../workspace/workspace.ts';

/** Looks at no more folders than it takes to find so many PHP files. False may be wrong, since it knows one extension only. */
export function surelyHasMoreFilesThan(workspace: Workspace, count: number): boolean {
  const folders = [...workspace.roots];
  let found = 0;
  for (const folder of folders) {
    if (workspace.isPackageFile(folder)) continue;
    for (const { name, kind, isLink } of workspace.host.list(folder)) {
      if (isLink || name.startsWith('.') || name === 'node_modules') continue;
      if (kind === 'folder') folders.push(child(folder, name));
      else if (name.endsWith('.php') && ++found > count) return true;
    }
  }
  return false;
}
