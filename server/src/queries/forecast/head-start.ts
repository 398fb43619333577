import { isWithin } from '../../host/paths.ts';
import { WorkerPool } from '../../host/workers.ts';
import { claimed, type SearchJob, type SearchResult } from './text-searcher.ts';
import type { TextSigns } from './text-signs.ts';

/** In milliseconds. A workspace that was closed at once never asks. */
const LONGEST_LIFE = 30_000;
const MOST_CHANGED = 100;

export interface Ahead {
  searched: ReadonlyMap<string, TextSigns>;
  /** Those of them that match the pattern. */
  naming: readonly string[];
}

/**
 * A worker that searches the files on disk for a `Skim` while the server is still starting. It only saves time: whatever it has not
 * searched, or has searched in an older state, the skim searches itself.
 */
export class HeadStart {
  private readonly pool: WorkerPool<SearchJob, SearchResult>;
  private readonly next = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  private readonly changed = new Set<string>();
  private files: readonly string[] = [];
  private search: Promise<SearchResult | undefined> | undefined;

  /** The thread starts at once, which takes about as long as the listing that it needs. */
  constructor(script: string) {
    this.pool = new WorkerPool(script, 1);
    setTimeout(() => this.end(), LONGEST_LIFE).unref();
  }

  begin(files: readonly string[]): void {
    this.files = files;
    this.search = this.ask({ files, next: this.next });
  }

  /** These files or folders are no longer as on disk, or as they were. */
  noteChanged(paths: readonly string[]): void {
    for (const path of paths) this.changed.add(path);
    if (this.changed.size > MOST_CHANGED) this.end();
  }

  /** The files that the worker has not come to. It leaves alone each one that is taken from here. */
  *unclaimed(): Generator<string> {
    for (const [, file] of claimed(this.files, this.next)) yield file;
  }

  /** Undefined if the worker has failed, or was ended. */
  async finish(pattern: RegExp): Promise<Ahead | undefined> {
    const [first, second] = await Promise.all([this.search, this.ask({ pattern })]);
    const hasEnded = !this.search;
    this.end();
    if (hasEnded || !first || !second || !('searched' in first) || !('matching' in second)) return undefined;
    const outdated = new Set(this.files.filter((file) => this.hasChanged(file)));
    const fileAt = (index: number): string => this.files[index] as string;
    return {
      searched: new Map([...first.searched].map(([index, found]) => [fileAt(index), found] as const).filter(([file]) => !outdated.has(file))),
      naming: second.matching.map(fileAt).filter((file) => !outdated.has(file)),
    };
  }

  end(): void {
    this.search = undefined;
    void this.pool.close();
  }

  private hasChanged(file: string): boolean {
    for (const path of this.changed) if (isWithin(path, file)) return true;
    return false;
  }

  private ask(job: SearchJob): Promise<SearchResult | undefined> {
    return this.pool.run(job).catch(() => undefined);
  }
}
