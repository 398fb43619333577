import { createHash } from 'node:crypto';
import { statSync, type Stats } from 'node:fs';
import { digestOf } from './digest.ts';
import { DiskHost } from './disk-host.ts';
import { type Entry, type Host, type ReadProblem, type Source, textOrNothing } from './host.ts';
import type { Target } from './listing-host.ts';
import { basename, child, dirname, toNative } from './paths.ts';
import { namesLike } from './spelling.ts';

/** All that was asked of the disk, less what the listings of the `folders` answer. */
export interface Recording {
  paths: string[];
  folders: string[];
  /** Those whose name was sought in any letter case. */
  spellings: string[];
  /** Of the answers to those three. */
  digest: string;
  /** Each with a digest of its content, and its stamp if that can be trusted. */
  files: [file: string, content: string, stamp: string | undefined][];
}

/** In milliseconds. A file system's clock may tick as slowly as this, so a second write within it can leave the same times. */
const COARSEST_TICK = 2_500;

/** The disk, for a run that never forgets. Whatever was worked out from it holds for as long as its recording does. */
export class RecordingHost extends DiskHost {
  private readonly files = new Map<string, Recording['files'][number]>();
  private readonly folders = new Set<string>();
  private readonly misses = new Set<string>();
  private readonly spellings = new Set<string>();
  private stamp: string | undefined;
  private last: ReadonlyMap<string, Recording['files'][number]> | undefined;

  /** Lets `recall` answer for the files that an earlier run has read. */
  resume({ files }: Recording): void {
    this.last = new Map(files.map((entry) => [entry[0], entry]));
  }

  recall(file: string): string | undefined {
    const entry = this.files.has(file) ? undefined : this.last?.get(file);
    if (entry?.[2] === undefined || entry[2] !== stampNow(file)) return undefined;
    this.files.set(file, entry);
    return entry[1];
  }

  recording(): Recording {
    // A listing does not tell where a link leads, nor what is in a folder that cannot be listed.
    const isListed = (path: string): boolean => this.folders.has(dirname(path)) && this.realPath(path) === path && this.list(dirname(path)).length > 0;
    const paths = [...this.pathsLookedUp().filter((path) => !isListed(path)), ...this.misses];
    const questions = { paths, folders: [...this.folders], spellings: [...this.spellings] };
    return { ...questions, digest: digestOfAnswers(this, questions), files: [...this.files.values()] };
  }

  override list(folder: string): readonly Entry[] {
    this.folders.add(folder);
    return super.list(folder);
  }

  /** A file is recorded by its whole content. */
  override head(path: string): string {
    return textOrNothing(this.read(path));
  }

  protected override noteMiss({ realPath }: Target, path: string): void {
    if (!this.folders.has(realPath)) this.misses.add(path);
  }

  /** A spelling is sought in each folder from the root down, and what else comes and goes in those is of no account. */
  protected override namesLike(folder: string, name: string): readonly string[] {
    if (!this.folders.has(folder)) this.spellings.add(child(folder, name));
    return super.namesLike(folder, name);
  }

  protected override noteOpened(stats: Stats): void {
    this.stamp = Math.max(stats.ctimeMs, stats.mtimeMs) < Date.now() - COARSEST_TICK ? stampOf(stats) : undefined;
  }

  protected override readFile(realPath: string): Source | ReadProblem {
    this.stamp = undefined;
    const source = super.readFile(realPath);
    const stamp = 'text' in source ? this.stamp : undefined;
    const earlier = this.files.get(realPath);
    if (stamp !== undefined && stamp === earlier?.[2]) return source;
    if (!earlier) this.files.set(realPath, [realPath, digestOf(source), stamp]);
    else if (earlier[1] !== digestOf(source)) this.files.set(realPath, [realPath, 'changed during the run', undefined]);
    return source;
  }
}

/** The files whose content is no longer the same. Undefined if there are more than so many, or if anything has come or gone. */
export function filesChangedSince(recording: Recording, host: DiskHost, most: number): string[] | undefined {
  if (digestOfAnswers(host, recording) !== recording.digest) return undefined;
  const changed: string[] = [];
  for (const [file, content, stamp] of recording.files) {
    const isSame = (stamp !== undefined && stamp === stampNow(file)) || content === digestOf(host.read(file));
    if (!isSame && changed.push(file) > most) return undefined;
  }
  return changed;
}

/** Tools set a file's time of modification back, but every write moves the time of its change of status. */
function stampOf({ size, mtimeMs, ctimeMs, ino }: Stats): string {
  return `${size} ${mtimeMs} ${ctimeMs} ${ino}`;
}

function stampNow(file: string): string | undefined {
  try {
    return stampOf(statSync(toNative(file)));
  } catch {
    return undefined;
  }
}

function digestOfAnswers(host: Host, { paths, folders, spellings }: Pick<Recording, 'paths' | 'folders' | 'spellings'>): string {
  const targets = paths.map((path) => (host.realPath(path) === path ? host.kind(path) : [host.kind(path), host.realPath(path)]));
  const listings = folders.map((folder) => host.list(folder).map(({ name, kind, isLink }) => `${name}/${kind}${isLink ? '@' : ''}`).join('/'));
  const names = spellings.map((path) => namesLike(host.list(dirname(path)), basename(path)));
  return createHash('sha1').update(JSON.stringify([targets, listings, names])).digest('base64');
}
