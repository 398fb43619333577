import type { Host, ReadProblem, Source } from '../host/host.ts';
import { basename, dirname, isWithin, join, relative } from '../host/paths.ts';

export const OUT_OF_SIGHT: ReadProblem = { problem: 'lies outside the workspace' };

/** The workspace's folders and single files. */
export class Roots {
  /** For each root, itself or the file's folder. */
  readonly folders: readonly string[];

  constructor(private readonly host: Host, readonly paths: readonly string[]) {
    this.folders = paths.map((root) => (host.kind(root) === 'file' ? dirname(root) : root));
  }

  contains(path: string): boolean {
    return this.paths.some((root) => isWithin(root, path));
  }

  /** Reads one of a project's own files, unless it is a link that leads out. */
  read(file: string): Source | ReadProblem {
    const leadsOut = this.folderOf(file) !== undefined && this.folderOf(this.host.realPath(file) ?? file) === undefined;
    return leadsOut ? OUT_OF_SIGHT : this.host.read(file);
  }

  /** The outermost of `folders` that holds the path. */
  folderOf(path: string): string | undefined {
    let found: string | undefined;
    for (const folder of this.folders) if (isWithin(folder, path) && folder.length < (found?.length ?? Infinity)) found = folder;
    return found;
  }

  /** With several folders, the path starts with its folder's name. A path outside them stays absolute. */
  relative(path: string): string {
    const folder = this.folderOf(path);
    if (folder === undefined) return path;
    const isAlone = this.folders.every((other) => isWithin(folder, other));
    return join(isAlone ? '' : basename(folder), relative(folder, path));
  }
}
