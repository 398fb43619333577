import { BUILD } from '../host/build-id.ts';
import { CacheStore } from '../host/cache-store.ts';
import { packBriefly, unpack } from '../host/packing.ts';
import { compactFacts } from '../php/compact-facts.ts';
import type { FileFacts } from '../php/facts.ts';

export type CachedFacts = [file: string, digest: string, facts: FileFacts];

const CHUNK_FILES = 64;

/** One workspace's facts between runs, each with the digest of the text that it came from. `pause` lets other work run. */
export class FactCache {
  private readonly store: CacheStore;
  private readonly name: string;

  constructor(folder: string, roots: readonly string[], private readonly pause: () => Promise<void>) {
    this.store = new CacheStore(folder);
    this.name = JSON.stringify([BUILD, roots]);
  }

  async load(): Promise<Map<string, CachedFacts>> {
    const cached = new Map<string, CachedFacts>();
    for (const chunk of this.store.load(this.name)) {
      for (const [file, digest, facts] of unpack(chunk) as CachedFacts[]) cached.set(file, [file, digest, compactFacts(facts)]);
      await this.pause();
    }
    return cached;
  }

  async save(entries: readonly CachedFacts[]): Promise<void> {
    const steps = this.store.saving(this.name, chunksOf(entries));
    while (!steps.next().done) await this.pause();
  }
}

function* chunksOf(entries: readonly CachedFacts[]): Generator<Uint8Array> {
  for (let start = 0; start < entries.length; start += CHUNK_FILES) yield packBriefly(entries.slice(start, start + CHUNK_FILES));
}
