import { type Entry, type EntryKind, type Host, type ReadProblem, type Source, textOrNothing } from './host.ts';
import { ancestors, basename, child, dirname, isWithin, join, unknownAncestors } from './paths.ts';
import { IN_SHUT_FOLDER } from './shut-folders.ts';
import { namesLike, Speller } from './spelling.ts';
import { hasStrayBytes, withReplacements } from './stray-bytes.ts';

const MOST_MISSING = 10_000;

export type StoredKind = EntryKind | 'link';

export interface Target {
  kind: EntryKind;
  realPath: string;
}

/** Answers from remembered folder listings, which hold each name in its exact letter case on every file system. */
export abstract class ListingHost implements Host {
  /** By real path. Null for a folder that cannot be listed, though its entries may still be reached. */
  private readonly listings = new Map<string, ReadonlyMap<string, StoredKind> | null>();
  private readonly entries = new Map<string, readonly Entry[]>();
  private readonly targets = new Map<string, Target | null>();
  private readonly missingFolders = new Set<string>();
  private lastMiss: string | undefined;
  private speller: Speller | undefined;

  protected abstract readFolder(realFolder: string): ReadonlyMap<string, StoredKind> | undefined;
  /** What is stored at a path now, without following a link. */
  protected abstract probe(path: string): StoredKind | undefined;
  protected abstract follow(link: string): Target | undefined;
  protected abstract readFile(realPath: string): Source | ReadProblem;

  kind(path: string): EntryKind | undefined {
    return this.target(path)?.kind;
  }

  realPath(path: string): string | undefined {
    return this.target(path)?.realPath;
  }

  list(folder: string): readonly Entry[] {
    return this.entriesIn(folder);
  }

  spelledOnDisk(path: string): string | undefined {
    return (this.speller ??= new Speller({ kind: (other) => this.kind(other), namesLike: (folder, name) => this.namesLike(folder, name) })).spell(path);
  }

  read(path: string): Source | ReadProblem {
    const target = this.target(path);
    if (!target) return this.isShutAway(path) ? IN_SHUT_FOLDER : { problem: 'does not exist' };
    if (target.kind === 'file') return this.readFile(target.realPath);
    return { problem: target.kind === 'folder' ? 'is a folder' : 'is not a regular file' };
  }

  head(path: string): string {
    return textOrNothing(this.read(path));
  }

  forget(path: string): void {
    const folder = this.realPath(dirname(path)) ?? dirname(path);
    const stored = dirname(path) === path ? path : join(folder, basename(path));
    if (this.listings.get(folder)?.get(basename(path)) === 'file' && this.isStillFile(stored)) return;
    const places = new Set([stored, this.realPath(path) ?? stored]);
    for (const place of places) {
      for (const listed of this.listings.keys()) if (isWithin(place, listed)) this.listings.delete(listed);
      // The folders above may be new or gone too.
      for (const above of ancestors(place)) this.listings.delete(above);
    }
    // Any link may lead here.
    this.dropLookups();
  }

  /** Lets go of all that the listings can tell again. */
  dropLookups(): void {
    this.targets.clear();
    this.missingFolders.clear();
    this.entries.clear();
    this.speller = this.lastMiss = undefined;
  }

  /** All but the misses that go to `noteMiss`. */
  protected pathsLookedUp(): string[] {
    return [...this.targets.keys()];
  }

  /** The folder's listing has no entry for the path. */
  protected noteMiss?(folder: Target, path: string): void;

  protected namesLike(folder: string, name: string): readonly string[] {
    return namesLike(this.entriesIn(folder), name);
  }

  protected isStillFile(path: string): boolean {
    return this.probe(path) === 'file';
  }

  /** Whether a name that its folder does not list may still lead somewhere. */
  protected isAlias?(name: string): boolean;

  private entriesIn(folder: string): readonly Entry[] {
    const target = this.target(folder);
    if (target?.kind !== 'folder') return [];
    const known = this.entries.get(target.realPath);
    if (known) return known;
    const entries: Entry[] = [];
    for (const [name, stored] of this.listing(target.realPath) ?? []) {
      const kind = stored === 'link' ? this.kind(child(target.realPath, name)) : stored;
      entries.push({ name, kind: kind ?? 'other', isLink: stored === 'link' });
    }
    this.entries.set(target.realPath, entries.sort((a, b) => (a.name < b.name ? -1 : 1)));
    return entries;
  }

  private isShutAway(path: string): boolean {
    for (const above of ancestors(path)) {
      const nearest = this.target(above);
      if (nearest) return nearest.kind === 'folder' && this.listing(nearest.realPath) === null;
    }
    return false;
  }

  /** A file that a listing rules out is not remembered, since loaders ask for millions. */
  private target(path: string): Target | null {
    if (path === this.lastMiss) return null;
    const known = this.targets.get(path);
    if (known !== undefined) return known;
    const above = dirname(path);
    const folder = above === path ? undefined : this.folderAt(above);
    const found = folder === undefined ? this.remember(path, this.follow(path)) : folder && this.entryOf(folder, basename(path), path);
    if (!found) this.lastMiss = path;
    return found;
  }

  /** From the nearest known folder down and in a loop, since a path from PHP code can have any number of segments. */
  private folderAt(path: string): Target | null {
    const known = this.targets.get(path) ?? (this.missingFolders.has(path) ? null : undefined);
    if (known !== undefined) return known;
    const { unknown, nearest } = unknownAncestors(path, this.targets);
    let found = nearest;
    for (const next of unknown) {
      if (found === null) break;
      found = found ? this.entryOf(found, basename(next), next) : this.remember(next, this.follow(next));
    }
    if (this.missingFolders.size >= MOST_MISSING) this.missingFolders.clear();
    if (!found) this.missingFolders.add(path);
    return found ?? null;
  }

  private remember(path: string, target: Target | undefined): Target | null {
    this.targets.set(path, target ?? null);
    return target ?? null;
  }

  private entryOf(folder: Target, name: string, path: string): Target | null {
    if (folder.kind !== 'folder') return null;
    const listing = this.listing(folder.realPath);
    const kind = listing ? listing.get(name) : this.probe(child(folder.realPath, name));
    if (kind === 'link' || (!kind && this.isAlias?.(name))) return this.remember(path, this.follow(child(folder.realPath, name)));
    // A listing has U+FFFD for the bytes of a name that are not UTF-8.
    if (!kind && hasStrayBytes(name)) return this.entryOf(folder, withReplacements(name), path);
    if (kind) return this.remember(path, { kind, realPath: child(folder.realPath, name) });
    if (!listing) return this.remember(path, undefined);
    this.noteMiss?.(folder, path);
    return null;
  }

  private listing(realFolder: string): ReadonlyMap<string, StoredKind> | null {
    let listing = this.listings.get(realFolder);
    if (listing === undefined) this.listings.set(realFolder, (listing = this.readFolder(realFolder) ?? null));
    return listing;
  }
}
