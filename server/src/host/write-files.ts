import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { encode } from './encoding.ts';
import type { Host, Source } from './host.ts';
import { ancestors, child, dirname, join, relative, toNative } from './paths.ts';

/** Applied in this order. All paths are real paths. */
export interface FileChanges {
  rewrites: { file: string; before: Source; after: Source }[];
  creations: { file: string; text: string }[];
  /** Files or folders. */
  moves: { from: string; to: string }[];
}

export class WriteRefused extends Error {
  /** `problem` completes "The file …". */
  constructor(readonly file: string, readonly problem: string) {
    super(`${file} ${problem}`);
  }
}

type Undo = () => void;

/** Makes all the changes, or throws `WriteRefused` and leaves the disk as it was. */
export function writeFiles({ rewrites, creations, moves }: FileChanges): void {
  const undos: Undo[] = [];
  const attempt = (file: string, step: () => void): void => {
    try {
      step();
    } catch (error) {
      const refusal = error instanceof WriteRefused ? error : new WriteRefused(file, `cannot be written (${describe(error)})`);
      if (rollBack(undos)) throw refusal;
      throw new WriteRefused(refusal.file, `${refusal.problem}, and the earlier changes could not all be undone`);
    }
  };
  for (const { file, before, after } of rewrites) attempt(file, () => rewrite(file, before, after, undos));
  for (const { file, text } of creations) attempt(file, () => create(file, text, undos));
  for (const { from, to } of moves) attempt(from, () => move(from, to, undos));
}

/** The real path that a file has, or will have once it is written. */
export function eventualRealPath(host: Host, path: string): string {
  for (const above of ancestors(path)) {
    const real = host.realPath(above);
    if (real !== undefined) return join(real, relative(above, path));
  }
  return path;
}

function rewrite(file: string, before: Source, after: Source, undos: Undo[]): void {
  const stats = fs.lstatSync(toNative(file), { throwIfNoEntry: false });
  const bytes = encode(before);
  if (!stats?.isFile() || !fs.readFileSync(toNative(file)).equals(bytes)) throw new WriteRefused(file, 'has changed since it was read');
  // Renaming would replace a read-only file without complaint.
  if ((stats.mode & 0o222) === 0) throw new WriteRefused(file, 'is read-only');
  fs.accessSync(toNative(file), fs.constants.W_OK);
  replace(file, encode(after), stats);
  undos.push(() => replace(file, bytes, stats));
}

function replace(file: string, bytes: Uint8Array, { mode, uid, gid }: fs.Stats): void {
  const temporary = toNative(beside(file));
  try {
    fs.writeFileSync(temporary, bytes, { flag: 'wx', mode: 0o600, flush: true });
    // Only root may give a file away, but an owner may choose among their own groups.
    if (!succeeds(() => fs.chownSync(temporary, uid, gid))) succeeds(() => fs.chownSync(temporary, -1, gid));
    fs.chmodSync(temporary, mode);
    fs.renameSync(temporary, toNative(file));
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

function create(file: string, text: string, undos: Undo[]): void {
  makeFolder(dirname(file), undos);
  const temporary = beside(file);
  undos.push(() => exists(temporary) && fs.rmSync(toNative(temporary)));
  fs.writeFileSync(toNative(temporary), encode({ text, encoding: 'utf8' }), { flag: 'wx', flush: true });
  rename(temporary, file, undos);
}

function move(from: string, to: string, undos: Undo[]): void {
  // Where names ignore letter case, the new name exists until the old one is gone.
  const isRespelled = from.toLowerCase() === to.toLowerCase();
  const source = isRespelled ? beside(from) : from;
  if (isRespelled) rename(from, source, undos);
  makeFolder(dirname(to), undos);
  rename(source, to, undos);
}

function rename(from: string, to: string, undos: Undo[]): void {
  if (exists(to)) throw new WriteRefused(to, 'exists already');
  fs.renameSync(toNative(from), toNative(to));
  undos.push(() => fs.renameSync(toNative(to), toNative(from)));
}

function makeFolder(folder: string, undos: Undo[]): void {
  for (const missing of [...ancestors(folder)].filter((path) => !exists(path)).reverse()) {
    fs.mkdirSync(toNative(missing));
    undos.push(() => fs.rmdirSync(toNative(missing)));
  }
}

/** A link that leads nowhere exists too. */
function exists(path: string): boolean {
  return succeeds(() => fs.lstatSync(toNative(path)));
}

function beside(path: string): string {
  return child(dirname(path), `.loadstone-${randomUUID()}`);
}

function rollBack(undos: readonly Undo[]): boolean {
  return undos.toReversed().map(succeeds).every(Boolean);
}

function succeeds(action: () => unknown): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}

function describe(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return code === 'EACCES' || code === 'EPERM' ? 'permission denied' : code ?? message;
}
