import { ancestors, basename, child, dirname, isWithin } from '../host/paths.ts';
import type { Attempt } from '../runtime/loader.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Gap } from './gaps.ts';

const PATH = /^\s*path\s*=\s*(.+?)\/?\s*$/gm;
/** A name's top namespace, its prefix, or its first word. */
const FIRST_WORD = /^[^\\_]+(?=[\\_])|^[A-Z]+[a-z\d]*/;

/**
 * A git submodule that is not checked out, and that a loader looks in for the class or that the class is named after.
 * @param isPlaced a rule says where the class belongs, so its name tells nothing more
 */
export function submoduleFor(workspace: Workspace, file: string, name: string, tried: readonly Attempt[], isPlaced: boolean): Gap | undefined {
  const word = isPlaced ? undefined : FIRST_WORD.exec(name)?.[0].toLowerCase();
  const folder = bareSubmodulesAbove(workspace, file).find((one) => basename(one).toLowerCase() === word || tried.some(({ path }) => isWithin(one, path)));
  return folder === undefined ? undefined : { reason: `the git submodule ${workspace.relative(folder)} is not checked out`, isNarrow: true };
}

function bareSubmodulesAbove(workspace: Workspace, file: string): string[] {
  const { host } = workspace;
  return [...ancestors(dirname(file))].filter((folder) => workspace.contains(folder) && host.kind(child(folder, '.gitmodules')) === 'file')
    .flatMap((folder) => [...(workspace.text(child(folder, '.gitmodules')) ?? '').matchAll(PATH)].map(([, path = '']) => child(folder, path)))
    .filter((folder) => workspace.contains(folder) && host.list(folder).length === 0);
}
