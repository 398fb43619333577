import { BUILD } from '../host/build-id.ts';
import { CacheStore } from '../host/cache-store.ts';
import { pack, unpack } from '../host/packing.ts';
import type { FileFacts } from '../php/facts.ts';

export type CachedFacts = [file: string, digest: string, facts: FileFacts];

const CHUNK_FILES = 200;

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
      for (const entry of unpack(chunk) as CachedFacts[]) cached.set(entry[0], entry);
      await this.pause();
    }
    return cached;
  }

  async save(entries: readonly CachedFacts[]): Promise<void> {
    const chunks: Uint8Array[] = [];
    for (let start = 0; start < entries.length; start += CHUNK_FILES) {
      chunks.push(pack(entries.slice(start, start + CHUNK_FILES)));
      await this.pause();
    }
    this.store.save(this.name, chunks);
  }
}
