import { decode } from './encoding.ts';
import type { ReadProblem, Source } from './host.ts';
import { ListingHost, type StoredKind, type Target } from './listing-host.ts';
import { ancestors, basename, dirname, isWithin, normalize, resolve } from './paths.ts';
import { SIZE_LIMIT, TOO_LARGE } from './size-limit.ts';

type Stored = { kind: 'file'; bytes: Uint8Array } | { kind: 'link'; target: string } | { kind: 'folder'; names: Set<string> };

/** Files that exist only in memory. A change shows at once. */
export class MemoryHost extends ListingHost {
  private readonly stored = new Map<string, Stored>();
  private readonly following = new Set<string>();

  constructor(files: Record<string, string | Uint8Array> = {}) {
    super();
    for (const [path, content] of Object.entries(files)) this.store(normalize(path), asFile(content));
  }

  write(path: string, content: string | Uint8Array): void {
    const file = this.realPath(normalize(path)) ?? normalize(path);
    this.store(file, asFile(content));
    this.forget(file);
  }

  /** A relative target starts from the link's folder. */
  link(path: string, target: string): void {
    this.store(normalize(path), { kind: 'link', target });
    this.forget(normalize(path));
  }

  /** Removes a file, a link, or a folder with all that it holds. */
  remove(path: string): void {
    const removed = normalize(path);
    for (const stored of this.stored.keys()) if (isWithin(removed, stored)) this.stored.delete(stored);
    const folder = this.stored.get(dirname(removed));
    if (folder?.kind === 'folder') folder.names.delete(basename(removed));
    this.forget(removed);
  }

  protected readFolder(realFolder: string): Map<string, StoredKind> | undefined {
    const folder = this.stored.get(realFolder);
    if (folder?.kind !== 'folder') return undefined;
    return new Map([...folder.names].map((name) => [name, this.probe(resolve(realFolder, `./${name}`)) ?? 'other']));
  }

  protected probe(path: string): StoredKind | undefined {
    return this.stored.get(path)?.kind;
  }

  protected follow(link: string): Target | undefined {
    const stored = this.stored.get(link);
    if (stored?.kind !== 'link') return stored && { kind: stored.kind, realPath: link };
    if (this.following.has(link)) return undefined;
    this.following.add(link);
    const target = resolve(dirname(link), stored.target);
    const [kind, realPath] = [this.kind(target), this.realPath(target)];
    this.following.delete(link);
    return kind && realPath !== undefined ? { kind, realPath } : undefined;
  }

  protected readFile(realPath: string): Source | ReadProblem {
    const stored = this.stored.get(realPath);
    if (stored?.kind !== 'file') return { problem: 'does not exist' };
    return stored.bytes.length > SIZE_LIMIT ? TOO_LARGE : decode(stored.bytes);
  }

  private store(path: string, content: Stored): void {
    this.stored.set(path, content);
    for (const entry of ancestors(path)) {
      const above = dirname(entry);
      if (above === entry) break;
      const folder = this.stored.get(above);
      if (folder?.kind === 'folder') folder.names.add(basename(entry));
      else this.stored.set(above, { kind: 'folder', names: new Set([basename(entry)]) });
    }
  }
}

function asFile(content: string | Uint8Array): Stored {
  return { kind: 'file', bytes: typeof content === 'string' ? Buffer.from(content) : content };
}
