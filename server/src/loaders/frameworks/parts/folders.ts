import { child, isWithin, join, relative } from '../../../host/paths.ts';
import type { Workspace } from '../../../workspace/workspace.ts';

export function hasFile({ host }: Workspace, folder: string, path: string): boolean {
  return host.kind(join(folder, path)) === 'file';
}

export function hasFolder({ host }: Workspace, folder: string, path: string): boolean {
  return host.kind(join(folder, path)) === 'folder';
}

export function subfolders({ host }: Workspace, folder: string): string[] {
  return host.kind(folder) === 'folder' ? host.list(folder).filter(({ kind }) => kind === 'folder').map(({ name }) => child(folder, name)) : [];
}

export function filesEndingIn({ host }: Workspace, folder: string, ending: string): string[] {
  return host.list(folder).filter(({ kind, name }) => kind === 'file' && name.endsWith(ending)).map(({ name }) => child(folder, name));
}

/** Whether the file is below the folder, and its path from there fits the pattern. */
export function isAt(folder: string, pattern: RegExp, file: string): boolean {
  return isWithin(folder, file) && pattern.test(relative(folder, file));
}
