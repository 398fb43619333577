import type { Encoding, Host, ReadProblem, Source } from '../host/host.ts';
import { ancestors, dirname } from '../host/paths.ts';
import type { FileFacts, Outline, SymbolKind } from '../php/facts.ts';
import { DeclarationIndex, type Declared } from './declaration-index.ts';
import { FactStore, NO_DIGEST } from './fact-store.ts';
import { Indexer, type IndexOptions } from './indexer.ts';
import { Layout } from './layout.ts';
import { Readings } from './readings.ts';
import { OUT_OF_SIGHT } from './roots.ts';

export type { Declared } from './declaration-index.ts';

export interface WorkspaceOptions extends IndexOptions {
  host: Host;
  settings?: unknown;
  notesReadings?: boolean;
  trustsUpdates?: boolean;
}

/** Each path that has really changed, with the facts that it had, if any. */
export type Changes = ReadonlyMap<string, FileFacts | undefined>;

/** The files that an excerpt is to tell of, each with those above it that nothing seems to include. */
export type Subjects = ReadonlyMap<string, readonly string[]>;

/** What each file says. Only `index` and the questions about declarations look at the whole workspace. */
export class Workspace extends Layout {
  readonly listsAll: boolean = true;
  /** Present for an excerpt whose code is abridged. */
  readonly subjects: Subjects | undefined = undefined;
  /** Needs the option `notesReadings`. */
  readonly readings: Readings | undefined;
  private readonly factStore: FactStore;
  private readonly declarations = new DeclarationIndex(this);
  private indexing?: Promise<void>;
  /** Thousands of findings or mentions may ask for one file in turn. It is dropped as soon as the thread waits, or anything changes. */
  private lastSkimmed: { file: string; text: string | undefined } | undefined;

  constructor(private readonly options: WorkspaceOptions) {
    const { host } = options;
    super(host, options.roots, options.settings);
    this.factStore = new FactStore(
      { kind: (path) => host.kind(path), read: (file) => this.read(file), recall: host.recall?.bind(host) },
      (file) => this.projectOf(file).settings.shortOpenTag,
      !options.trustsUpdates || options.cacheFolder !== undefined,
    );
    this.readings = options.notesReadings ? new Readings((file) => this.factStore.peek(file)) : undefined;
  }

  /** The same object until the file's text changes, or with `trustsUpdates` until it is said to have. */
  facts(file: string): FileFacts {
    return this.factStore.peek(file)?.facts ?? this.factStore.facts(this.real(file));
  }

  encoding(file: string): Encoding | undefined {
    return this.factStore.encoding(this.real(file));
  }

  outline(file: string): Outline {
    return this.factStore.outline(this.real(file));
  }

  text(file: string): string | undefined {
    this.readings?.noteText(this.real(file));
    return this.skim(file);
  }

  /** Whether the file's text matches. Unlike `text`, a miss leaves the findings free of that file's wording. */
  matches(file: string, pattern: RegExp): boolean {
    const isMatch = pattern.test(this.skim(file) ?? '');
    this.noteSearch(pattern, isMatch ? [file] : []);
    return isMatch;
  }

  /** The text, for an index. Whoever uses that must tell `noteSearch` of each question. */
  skim(file: string): string | undefined {
    if (this.lastSkimmed?.file === file) return this.lastSkimmed.text;
    const source = this.read(file);
    if (!this.lastSkimmed) queueMicrotask(() => (this.lastSkimmed = undefined));
    this.lastSkimmed = { file, text: 'text' in source ? source.text : undefined };
    return this.lastSkimmed.text;
  }

  noteSearch(pattern: RegExp, matching: readonly string[]): void {
    this.readings?.noteSearch(pattern);
    for (const file of matching) this.readings?.noteText(this.real(file));
  }

  /** In characters. The facts tell only what comes before what. */
  distance(file: string, from: number, to: number): number {
    this.readings?.noteText(this.real(file));
    return to - from;
  }

  /** In own files, sorted by file and position. */
  declarationsOf(kind: SymbolKind, name: string): readonly Declared[] {
    this.readings?.noteName(name);
    return this.declarations.find(kind, name);
  }

  /** The same for a question that a declaration asks about its own name. It does not count as a use of the name. */
  namesakesOf(kind: SymbolKind, name: string): readonly Declared[] {
    return this.declarations.find(kind, name);
  }

  declaredNames(kind: SymbolKind): readonly string[] {
    return this.declarations.names(kind);
  }

  /** Without the classes that only stand beside a file's main one. A loader's rules and faults show in these. */
  mainClasses(): readonly string[] {
    return this.declarations.mainClasses();
  }

  /** Works out the facts of all own files, without keeping this thread from other work for long. It pauses for what is `urgent`. */
  index(onProgress?: (done: number, total: number) => void, urgent?: () => Promise<unknown>): Promise<void> {
    const previous = this.indexing;
    const run = (): Promise<void> => new Indexer(this.factStore, this.files(), this.options, onProgress, urgent).run(!previous);
    return (this.indexing = (previous ?? Promise.resolve()).then(run, run));
  }

  /** These files or folders may have been changed, created or deleted. */
  update(paths: readonly string[]): Changes {
    this.lastSkimmed = undefined;
    const known = new Map(paths.flatMap((path) => [path, this.real(path)]).map((path) => [path, this.factStore.peek(path)]));
    for (const path of known.keys()) this.host.forget(path);
    const isSame = (path: string): boolean => known.get(path)?.encoding !== undefined && known.get(path)?.digest !== NO_DIGEST
      && this.host.realPath(path) === path && this.factStore.open(path).known === known.get(path);
    const changed = [...known.keys()].filter((path) => !isSame(path));
    const files = new Set<string>();
    const others = new Set<string>();
    for (const path of changed) {
      if (this.host.kind(path) === 'file') files.add(this.real(path));
      else others.add(path).add(this.real(path));
    }
    for (const file of files) this.invalidate(file);
    if (!this.absorb(changed, files, others.size > 0)) this.startOver(others);
    return new Map(changed.map((path) => [path, known.get(path)?.facts]));
  }

  /** Takes the editor's `loadstone.*` settings, unchecked. */
  configure(settings: unknown): void {
    this.projectStore.configure(settings);
    this.startOver(new Set());
  }

  private startOver(changedFolders: ReadonlySet<string>): void {
    this.lastSkimmed = undefined;
    this.rearrange();
    for (const [file, { shortOpenTag }] of this.factStore.entries()) {
      const isBelow = changedFolders.size > 0 && [...ancestors(file)].some((path) => changedFolders.has(path));
      if (isBelow || !this.contains(file) || shortOpenTag !== this.projectStore.of(dirname(file)).settings.shortOpenTag) this.invalidate(file);
    }
  }

  private read(file: string): Source | ReadProblem {
    return this.isInSight(file) ? this.host.read(file) : OUT_OF_SIGHT;
  }

  private invalidate(file: string): void {
    this.factStore.invalidate(file);
    this.declarations.invalidate(file);
  }
}
