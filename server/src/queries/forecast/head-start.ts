import { isWithin } from '../../host/paths.ts';
import { WorkerPool } from '../../host/workers.ts';
import { type Batch, claimed, type SearchJob, type SearchResult } from './text-searcher.ts';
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
  private readonly changed = new Set<string>();
  private readonly given = new Set<string>();
  private batches: { batch: Batch; answer: Promise<SearchResult | undefined> }[] = [];
  private hasEnded = false;

  constructor(script: string) {
    this.pool = new WorkerPool(script, 1);
    setTimeout(() => this.end(), LONGEST_LIFE).unref();
  }

  /** It searches those that it has not been given before. */
  give(all: readonly string[]): void {
    const files = this.hasEnded ? [] : all.filter((file) => this.given.size < this.given.add(file).size);
    const batch = { files, next: new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)) };
    if (files.length > 0) this.batches.push({ batch, answer: this.ask(batch) });
  }

  /** These files or folders are no longer as on disk, or as they were. */
  noteChanged(paths: readonly string[]): void {
    for (const path of paths) this.changed.add(path);
    if (this.changed.size > MOST_CHANGED) this.end();
  }

  /** The files that the worker has not come to. It leaves alone each one that is taken from here. */
  *unclaimed(): Generator<string> {
    for (const { batch } of this.batches) yield* claimed(batch);
  }

  /** Undefined if the worker has failed, or was ended. */
  async finish(pattern: RegExp): Promise<Ahead | undefined> {
    const [last, ...answers] = await Promise.all([this.ask({ pattern }), ...this.batches.map(({ answer }) => answer)]);
    const { hasEnded } = this;
    this.end();
    if (hasEnded || !last || !('matching' in last)) return undefined;
    const searched = new Map(answers.flatMap((answer) => (answer && 'searched' in answer ? [...answer.searched] : [])).filter(([file]) => !this.hasChanged(file)));
    return { searched, naming: last.matching.filter((file) => searched.has(file)) };
  }

  end(): void {
    this.hasEnded = true;
    this.batches = [];
    this.given.clear();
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
