import ignore, { type Ignore } from 'ignore';
import type { Host } from '../host/host.ts';
import { remembered } from '../host/lazy.ts';
import { ancestors, child, dirname, isWithin, relative } from '../host/paths.ts';
import { countWildcards, MOST_WILDCARDS } from './globs.ts';

/** The .gitignore files of the workspace. */
export class GitIgnore {
  private readonly rules = new Map<string, Ignore | undefined>();
  /** By root and folder. */
  private readonly folders = new Map<string, Map<string, boolean>>();

  constructor(private readonly host: Host) {}

  /** As in git, the nearest file's rules win, and nothing comes back out of an ignored folder. */
  ignores(root: string, path: string): boolean {
    if (path === root || !isWithin(root, path)) return false;
    return this.ignoresFolder(root, dirname(path)) || this.matches(root, path, this.host.kind(path) === 'folder');
  }

  reset(): void {
    this.rules.clear();
    this.folders.clear();
  }

  private ignoresFolder(root: string, folder: string): boolean {
    return remembered(remembered(this.folders, root, () => new Map()), folder,
      () => [...ancestors(folder)].some((step) => step !== root && isWithin(root, step) && this.matches(root, step, true)));
  }

  private matches(root: string, path: string, isFolder: boolean): boolean {
    for (const folder of ancestors(dirname(path))) {
      const verdict = this.rulesIn(folder)?.test(relative(folder, path) + (isFolder ? '/' : ''));
      if (verdict?.ignored || verdict?.unignored) return verdict.ignored;
      if (folder === root) break;
    }
    return false;
  }

  private rulesIn(folder: string): Ignore | undefined {
    if (!this.rules.has(folder)) {
      const source = this.host.read(child(folder, '.gitignore'));
      this.rules.set(folder, 'text' in source ? ignore({ ignorecase: false, allowRelativePaths: true }).add(usableLines(source.text)) : undefined);
    }
    return this.rules.get(folder);
  }
}

function usableLines(text: string): string[] {
  return text.split(/\r?\n/).filter((line) => countWildcards(line) <= MOST_WILDCARDS);
}
