import { closeSync, constants, fstatSync, lstatSync, openSync, readdirSync, readSync, realpathSync, statSync } from 'node:fs';
import type { Dirent, Stats } from 'node:fs';
import { decode } from './encoding.ts';
import { type EntryKind, HEAD_LENGTH, type ReadProblem, type Source, textOrNothing } from './host.ts';
import { ListingHost, type StoredKind, type Target } from './listing-host.ts';
import { fromNative, toNative } from './paths.ts';
import { SIZE_LIMIT, TOO_LARGE } from './size-limit.ts';

/** The files on this computer. */
export class DiskHost extends ListingHost {
  /** A file without an extension may be a large program. Half a character at the cut does no harm, and UTF-16 takes twice the bytes. */
  override head(path: string): string {
    const file = this.kind(path) === 'file' ? this.realPath(path) : undefined;
    return file === undefined ? '' : textOrNothing(readFromDisk(file, { most: 2 * HEAD_LENGTH + 2 }));
  }

  protected readFolder(realFolder: string): Map<string, StoredKind> | undefined {
    const entries = orUndefined(() => readdirSync(toNative(realFolder), { withFileTypes: true }));
    return entries && new Map(entries.map((entry) => [entry.name, storedKindOf(entry)]));
  }

  protected probe(path: string): StoredKind | undefined {
    return orUndefined(() => storedKindOf(lstatSync(toNative(path))));
  }

  protected follow(link: string): Target | undefined {
    const native = toNative(link);
    // The portable `realpath` keeps a mapped drive's letter, which is how an editor names its files.
    const resolve = /~\d/.test(link) ? realpathSync.native : realpathSync;
    return orUndefined(() => ({ kind: kindOf(statSync(native)), realPath: fromNative(resolve(native)) }));
  }

  protected readFile(realPath: string): Source | ReadProblem {
    return readFromDisk(realPath, { onOpened: this.noteOpened?.bind(this) });
  }

  protected noteOpened?(stats: Stats): void;

  /** Where the file system ignores letter case, a file that was only respelled still answers to its old name. */
  protected override isStillFile(path: string): boolean {
    if (!super.isStillFile(path)) return false;
    return process.platform === 'linux' || orUndefined(() => fromNative(realpathSync.native(toNative(path)))) === path;
  }

  /** Windows has short names, such as `PROGRA~1`. */
  protected override isAlias(name: string): boolean {
    return process.platform === 'win32' && /~\d/.test(name);
  }
}

export function readFromDisk(realPath: string, { onOpened, most = SIZE_LIMIT }: { onOpened?: (stats: Stats) => void; most?: number } = {}): Source | ReadProblem {
  let descriptor: number | undefined;
  try {
    // Opening a pipe waits for a writer, and the file may have become one since its folder was listed.
    descriptor = openSync(toNative(realPath), constants.O_RDONLY | constants.O_NONBLOCK);
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) return { problem: 'is not a regular file' };
    if (stats.size > SIZE_LIMIT) return TOO_LARGE;
    onOpened?.(stats);
    return decode(readBytes(descriptor, Math.min(stats.size, most)));
  } catch (error) {
    return { problem: describe(error as NodeJS.ErrnoException, realPath) };
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Serves all but the largest files, which saves a buffer for each. */
const scratch = Buffer.allocUnsafeSlow(1 << 19);

/** Good until the next call. It stops at the size, since the files of /proc claim to be empty and some of them never end. */
function readBytes(descriptor: number, size: number): Uint8Array {
  const bytes = size > scratch.length ? Buffer.allocUnsafeSlow(size) : scratch;
  let length = 0;
  for (let count = 1; count > 0 && length < size; length += count) count = readSync(descriptor, bytes, length, size - length, null);
  return bytes.subarray(0, length);
}

function storedKindOf(entry: Dirent | Stats): StoredKind {
  return entry.isSymbolicLink() ? 'link' : kindOf(entry);
}

function kindOf(entry: Dirent | Stats): EntryKind {
  if (entry.isFile()) return 'file';
  return entry.isDirectory() ? 'folder' : 'other';
}

function describe({ code, message }: NodeJS.ErrnoException, path: string): string {
  if (code === 'ENOENT' && path.includes('\ufffd')) return 'has a name that is not UTF-8';
  if (code === 'ENOENT' || code === 'ENOTDIR') return 'does not exist';
  return `cannot be read (${code === 'EACCES' || code === 'EPERM' ? 'permission denied' : code ?? message})`;
}

function orUndefined<T>(ask: () => T): T | undefined {
  try {
    return ask();
  } catch {
    return undefined;
  }
}
