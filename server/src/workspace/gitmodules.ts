import { ancestors, child, dirname } from '../host/paths.ts';
import type { Workspace } from './workspace.ts';

const PATH = /^\s*path\s*=\s*(.+?)\/?\s*$/gm;

/** The folders of the git submodules that the folders above a path list. */
export function submodulesAbove(workspace: Workspace, path: string): string[] {
  return [...ancestors(dirname(path))].filter((folder) => workspace.contains(folder) && workspace.host.kind(child(folder, '.gitmodules')) === 'file')
    .flatMap((folder) => [...(workspace.text(child(folder, '.gitmodules')) ?? '').matchAll(PATH)].map(([, place = '']) => child(folder, place)));
}
