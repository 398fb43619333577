import { remembered } from '../host/lazy.ts';
import { append } from '../host/lists.ts';
import { child, extension } from '../host/paths.ts';
import type { ComposerProject } from '../loaders/composer/composer-project.ts';
import { declaredWordsIn } from '../php/declared-words.ts';
import type { SymbolKind } from '../php/facts.ts';
import { shortKey, symbolKey } from '../php/names.ts';
import type { Workspace } from '../workspace/workspace.ts';

export interface PackageDeclaration {
  file: string;
  name: string;
  start: number;
  end: number;
}

/** One folder's files, by what they may declare. */
interface Index {
  /** By a short name in lower case. */
  byWord: Map<string, string[]>;
  /** Those that are scanned once a name of that kind is wanted. */
  unclear: Map<SymbolKind, string[]>;
}

/**
 * All that installed packages and the configured include paths declare, whether or not a loader finds it. It is the
 * last resort before a name counts as missing. Their text is searched once, and only the files that may have the name are scanned.
 */
export class PackageNames {
  private readonly byFolder = new Map<string, Index>();

  constructor(private readonly workspace: Workspace) {}

  find(composers: readonly ComposerProject[], includePaths: readonly string[], kind: SymbolKind, name: string): PackageDeclaration | undefined {
    const [key, word] = [symbolKey(kind, name), shortKey(name)];
    for (const folder of [...composers.flatMap((composer) => composer.packages().map((installed) => installed.folder)), ...includePaths]) {
      for (const file of this.indexOf(folder, kind).byWord.get(word)?.toSorted() ?? []) {
        const found = this.workspace.outline(file).declarations.find((one) => one.kind === kind && symbolKey(kind, one.name) === key);
        if (found) return { file, name: found.name, start: found.start, end: found.end };
      }
    }
    return undefined;
  }

  reset(): void {
    this.byFolder.clear();
  }

  private indexOf(folder: string, kind: SymbolKind): Index {
    const index = remembered(this.byFolder, folder, () => this.search(folder));
    for (const file of index.unclear.get(kind)?.splice(0) ?? []) {
      for (const one of this.workspace.outline(file).declarations) if (one.kind === kind) append(index.byWord, shortKey(one.name), file);
    }
    return index;
  }

  private search(root: string): Index {
    const index: Index = { byWord: new Map(), unclear: new Map() };
    for (const file of this.filesIn(root)) {
      const { words, unclear } = declaredWordsIn(this.workspace.skim(file) ?? '');
      for (const word of new Set(words)) append(index.byWord, word, file);
      for (const kind of unclear) append(index.unclear, kind, file);
    }
    return index;
  }

  private *filesIn(root: string): Generator<string> {
    const { workspace } = this;
    const folders = [workspace.host.realPath(root) ?? root];
    for (const folder of folders) {
      for (const entry of workspace.host.list(folder)) {
        const path = child(folder, entry.name);
        if (entry.isLink || /^(\.|node_modules$|tests?$)/i.test(entry.name)) continue;
        if (entry.kind === 'folder') folders.push(path);
        if (entry.kind === 'file' && ['php', 'inc'].includes(extension(path)) && !workspace.isOwn(path)) yield path;
      }
    }
  }
}
