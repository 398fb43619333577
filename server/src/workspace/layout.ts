import type { Host } from '../host/host.ts';
import { basename, dirname, isWithin } from '../host/paths.ts';
import { nearestRealPath } from '../host/real-path.ts';
import { FileList } from './file-list.ts';
import { GitIgnore } from './git-ignore.ts';
import type { Installed } from './installed.ts';
import { ManifestStore } from './manifest-store.ts';
import { PackageFolders } from './package-folders.ts';
import { ProjectStore } from './project-store.ts';
import type { Project } from './project.ts';
import { Roots } from './roots.ts';
import { isExcluded } from './settings.ts';
import { isTestPath } from './test-paths.ts';

/** What is asked of a path again and again. */
interface Standing {
  isOwn: boolean | undefined;
  isTest: boolean | undefined;
  relative: string | undefined;
  project: Project | undefined;
}

/** The files that decide which projects and packages there are. */
const LAYOUT_FILES = new Set(['composer.json', 'composer.lock', 'loadstone.json', 'installed.json', 'autoload.php', 'autoload_real.php']);

/** Which files, projects and packages there are. Only `files`, `manifests`, `projects` and `settingsProblems` look at the whole workspace. */
export class Layout {
  readonly roots: readonly string[];
  private readonly area: Roots;
  private readonly manifestStore: ManifestStore;
  private readonly packageFolders: PackageFolders;
  protected readonly projectStore: ProjectStore;
  private readonly fileList: FileList;
  private readonly gitIgnore: GitIgnore;
  private readonly standings = new Map<string, Standing>();

  constructor(readonly host: Host, roots: readonly string[], settings: unknown) {
    this.roots = [...new Set(roots.map((root) => this.real(root)))];
    this.area = new Roots(host, this.roots);
    this.manifestStore = new ManifestStore(host, this.area);
    this.packageFolders = new PackageFolders(host, this.area, this.manifestStore);
    this.projectStore = new ProjectStore(host, this.area, this.manifestStore, this.packageFolders);
    this.fileList = new FileList(host, this.area, this.packageFolders, this.projectStore);
    this.gitIgnore = new GitIgnore(host);
    this.projectStore.configure(settings);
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

  settingsProblems(): string[] {
    return [...new Set(this.projects().flatMap((project) => this.projectStore.problemsOf(project)))];
  }

  /**
   * Takes in paths that have changed. `files` are the real paths of those that are files now.
   * @returns false if that may have changed more than the list of files, which calls for `rearrange`
   */
  protected absorb(changed: readonly string[], files: ReadonlySet<string>, hasOthers: boolean): boolean {
    const names = changed.map(basename);
    for (const file of files) this.standings.delete(file);
    if (hasOthers || names.includes('.gitignore')) this.gitIgnore.reset();
    if (hasOthers || names.some((name) => LAYOUT_FILES.has(name))) return false;
    for (const file of files) this.fileList.noteWritten(file);
    return true;
  }

  protected rearrange(): void {
    this.standings.clear();
    this.manifestStore.reset();
    this.packageFolders.reset();
    this.projectStore.reset();
    this.fileList.reset();
  }

  private standingOf(path: string): Standing {
    let standing = this.standings.get(path);
    if (!standing) this.standings.set(path, (standing = { isOwn: undefined, isTest: undefined, relative: undefined, project: undefined }));
    return standing;
  }

  private folderFor(path: string): string {
    return this.host.kind(path) === 'folder' ? path : dirname(path);
  }

  protected real(path: string): string {
    return nearestRealPath(this.host, path);
  }
}
