import type { Encoding, Host, ReadProblem, Source } from '../host/host.ts';
import { ancestors, basename, dirname, extension, isWithin, join, relative } from '../host/paths.ts';
import type { FileFacts, Outline, SymbolKind } from '../php/facts.ts';
import { DeclarationIndex, type Declared } from './declaration-index.ts';
import { FactStore } from './fact-store.ts';
import { FileList } from './file-list.ts';
import { GitIgnore } from './git-ignore.ts';
import { Indexer, type IndexOptions } from './indexer.ts';
import type { Installed } from './installed.ts';
import { ManifestStore } from './manifest-store.ts';
import { PackageFolders } from './package-folders.ts';
import { ProjectStore } from './project-store.ts';
import type { Project } from './project.ts';
import { type Learnt, Readings } from './readings.ts';
import { OUT_OF_SIGHT, Roots } from './roots.ts';
import { isExcluded } from './settings.ts';
import { isTestPath } from './test-paths.ts';

export type { Declared } from './declaration-index.ts';

export interface WorkspaceOptions extends IndexOptions {
  host: Host;
  settings?: unknown;
  notesReadings?: boolean;
}

/** Each path that has really changed, with the facts that it had, if any. */
export type Changes = ReadonlyMap<string, FileFacts | undefined>;

/** What is asked of a path again and again. */
interface Standing {
  isOwn: boolean | undefined;
  isTest: boolean | undefined;
  relative: string | undefined;
  project: Project | undefined;
}

/** The files that decide which projects and packages there are. */
const LAYOUT_FILES = new Set(['composer.json', 'loadstone.json', 'installed.json', 'autoload.php', 'autoload_real.php']);

/**
 * Which files and projects there are, and what each file says. Only `files`, `manifests`, `projects`, `settingsProblems`,
 * `declarationsOf`, `declaredNames` and `index` look at the whole workspace.
 */
export class Workspace {
  readonly host: Host;
  readonly roots: readonly string[];
  private readonly area: Roots;
  private readonly manifestStore: ManifestStore;
  private readonly packageFolders: PackageFolders;
  private readonly projectStore: ProjectStore;
  private readonly fileList: FileList;
  private readonly factStore: FactStore;
  private readonly gitIgnore: GitIgnore;
  private readonly declarations = new DeclarationIndex(this);
  private readonly standings = new Map<string, Standing>();
  private readonly readings?: Readings;
  private indexing?: Promise<void>;

  constructor(private readonly options: WorkspaceOptions) {
    const { host } = options;
    this.host = host;
    if (options.notesReadings) this.readings = new Readings();
    this.roots = [...new Set(options.roots.map((root) => this.real(root)))];
    this.area = new Roots(host, this.roots);
    this.manifestStore = new ManifestStore(host, this.area);
    this.packageFolders = new PackageFolders(host, this.area, this.manifestStore);
    this.projectStore = new ProjectStore(host, this.area, this.manifestStore, this.packageFolders);
    this.fileList = new FileList(host, this.area, this.packageFolders, this.projectStore);
    this.factStore = new FactStore({ kind: (path) => host.kind(path), read: (file) => this.read(file) }, (file) => this.projectOf(file).settings.shortOpenTag);
    this.gitIgnore = new GitIgnore(host);
    this.projectStore.configure(options.settings);
  }

  /** The own PHP files by real path, sorted. The same array until a file comes or goes. */
  files(): readonly string[] {
    return this.fileList.get().files;
  }

  manifests(): readonly string[] {
    return this.fileList.get().manifests;
  }

  /** Inside a root, and not an installed package's. */
  isOwn(file: string): boolean {
    return (this.standingOf(file).isOwn ??= this.contains(file) && !this.isPackageFile(file));
  }

  /** A test, or something that tests use. */
  isTest(file: string): boolean {
    return (this.standingOf(file).isTest ??= isTestPath(this.relative(file)));
  }

  /** An excluded file is not reported on, but is still read. */
  isReported(file: string): boolean {
    return this.isOwn(file) && !isExcluded(this.projectOf(file).settings, file);
  }

  /** A path package's source counts only where it lies outside the workspace. */
  isPackageFile(file: string): boolean {
    return this.packageFolders.has(this.folderFor(file));
  }

  contains(path: string): boolean {
    return this.area.contains(path);
  }

  /** Loadstone reads nothing but the workspace, its packages and the configured include paths, wherever a link or a rule leads. */
  isInSight(path: string): boolean {
    const real = this.real(path);
    return this.area.folderOf(real) !== undefined || this.isPackageFile(real)
      || this.projects().some(({ settings }) => settings.includePaths.some((folder) => isWithin(this.real(folder), real)));
  }

  /** For messages. */
  relative(path: string): string {
    return (this.standingOf(path).relative ??= this.area.relative(path));
  }

  /** The same object until the file's text changes. */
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
    const source = this.read(file);
    return 'text' in source ? source.text : undefined;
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

  /** Needs the option `notesReadings`. A file without an extension is PHP by its first line, which the facts do not hold. */
  learnt(): Learnt | undefined {
    return this.readings?.learnt(this.files().filter((file) => extension(file) !== ''), (file) => this.factStore.peek(file));
  }

  /** In own files, sorted by file and position. */
  declarationsOf(kind: SymbolKind, name: string): readonly Declared[] {
    return this.declarations.find(kind, name);
  }

  declaredNames(kind: SymbolKind): readonly string[] {
    return this.declarations.names(kind);
  }

  /** A project comes before those nested in it. */
  projects(): readonly Project[] {
    return [...new Set(this.fileList.get().projectFolders.map((folder) => this.projectStore.of(folder)))];
  }

  /** The same object until its manifest or settings change. */
  projectOf(path: string): Project {
    return (this.standingOf(path).project ??= this.projectStore.of(this.folderFor(path)));
  }

  installedIn(vendorDir: string): Installed | undefined {
    return this.manifestStore.installedIn(vendorDir);
  }

  /** The path need not exist. */
  isIgnoredByGit(path: string): boolean {
    const root = this.area.folderOf(path);
    return root !== undefined && this.gitIgnore.ignores(root, path);
  }

  /** Works out the facts of all own files, without keeping this thread from other work for long. */
  index(onProgress?: (done: number, total: number) => void): Promise<void> {
    const previous = this.indexing;
    const run = (): Promise<void> => new Indexer(this.factStore, this.files(), this.options, onProgress).run(!previous);
    return (this.indexing = (previous ?? Promise.resolve()).then(run, run));
  }

  /** These files or folders may have been changed, created or deleted. */
  update(paths: readonly string[]): Changes {
    const known = new Map(paths.flatMap((path) => [path, this.real(path)]).map((path) => [path, this.factStore.peek(path)]));
    for (const path of known.keys()) this.host.forget(path);
    const isSame = (path: string): boolean => known.get(path)?.encoding !== undefined
      && this.host.realPath(path) === path && this.factStore.open(path).known === known.get(path);
    const changed = [...known.keys()].filter((path) => !isSame(path));
    const files = new Set<string>();
    const others = new Set<string>();
    for (const path of changed) {
      if (this.host.kind(path) === 'file') files.add(this.real(path));
      else others.add(path).add(this.real(path));
    }
    for (const file of files) this.invalidate(file);
    const names = changed.map(basename);
    if (others.size > 0 || names.includes('.gitignore')) this.gitIgnore.reset();
    if (others.size > 0 || names.some((name) => LAYOUT_FILES.has(name))) this.rearrange(others);
    else for (const file of files) this.fileList.noteWritten(file);
    return new Map(changed.map((path) => [path, known.get(path)?.facts]));
  }

  /** Takes the editor's `loadstone.*` settings, unchecked. */
  configure(settings: unknown): void {
    this.projectStore.configure(settings);
    this.rearrange(new Set());
  }

  settingsProblems(): string[] {
    return [...new Set(this.projects().flatMap((project) => this.projectStore.problemsOf(project)))];
  }

  private rearrange(changedFolders: ReadonlySet<string>): void {
    this.standings.clear();
    this.manifestStore.reset();
    this.packageFolders.reset();
    this.projectStore.reset();
    this.fileList.reset();
    for (const [file, { shortOpenTag }] of this.factStore.entries()) {
      const isBelow = changedFolders.size > 0 && [...ancestors(file)].some((path) => changedFolders.has(path));
      if (isBelow || !this.contains(file) || shortOpenTag !== this.projectStore.of(dirname(file)).settings.shortOpenTag) this.invalidate(file);
    }
  }

  private read(file: string): Source | ReadProblem {
    return this.isInSight(file) ? this.host.read(file) : OUT_OF_SIGHT;
  }

  private invalidate(file: string): void {
    this.standings.delete(file);
    this.factStore.invalidate(file);
    this.declarations.invalidate(file);
  }

  private standingOf(path: string): Standing {
    let standing = this.standings.get(path);
    if (!standing) this.standings.set(path, (standing = { isOwn: undefined, isTest: undefined, relative: undefined, project: undefined }));
    return standing;
  }

  private folderFor(path: string): string {
    return this.host.kind(path) === 'folder' ? path : dirname(path);
  }

  /** The real path that it has, or had before it was deleted. */
  private real(path: string): string {
    const present = this.host.realPath(path);
    if (present !== undefined) return present;
    for (const above of ancestors(path)) {
      const real = this.host.realPath(above);
      if (real !== undefined) return join(real, relative(above, path));
    }
    return path;
  }
}
