import { HEAD_LENGTH, type Host } from '../host/host.ts';
import { basename, child, dirname } from '../host/paths.ts';
import type { PackageFolders } from './package-folders.ts';
import type { ProjectStore } from './project-store.ts';
import type { Roots } from './roots.ts';

interface Listing {
  files: readonly string[];
  members: ReadonlySet<string>;
  manifests: readonly string[];
  /** The roots, and each folder with a composer.json or a loadstone.json. */
  projectFolders: readonly string[];
}

/** The workspace's own PHP files and manifests. */
export class FileList {
  private listing?: Listing;
  private readonly scripts = new Map<string, boolean>();

  constructor(
    private readonly host: Host,
    private readonly roots: Roots,
    private readonly packageFolders: PackageFolders,
    private readonly projects: ProjectStore,
  ) {}

  get(): Listing {
    return (this.listing ??= this.walk());
  }

  /** The file exists, and is new or has new content. */
  noteWritten(file: string): void {
    this.scripts.delete(file);
    if (!this.listing || this.packageFolders.has(dirname(file))) return;
    if (this.listing.members.has(file) !== this.isPhp(file)) this.listing = undefined;
  }

  reset(): void {
    this.listing = undefined;
    this.scripts.clear();
  }

  private walk(): Listing {
    const members = new Set<string>();
    const manifests = new Set<string>();
    const projectFolders = new Set(this.roots.folders);
    const addFile = (file: string, folder: string, name: string, isNamed = false): void => {
      if (name === 'composer.json') manifests.add(file);
      if (name === 'composer.json' || name === 'loadstone.json') projectFolders.add(folder);
      else if (isNamed || this.isPhp(file, folder, name)) members.add(file);
    };
    const folders = new Set<string>();
    for (const root of this.roots.paths) {
      if (this.host.kind(root) === 'file') addFile(root, dirname(root), basename(root), true);
      else folders.add(root);
    }
    // A set visits what is added while it is being walked, and each folder once, however many links lead to it.
    for (const folder of folders) {
      for (const { name, kind, isLink } of this.host.list(folder)) {
        if (kind === 'other' || (kind === 'folder' && (name.startsWith('.') || name === 'node_modules'))) continue;
        const path = isLink ? this.host.realPath(child(folder, name)) : child(folder, name);
        if (path === undefined || (isLink && !this.roots.contains(path))) continue;
        if (this.packageFolders.has(kind === 'folder' ? path : isLink ? dirname(path) : folder)) continue;
        if (kind === 'folder') folders.add(path);
        else addFile(path, isLink ? dirname(path) : folder, isLink ? basename(path) : name);
      }
    }
    return { files: [...members].sort(), members, manifests: [...manifests].sort(), projectFolders: [...projectFolders].sort() };
  }

  private isPhp(file: string, folder = dirname(file), name = basename(file)): boolean {
    const dot = name.lastIndexOf('.');
    if ((dot < 0 || dot === name.length - 1) && !name.startsWith('.')) return this.isScript(file);
    const lower = name.toLowerCase();
    for (const ending of this.projects.of(folder).settings.fileExtensions) if (lower[lower.length - ending.length - 1] === '.' && lower.endsWith(ending)) return true;
    return false;
  }

  private isScript(file: string): boolean {
    let isScript = this.scripts.get(file);
    if (isScript === undefined) this.scripts.set(file, (isScript = /^#!.*\bphp/.test(this.host.head(file).slice(0, HEAD_LENGTH))));
    return isScript;
  }
}
