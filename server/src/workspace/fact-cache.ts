import { BUILD } from '../host/build-id.ts';
import { CacheStore } from '../host/cache-store.ts';
import type { Encoding } from '../host/host.ts';
import { packBriefly, unpack } from '../host/packing.ts';
import type { FileFacts } from '../php/facts.ts';
import { type FlatFacts, flatten, unflatten } from '../php/packing/flat-facts.ts';

export type CachedFacts = [file: string, digest: string, facts: FileFacts, encoding: Encoding | undefined];

type Chunk = [heads: [file: string, digest: string, encoding: Encoding | undefined][], facts: FlatFacts];

const CHUNK_FILES = 64;

/**
 * One workspace's facts between runs, each with the digest of the text that it came from. The first chunk tells which
 * files are in each of the others. `pause` lets other work run.
 */
export class FactCache {
  private readonly store: CacheStore;
  private readonly name: string;
  /** By what they hold, so that those without a change need not be packed again. */
  private readonly loaded = new Map<string, Uint8Array>();

  constructor(folder: string, roots: readonly string[], private readonly pause: () => Promise<void> = async () => undefined) {
    this.store = new CacheStore(folder);
    this.name = JSON.stringify([BUILD, roots]);
  }

  /** @param wanted at least these files, where not all are needed */
  async load(wanted?: readonly string[]): Promise<Map<string, CachedFacts>> {
    const cached = new Map<string, CachedFacts>();
    const [directory, ...chunks] = this.store.load(this.name);
    const holdings = directory && wanted ? unpack(directory) as string[][] : [];
    for (const [index, chunk] of chunks.entries()) {
      if (wanted && !wanted.some((file) => holdings[index]?.includes(file))) continue;
      const [heads, flat] = unpack(chunk) as Chunk;
      const facts = unflatten(flat);
      const entries = heads.map(([file, digest, encoding], place): CachedFacts => [file, digest, facts[place] as FileFacts, encoding]);
      for (const entry of entries) cached.set(entry[0], entry);
      this.loaded.set(keyOf(entries), chunk);
      await this.pause();
    }
    return cached;
  }

  async save(entries: readonly CachedFacts[]): Promise<void> {
    const steps = this.store.saving(this.name, this.chunksOf(entries));
    while (!steps.next().done) await this.pause();
  }

  private *chunksOf(entries: readonly CachedFacts[]): Generator<Uint8Array> {
    const parts = Array.from({ length: Math.ceil(entries.length / CHUNK_FILES) }, (_, index) => entries.slice(index * CHUNK_FILES, (index + 1) * CHUNK_FILES));
    yield packBriefly(parts.map((part) => part.map(([file]) => file)));
    for (const part of parts) yield this.loaded.get(keyOf(part)) ?? packBriefly(chunkOf(part));
  }
}

function chunkOf(entries: readonly CachedFacts[]): Chunk {
  return [entries.map(([file, digest, , encoding]) => [file, digest, encoding]), flatten(entries.map(([, , facts]) => facts))];
}

function keyOf(entries: readonly CachedFacts[]): string {
  return entries.map(([file, digest]) => `${file}\0${digest}`).join('\0');
}
