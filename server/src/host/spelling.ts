import type { Entry, Host } from './host.ts';
import { ancestors, basename, child, dirname } from './paths.ts';

const byLowerCase = new WeakMap<readonly Entry[], Map<string, string[]>>();
const MOST_SPELLINGS = 16;

/** `Host.spelledOnDisk` from a host's listings, for as long as those hold. Where `Lib/` and `lib/` both exist, both are tried, the exact one first. */
export class Speller {
  private readonly folders = new Map<string, readonly string[]>();

  constructor(private readonly host: Pick<Host, 'kind' | 'list'>) {}

  spell(path: string): string | undefined {
    if (this.host.kind(path)) return path;
    return dirname(path) === path ? undefined : this.entries(this.spellingsOf(dirname(path)), basename(path))[0];
  }

  /** In a loop, since a path from PHP code can have any number of segments. */
  private spellingsOf(folder: string): readonly string[] {
    const unknown: string[] = [];
    let found: readonly string[] | undefined;
    for (const above of ancestors(folder)) {
      found = this.folders.get(above);
      if (found) break;
      unknown.push(above);
    }
    for (const next of unknown.reverse()) {
      if (found?.length === 0) break;
      found = found ? this.entries(found, basename(next)) : [next].filter((root) => this.host.kind(root));
      this.folders.set(next, found);
    }
    if (found && unknown.length > 0) this.folders.set(folder, found);
    return found ?? [];
  }

  private entries(folders: readonly string[], name: string): string[] {
    return folders.flatMap((folder) => {
      const others = spellings(this.host.list(folder), name).filter((other) => other !== name);
      return (this.host.kind(child(folder, name)) ? [name, ...others] : others).map((spelling) => child(folder, spelling));
    }).slice(0, MOST_SPELLINGS);
  }
}

function spellings(entries: readonly Entry[], name: string): readonly string[] {
  let index = byLowerCase.get(entries);
  if (!index) {
    byLowerCase.set(entries, (index = new Map()));
    for (const entry of entries) {
      const key = entry.name.toLowerCase();
      index.set(key, [...index.get(key) ?? [], entry.name]);
    }
  }
  return index.get(name.toLowerCase()) ?? [];
}
