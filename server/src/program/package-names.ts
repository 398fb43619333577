import { child, extension } from '../host/paths.ts';
import type { ComposerProject } from '../loaders/composer/composer-project.ts';
import type { SymbolKind } from '../php/facts.ts';
import { symbolKey } from '../php/names.ts';
import type { Workspace } from '../workspace/workspace.ts';

export interface PackageDeclaration {
  file: string;
  name: string;
  start: number;
  end: number;
}

/**
 * All that installed packages and the configured include paths declare, whether or not a loader finds it. It is the
 * last resort before a name counts as missing, so a workspace without such a name never pays for the scan.
 */
export class PackageNames {
  private readonly byFolder = new Map<string, Map<string, PackageDeclaration>>();

  constructor(private readonly workspace: Workspace) {}

  find(composers: readonly ComposerProject[], includePaths: readonly string[], kind: SymbolKind, name: string): PackageDeclaration | undefined {
    const key = `${kind} ${symbolKey(kind, name)}`;
    for (const folder of [...composers.flatMap((composer) => composer.packages().map((installed) => installed.folder)), ...includePaths]) {
      const found = this.declaredIn(folder).get(key);
      if (found) return found;
    }
    return undefined;
  }

  reset(): void {
    this.byFolder.clear();
  }

  private declaredIn(root: string): Map<string, PackageDeclaration> {
    let names = this.byFolder.get(root);
    if (names) return names;
    this.byFolder.set(root, (names = new Map()));
    const { workspace } = this;
    const folders = [workspace.host.realPath(root) ?? root];
    for (const folder of folders) {
      for (const entry of workspace.host.list(folder)) {
        const path = child(folder, entry.name);
        if (entry.isLink || /^(\.|node_modules$|tests?$)/i.test(entry.name)) continue;
        if (entry.kind === 'folder') folders.push(path);
        if (entry.kind !== 'file' || !['php', 'inc'].includes(extension(path)) || workspace.isOwn(path)) continue;
        for (const { kind, name, start, end } of workspace.outline(path).declarations) names.set(`${kind} ${symbolKey(kind, name)}`, { file: path, name, start, end });
      }
    }
    return names;
  }
}
