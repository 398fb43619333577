import type { Entry } from '../host/host.ts';
import { child } from '../host/paths.ts';
import type { Workspace } from '../workspace/workspace.ts';

/** Looks at no more folders than it takes to find so many PHP files. False may be wrong, since it knows one extension only. */
export function surelyHasMoreFilesThan(workspace: Workspace, count: number): boolean {
  let found = 0;
  return someFolder(workspace, (entries) => (found += entries.filter(isPlainPhp).length) > count);
}

/** Lists the own folders until one passes the test. */
export function someFolder(workspace: Workspace, test: (entries: readonly Entry[], folder: string) => boolean): boolean {
  const folders = [...workspace.roots];
  for (const folder of folders) {
    if (workspace.isPackageFile(folder)) continue;
    const entries = workspace.host.list(folder).filter(({ name, isLink }) => !isLink && !name.startsWith('.') && name !== 'node_modules');
    if (test(entries, folder)) return true;
    for (const { name, kind } of entries) if (kind === 'folder') folders.push(child(folder, name));
  }
  return false;
}

export function isPlainPhp({ name, kind }: Entry): boolean {
  return kind === 'file' && name.endsWith('.php');
}
