import type { Entry, Host } from './host.ts';
import { basename, child, dirname, unknownAncestors } from './paths.ts';

const byLowerCase = new WeakMap<readonly Entry[], Map<string, string[]>>();
const MOST_SPELLINGS = 16;
const MOST_FOLDERS = 20_000;
const NONE: readonly string[] = [];

interface Listings extends Pick<Host, 'kind'> {
  namesLike(folder: string, name: string): readonly string[];
}

/** `Host.spelledOnDisk` from a host's listings, for as long as those hold. Where `Lib/` and `lib/` both exist, both are tried, the exact one first. */
export class Speller {
  private readonly folders = new Map<string, readonly string[]>();

  constructor(private readonly host: Listings) {}

  spell(path: string): string | undefined {
    if (this.host.kind(path)) return path;
    const folder = dirname(path);
    return folder === path ? undefined : this.entries(this.spellingsOf(folder), basename(path))[0];
  }

  /** In a loop, since a path from PHP code can have any number of segments. */
  private spellingsOf(folder: string): readonly string[] {
    const known = this.folders.get(folder);
    if (known) return known;
    if (this.folders.size >= MOST_FOLDERS) this.folders.clear();
    const { unknown, nearest } = unknownAncestors(folder, this.folders);
    let found = nearest;
    for (const next of unknown) {
      if (found?.length === 0) break;
      found = found ? this.entries(found, basename(next)) : [next].filter((root) => this.host.kind(root));
      this.folders.set(next, found);
    }
    this.folders.set(folder, found ?? NONE);
    return found ?? NONE;
  }

  private entries(folders: readonly string[], name: string): readonly string[] {
    if (folders.every((folder) => this.host.namesLike(folder, name).length === 0 && !this.host.kind(child(folder, name)))) return NONE;
    return folders.flatMap((folder) => {
      const others = this.host.namesLike(folder, name).filter((other) => other !== name);
      return (this.host.kind(child(folder, name)) ? [name, ...others] : others).map((spelling) => child(folder, spelling));
    }).slice(0, MOST_SPELLINGS);
  }
}

/** The entries' names that differ from this one in letter case at most. */
export function namesLike(entries: readonly Entry[], name: string): readonly string[] {
  let index = byLowerCase.get(entries);
  if (!index) {
    byLowerCase.set(entries, (index = new Map()));
    for (const entry of entries) {
      const key = entry.name.toLowerCase();
      index.set(key, [...index.get(key) ?? [], entry.name]);
    }
  }
  return index.get(name.toLowerCase()) ?? NONE;
}
