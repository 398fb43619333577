import { setImmediate } from 'node:timers/promises';
import { unpack } from '../host/packing.ts';
import { WorkerPool } from '../host/workers.ts';
import { type FlatFacts, unflatten } from '../php/packing/flat-facts.ts';
import { FactCache, type CachedFacts } from './fact-cache.ts';
import { factsOf, type FactStore, type Input, type Known } from './fact-store.ts';

export interface IndexOptions {
  roots: readonly string[];
  workers?: { script: string; count: number };
  cacheFolder?: string;
  log?: (message: string) => void;
}

interface Job {
  known: Known;
  input: Input;
}

/** Sizes count characters of source. */
const BATCH_SIZE = 96_000;
const WORTH_WORKERS = 1_000_000;
/** Parsing a larger file would keep this thread from answering for too long. */
const LARGE_FILE = 100_000;
/** Enough batches for a worker to stay busy while this thread parses. */
const BACKLOG = 3;
const SLICE_MS = 8;

/** One run that gives every file its facts: from the cache, from workers, or by parsing it here. */
export class Indexer {
  private pool?: WorkerPool<Input[], Uint8Array>;
  private hasTriedWorkers = false;
  private batch: Job[] = [];
  private readonly sent = new Set<Promise<void>>();
  private sliceStart = performance.now();
  private done = 0;
  private missedSize = 0;

  constructor(
    private readonly store: FactStore,
    private readonly files: readonly string[],
    private readonly options: IndexOptions,
    private readonly onProgress?: (done: number, total: number) => void,
    private readonly urgent?: () => Promise<unknown>,
  ) {}

  /** The cache serves a workspace's first run only. Later runs have few files left, and those have changed. */
  async run(isFirst: boolean): Promise<void> {
    const { cacheFolder, roots, log } = this.options;
    const cache = isFirst && cacheFolder !== undefined ? new FactCache(cacheFolder, roots, () => this.pause()) : undefined;
    const cached = await cache?.load().catch(() => undefined);
    try {
      for (const [position, file] of this.files.entries()) {
        await this.take(file, position, cached?.get(file));
        await this.pause();
      }
      await this.parseHere(this.batch.splice(0));
      await Promise.all(this.sent);
    } finally {
      await this.pool?.close();
    }
    this.onProgress?.(this.files.length, this.files.length);
    if (!cache || this.missedSize === 0) return;
    await cache.save(this.entries()).catch((error: unknown) => log?.(`The cache in ${cacheFolder} cannot be written: ${String(error)}`));
  }

  private async take(file: string, position: number, cached: CachedFacts | undefined): Promise<void> {
    if (cached) this.store.adopt(cached);
    const job = this.store.peek(file)?.facts ? undefined : this.store.open(file);
    const size = job?.input.text.length ?? 0;
    if (job && cached?.[1] === job.known.digest) job.known.facts ??= cached[2];
    if (!job || job.known.facts) {
      this.done++;
      return;
    }
    this.missedSize += size;
    this.considerWorkers(position);
    while (size > LARGE_FILE && this.sent.size > 0 && this.pool && this.pool.backlog >= BACKLOG * 3) await Promise.race(this.sent);
    if (!this.pool || this.pool.backlog >= (size > LARGE_FILE ? Infinity : BACKLOG)) return this.parseHere([job]);
    this.batch.push(job);
    if (this.batch.length >= 200 || this.batch.reduce((sum, { input }) => sum + input.text.length, 0) >= BATCH_SIZE) this.send(this.pool);
  }

  /** Starts them once the files so far promise enough work to repay their start. */
  private considerWorkers(position: number): void {
    const { workers, log } = this.options;
    const expected = (this.missedSize / Math.max(position + 1, 20)) * (this.files.length - position);
    if (this.hasTriedWorkers || !workers || workers.count < 1 || expected < WORTH_WORKERS) return;
    this.hasTriedWorkers = true;
    try {
      this.pool = new WorkerPool(workers.script, workers.count);
    } catch (error) {
      log?.(`Workers cannot be started, so all files are parsed in one thread: ${String(error)}`);
    }
  }

  private send(pool: WorkerPool<Input[], Uint8Array>): void {
    const jobs = this.batch.splice(0);
    const sent = pool.run(jobs.map(({ input }) => input)).then((packed) => {
      const results = unflatten(unpack(packed) as FlatFacts);
      for (const [index, { known }] of jobs.entries()) known.facts ??= results[index];
      this.done += jobs.length;
    }, (error: unknown) => {
      this.options.log?.(`A worker stopped, so its ${jobs.length} files are parsed in the main thread: ${String(error)}`);
      return this.parseHere(jobs);
    }).finally(() => this.sent.delete(sent));
    this.sent.add(sent);
  }

  private async parseHere(jobs: readonly Job[]): Promise<void> {
    for (const { known, input } of jobs) {
      known.facts ??= factsOf(input);
      this.done++;
      await this.pause();
    }
  }

  private async pause(): Promise<void> {
    if (performance.now() - this.sliceStart < SLICE_MS) return;
    this.onProgress?.(this.done, this.files.length);
    await setImmediate().then(this.urgent);
    this.sliceStart = performance.now();
  }

  private entries(): CachedFacts[] {
    return this.files.flatMap((file): CachedFacts[] => {
      const known = this.store.peek(file);
      return known?.facts ? [[file, known.digest, known.facts, known.encoding]] : [];
    });
  }
}
