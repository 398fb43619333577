import { basename, isWithin } from '../host/paths.ts';
import type { Attempt } from '../runtime/loader.ts';
import { submodulesAbove } from '../workspace/gitmodules.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Gap } from './gaps.ts';

/** A name's top namespace, its prefix, or its first word. */
const FIRST_WORD = /^[^\\_]+(?=[\\_])|^[A-Z]+[a-z\d]*/;

/**
 * A git submodule that is not checked out, and that a loader looks in for the class or that the class is named after.
 * @param isPlaced a rule says where the class belongs, so its name tells nothing more
 */
export function submoduleFor(workspace: Workspace, file: string, name: string, tried: readonly Attempt[], isPlaced: boolean): Gap | undefined {
  const word = isPlaced ? undefined : FIRST_WORD.exec(name)?.[0].toLowerCase();
  const folder = absentSubmodules(workspace, file).find((one) => basename(one).toLowerCase() === word || tried.some(({ path }) => isWithin(one, path)));
  return folder === undefined ? undefined : { reason: `the git submodule ${workspace.relative(folder)} is not checked out`, isNarrow: true };
}

export function isInAbsentSubmodule(workspace: Workspace, path: string): boolean {
  return workspace.contains(path) && absentSubmodules(workspace, path).some((folder) => isWithin(folder, path));
}

function absentSubmodules(workspace: Workspace, near: string): string[] {
  return submodulesAbove(workspace, near).filter((one) => workspace.contains(one) && workspace.host.list(one).length === 0);
}
