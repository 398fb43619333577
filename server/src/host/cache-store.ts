import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { fromNative, isAbsolute, join, toNative } from './paths.ts';

const OUR_FILE = /^[0-9a-f]{40}\.(?:cache|[0-9a-f-]{36}\.tmp)$/;
/** A file holds each chunk after its length, and then the checksum of all that. */
const HEADER_LENGTH = 4;
const CHECKSUM_LENGTH = 20;

/** Named lists of byte chunks, kept between runs. A file is replaced whole, so two processes can share the folder. */
export class CacheStore {
  constructor(private readonly folder: string, private readonly sizeLimit = 512 * 1024 * 1024) {}

  /** Empty when nothing is kept, or when what is kept is damaged. */
  load(name: string): Uint8Array[] {
    try {
      const file = this.fileFor(name, 'cache');
      const bytes = readFileSync(file);
      const body = bytes.subarray(0, -CHECKSUM_LENGTH);
      if (!checksum(body).equals(bytes.subarray(-CHECKSUM_LENGTH))) return [];
      markAsUsed(file);
      return chunksOf(body);
    } catch {
      return [];
    }
  }

  /** Throws if the folder cannot be written. */
  save(name: string, chunks: Iterable<Uint8Array>): void {
    Array.from(this.saving(name, chunks));
  }

  /** The same in steps. Each chunk is written as it comes, so they need not all be in memory at once. */
  *saving(name: string, chunks: Iterable<Uint8Array>): Generator<void> {
    mkdirSync(toNative(this.folder), { recursive: true, mode: 0o700 });
    const draft = this.fileFor(name, `${randomUUID()}.tmp`);
    const append = (bytes: Uint8Array): void => writeFileSync(draft, bytes, { flag: 'a', mode: 0o600 });
    const hash = createHash('sha1');
    let size = 0;
    try {
      for (const chunk of chunks) {
        if ((size += chunk.length) > this.sizeLimit) return;
        const header = Buffer.alloc(HEADER_LENGTH);
        header.writeUint32BE(chunk.length);
        hash.update(header).update(chunk);
        append(header);
        append(chunk);
        yield;
      }
      append(hash.digest());
      renameSync(draft, this.fileFor(name, 'cache'));
    } finally {
      rmSync(draft, { force: true });
    }
    this.trim();
  }

  /** Deletes the files that were used longest ago. The folder may hold files of others, which stay. */
  private trim(): void {
    const kept = readdirSync(toNative(this.folder)).filter((name) => OUR_FILE.test(name)).flatMap((name) => {
      const file = toNative(join(this.folder, name));
      const stats = statSync(file, { throwIfNoEntry: false });
      return stats ? [{ file, size: stats.size, used: stats.mtimeMs }] : [];
    });
    let total = 0;
    for (const [rank, { file, size }] of kept.sort((a, b) => b.used - a.used).entries()) {
      total += size;
      if (total > this.sizeLimit || rank >= 200) rmSync(file, { force: true });
    }
  }

  private fileFor(name: string, ending: string): string {
    return toNative(join(this.folder, `${checksum(name).toString('hex')}.${ending}`));
  }
}

export function defaultCacheFolder(env: NodeJS.ProcessEnv = process.env, platform: string = process.platform): string {
  const given = (name: string): string | undefined => {
    const folder = fromNative(env[name] ?? '', platform);
    return isAbsolute(folder) ? folder : undefined;
  };
  const home = fromNative(homedir());
  if (platform === 'win32') return join(given('LOCALAPPDATA') ?? join(home, 'AppData/Local'), 'loadstone/Cache');
  return join(given('XDG_CACHE_HOME') ?? join(home, platform === 'darwin' ? 'Library/Caches' : '.cache'), 'loadstone');
}

function chunksOf(body: Buffer): Uint8Array[] {
  const chunks: Uint8Array[] = [];
  for (let end = 0; end < body.length;) {
    const start = end + HEADER_LENGTH;
    end = start + body.readUint32BE(end);
    chunks.push(body.subarray(start, end));
  }
  return chunks;
}

function checksum(data: Uint8Array | string): Buffer {
  return createHash('sha1').update(data).digest();
}

function markAsUsed(file: string): void {
  try {
    utimesSync(file, new Date(), new Date());
  } catch {
    // A cache that is read-only still serves.
  }
}
