import type { Declaration, FileFacts, SymbolKind } from '../php/facts.ts';
import { symbolKey } from '../php/names.ts';
import { standsBeside } from './main-class.ts';

export interface Declared {
  file: string;
  declaration: Declaration;
}

const NONE: readonly Declared[] = [];

/** Which of the workspace's own files declare a name. After a change it redoes only the files concerned. */
export class DeclarationIndex {
  private readonly tables: Record<SymbolKind, Map<string, Declared[]>> = { class: new Map(), function: new Map(), constant: new Map() };
  private readonly indexed = new Map<string, readonly Declaration[]>();
  private readonly changed = new Set<string>();
  private spellings: Partial<Record<SymbolKind | 'main', readonly string[]>> = {};
  private files?: readonly string[];

  constructor(private readonly source: { files(): readonly string[]; facts(file: string): FileFacts }) {}

  /** Sorted by file and position. */
  find(kind: SymbolKind, name: string): readonly Declared[] {
    this.catchUp();
    return this.tables[kind].get(symbolKey(kind, name)) ?? NONE;
  }

  /** Each name once, spelled as its first declaration is, and main classes first. The same array until a name of that kind comes or goes. */
  names(kind: SymbolKind): readonly string[] {
    this.catchUp();
    return (this.spellings[kind] ??= kind === 'class'
      ? [...this.mainClasses(), ...this.spell(kind, (declared) => declared.every((one) => this.isBeside(one)))]
      : this.spell(kind, () => true));
  }

  mainClasses(): readonly string[] {
    this.catchUp();
    return (this.spellings.main ??= this.spell('class', (declared) => !declared.every((one) => this.isBeside(one))));
  }

  invalidate(file: string): void {
    if (this.indexed.has(file)) this.changed.add(file);
  }

  private spell(kind: SymbolKind, isWanted: (declared: readonly Declared[]) => boolean): string[] {
    return [...this.tables[kind].values()].filter(isWanted).flatMap(([first]) => first?.declaration.name ?? []);
  }

  private isBeside({ file, declaration }: Declared): boolean {
    return standsBeside(file, this.indexed.get(file) ?? [], declaration);
  }

  private catchUp(): void {
    const files = this.source.files();
    if (files === this.files && this.changed.size === 0) return;
    if (files !== this.files) {
      const members = new Set(files);
      this.remove([...this.indexed.keys()].filter((file) => !members.has(file)));
      for (const file of this.changed) if (!members.has(file)) this.changed.delete(file);
      for (const file of files) if (!this.indexed.has(file)) this.changed.add(file);
    }
    const isRenamed = (kind: SymbolKind): boolean => files !== this.files
      || [...this.changed].some((file) => namesIn(kind, this.indexed.get(file)) !== namesIn(kind, this.source.facts(file).declarations));
    if (isRenamed('class')) this.spellings.class = this.spellings.main = undefined;
    for (const kind of ['function', 'constant'] as const) if (isRenamed(kind)) this.spellings[kind] = undefined;
    this.remove(this.changed);
    this.add(this.changed);
    this.changed.clear();
    this.files = files;
  }

  /** A list that was handed out is replaced, never changed. */
  private remove(files: Iterable<string>): void {
    const gone = new Set(files);
    const done = new Set<Declared[]>();
    for (const file of gone) {
      for (const { kind, name } of this.indexed.get(file) ?? []) {
        const key = symbolKey(kind, name);
        const all = this.tables[kind].get(key);
        if (!all || done.has(all)) continue;
        const rest = all.filter((declared) => !gone.has(declared.file));
        done.add(rest);
        if (rest.length > 0) this.tables[kind].set(key, rest);
        else this.tables[kind].delete(key);
      }
      this.indexed.delete(file);
    }
  }

  private add(files: Iterable<string>): void {
    const fresh = new Set<Declared[]>();
    for (const file of files) {
      const { declarations } = this.source.facts(file);
      this.indexed.set(file, declarations);
      for (const declaration of declarations) {
        const key = symbolKey(declaration.kind, declaration.name);
        const all = this.tables[declaration.kind].get(key);
        if (all && fresh.has(all)) {
          all.push({ file, declaration });
          continue;
        }
        const copy = all ? [...all, { file, declaration }] : [{ file, declaration }];
        if (all) fresh.add(copy);
        this.tables[declaration.kind].set(key, copy);
      }
    }
    for (const all of fresh) all.sort((a, b) => (a.file < b.file ? -1 : Number(a.file > b.file)));
  }
}

function namesIn(kind: SymbolKind, declarations: readonly Declaration[] = []): string {
  return declarations.flatMap((one) => (one.kind === kind ? `${one.keyword} ${one.name} ${one.within === 0}` : [])).join();
}
