import { bisect } from '../php/bisect.ts';
import type { FileFacts, Outline, SymbolKind } from '../php/facts.ts';
import { symbolKey } from '../php/names.ts';
import type { Installed } from './installed.ts';
import type { Project } from './project.ts';
import { type Declared, type Subjects, Workspace } from './workspace.ts';

/** Stands in for the code of the workspace's files. */
export interface Abridged {
  readonly subjects?: Subjects;
  /** Undefined for a file that is as it is. */
  factsOf(file: string): FileFacts | undefined;
  /** The files that may declare a name, listed or not, if it is one that matters. */
  declarers(name: string): readonly string[];
}

/** A workspace that lists only some of its files. The others are still there for a loader or an include to find. */
export class Excerpt extends Workspace {
  override readonly listsAll = false;
  override readonly subjects: Subjects | undefined;
  private readonly chosen: readonly string[];

  constructor(readonly whole: Workspace, private readonly members: ReadonlySet<string>, private readonly abridged?: Abridged) {
    super({ host: whole.host, roots: whole.roots });
    this.subjects = abridged?.subjects;
    this.chosen = [...members].sort();
  }

  override files(): readonly string[] {
    return this.chosen;
  }

  /** Lists these files too, as they are. */
  with(files: readonly string[]): Excerpt {
    const { abridged } = this;
    const added = new Set(files);
    return new Excerpt(this.whole, new Set([...this.members, ...added]), abridged && {
      subjects: abridged.subjects,
      factsOf: (file) => (added.has(file) ? undefined : abridged.factsOf(file)),
      declarers: (name) => abridged.declarers(name),
    });
  }

  /** The whole workspace lists it, and this one does not. */
  leavesOut(file: string): boolean {
    const all = this.whole.files();
    return !this.members.has(file) && all[bisect(all.length, (index) => (all[index] ?? '') >= file)] === file;
  }

  override facts(file: string): FileFacts {
    return this.abridged?.factsOf(file) ?? this.whole.facts(file);
  }

  override declarationsOf(kind: SymbolKind, name: string): readonly Declared[] {
    const listed = super.declarationsOf(kind, name);
    const others = this.abridged?.declarers(name).filter((file) => !this.members.has(file)) ?? [];
    const key = symbolKey(kind, name);
    return others.length === 0 ? listed : [...listed, ...others.flatMap((file) => this.facts(file).declarations
      .filter((declaration) => declaration.kind === kind && symbolKey(kind, declaration.name) === key).map((declaration) => ({ file, declaration })))];
  }

  override outline(file: string): Outline {
    return this.whole.outline(file);
  }

  override isPackageFile(file: string): boolean {
    return this.whole.isPackageFile(file);
  }

  override installedIn(vendorDir: string): Installed | undefined {
    return this.whole.installedIn(vendorDir);
  }

  override projects(): readonly Project[] {
    return this.whole.projects();
  }

  override projectOf(path: string): Project {
    return this.whole.projectOf(path);
  }
}
