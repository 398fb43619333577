import type { Reference, SymbolKind } from '../php/facts.ts';
import { isLoadingUse, namesTried, shortName } from '../php/names.ts';
import type { Workspace } from '../workspace/workspace.ts';

/** So many files that use a name do not each do so by chance or by mistake. */
export const MANY_USERS = 10;

/** A file's first use of a name. */
export interface Usage {
  file: string;
  reference: Reference;
}

/** Files, by the last name that PHP tries for a reference in them. */
type Index = Record<SymbolKind, Map<string, string[]>>;

/** Which files use a name. All references are gone through once, at the first question. */
export class Users {
  private index: Index | undefined;

  /** @param earlier those of the last program, whose index holds for all but the edited files */
  constructor(private readonly workspace: Workspace, private readonly earlier?: { users: Users; isEdited: (file: string) => boolean }) {}

  /** The first files that refer to it in any way. */
  naming(kind: SymbolKind, name: string, most: number): Usage[] {
    return this.find(kind, name, most, (reference) => reference.name === name);
  }

  /** The first files that need it to be loaded. Tests do not count. */
  needing(kind: SymbolKind, name: string, most = Infinity): Usage[] {
    return this.find(kind, name, most, (reference) => isLoadingUse(reference.use) && namesTried(reference).includes(name), false);
  }

  /** The names that many files may need. */
  common(kind: SymbolKind): string[] {
    const names: string[] = [];
    for (const [name, files] of this.indexed()[kind]) if (files.length >= MANY_USERS) names.push(name);
    return names;
  }

  private find(kind: SymbolKind, name: string, most: number, isWanted: (reference: Reference) => boolean, withTests = true): Usage[] {
    const { workspace, earlier } = this;
    const index = this.indexed()[kind];
    const files = new Set([
      ...index.get(name) ?? [], ...(kind === 'class' ? undefined : index.get(shortName(name))) ?? [], ...earlier ? workspace.files().filter(earlier.isEdited) : [],
    ]);
    const found: Usage[] = [];
    for (const file of files) {
      const reference = withTests || !workspace.isTest(file) ? workspace.facts(file).references.find((one) => one.kind === kind && isWanted(one)) : undefined;
      if (reference && found.push({ file, reference }) >= most) break;
    }
    return found;
  }

  private indexed(): Index {
    return (this.index ??= this.earlier?.users.indexed() ?? indexOf(this.workspace));
  }
}

function indexOf(workspace: Workspace): Index {
  const index: Index = { class: new Map(), function: new Map(), constant: new Map() };
  for (const file of workspace.files()) {
    for (const { kind, name, fallback = name } of workspace.facts(file).references) {
      const table = kind === 'class' ? index.class : kind === 'function' ? index.function : index.constant;
      const files = table.get(fallback);
      if (!files) table.set(fallback, [file]);
      else if (files[files.length - 1] !== file) files.push(file);
    }
  }
  return index;
}
