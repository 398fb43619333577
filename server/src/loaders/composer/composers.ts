import { basename, child, dirname, isWithin } from '../../host/paths.ts';
import { isVendorDir } from '../../workspace/package-folders.ts';
import { lineage, type Project } from '../../workspace/project.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { placesOf } from './autoload-rule.ts';
import { ComposerProject } from './composer-project.ts';
import { Dump } from './dump.ts';

export { ComposerProject, type AutoloadedFile, type Package } from './composer-project.ts';

/** How far below a root to look for projects that load code from outside their own folder: `apps/web`. */
const NEIGHBOUR_DEPTH = 2;

/** The workspace's Composer autoloaders. */
export class Composers {
  private readonly byRoot = new Map<string, ComposerProject>();
  /** By vendor dir, those that have no composer.json in the workspace. */
  private readonly bare = new Map<string, ComposerProject>();
  private readonly byFile = new Map<string, readonly ComposerProject[]>();
  private readonly bareByFolder = new Map<string, ComposerProject[]>();
  private neighbours?: readonly string[];

  constructor(private readonly workspace: Workspace) {}

  /** Call it after `Workspace.update`. A plain edit keeps every `ComposerProject`. */
  update(paths: readonly string[]): void {
    const { workspace } = this;
    this.byFile.clear();
    this.bareByFolder.clear();
    const known = [...this.byRoot.values(), ...this.bare.values()];
    const isPlainEdit = (path: string): boolean => {
      const file = workspace.host.kind(path) === 'file' ? workspace.host.realPath(path) : undefined;
      if (file === undefined || ['composer.json', 'composer.lock'].includes(basename(path)) || workspace.isPackageFile(file)) return false;
      return known.every((composer) => composer.absorb(file));
    };
    if (paths.every(isPlainEdit)) return;
    this.byRoot.clear();
    this.bare.clear();
    this.neighbours = undefined;
  }

  of({ root, manifest }: Project): ComposerProject | undefined {
    if (!manifest) return undefined;
    const known = this.byRoot.get(root);
    if (known?.manifest === manifest) return known;
    const composer: ComposerProject = new ComposerProject(this.workspace, {
      root, manifest, vendorDir: manifest.vendorDir, servers: () => this.serversOf(composer),
    });
    this.byRoot.set(root, composer);
    return composer;
  }

  /** The autoloader that including this path registers, whether or not it has been generated. */
  forAutoloadFile(path: string): ComposerProject | undefined {
    if (basename(path) !== 'autoload.php') return undefined;
    const { host } = this.workspace;
    const vendorDir = host.realPath(dirname(path)) ?? dirname(path);
    const installsHere = (composer: ComposerProject): boolean => composer.vendorDir === vendorDir;
    const near = this.above(path).find(installsHere) ?? this.bare.get(vendorDir) ?? this.outreaching().find(installsHere);
    if (near || !isVendorDir(host, vendorDir) || host.kind(child(vendorDir, 'composer')) !== 'folder') return near;
    const root = Dump.in(host, vendorDir)?.baseDir ?? dirname(vendorDir);
    const far = this.above(root).find(installsHere);
    if (far) return far;
    const composer = new ComposerProject(this.workspace, { root, vendorDir, servers: () => [] });
    this.bare.set(vendorDir, composer);
    return composer;
  }

  /** The autoloaders that serve a file's code: the nearest, and any that maps or installs the file. Installed ones come first. */
  loading(file: string): readonly ComposerProject[] {
    let serving = this.byFile.get(file);
    if (!serving) this.byFile.set(file, (serving = this.findLoading(file)));
    return serving;
  }

  private findLoading(file: string): ComposerProject[] {
    const [nearest, ...outer] = this.above(file);
    const others = [...outer, ...this.outreaching()]
      .filter((composer) => composer.maps(file) || composer.packageOf(file) || (nearest && isPartOf(nearest, composer)));
    const all = new Set([...this.bareAround(dirname(file), nearest), ...nearest ? [nearest] : [], ...others]);
    return [...all].sort((a, b) => Number(b.isDumped) - Number(a.isDumped));
  }

  private above(path: string): ComposerProject[] {
    return lineage(this.workspace.projectOf(path)).flatMap((project) => this.of(project) ?? []);
  }

  /** A plugin or a release often ships its vendor dir without composer.json. */
  private bareAround(folder: string, nearest: ComposerProject | undefined): ComposerProject[] {
    if (folder === nearest?.root || !this.workspace.contains(folder)) return [];
    let found = this.bareByFolder.get(folder);
    if (!found) {
      const autoloadFile = child(folder, 'vendor/autoload.php');
      const composer = this.workspace.host.kind(autoloadFile) ? this.forAutoloadFile(autoloadFile) : undefined;
      this.bareByFolder.set(folder, (found = composer ? [composer] : dirname(folder) === folder ? [] : this.bareAround(dirname(folder), nearest)));
    }
    return found;
  }

  private serversOf(composer: ComposerProject): ComposerProject[] {
    const { root } = composer;
    const rules = composer.rules.root.filter(({ kind }) => kind !== 'exclude-from-classmap');
    const places = [root, ...rules.flatMap((rule) => placesOf(this.workspace.host, rule))];
    const serves = (other: ComposerProject): boolean => other.packageOf(root) !== undefined || places.some((place) => other.maps(place))
      || isPartOf(composer, other);
    return [...new Set([...this.above(root), ...this.outreaching()])].filter((other) => other !== composer && serves(other));
  }

  /** The projects with a rule, a path package or a vendor dir outside their own folder. Finding them lists only the top folders. */
  private outreaching(): ComposerProject[] {
    const { workspace } = this;
    this.neighbours ??= this.topFolders().filter((folder) => {
      const { root, manifest } = workspace.projectOf(folder);
      if (root !== folder || !manifest) return false;
      return !manifest.vendorDir.startsWith(`${root}/`) || manifest.autoload.some(({ path }) => path.includes('..'))
        || workspace.installedIn(manifest.vendorDir)?.packages.some(({ isPath }) => isPath) === true;
    });
    return this.neighbours.flatMap((folder) => this.of(workspace.projectOf(folder)) ?? []);
  }

  private topFolders(): string[] {
    const { workspace } = this;
    const below = (folder: string, depth: number): string[] => [folder, ...(depth === 0 ? [] : workspace.host.list(folder))
      .filter(({ name, kind, isLink }) => kind === 'folder' && !isLink && !name.startsWith('.') && name !== 'node_modules')
      .map(({ name }) => child(folder, name))
      .flatMap((path) => (workspace.isPackageFile(path) ? [] : below(path, depth - 1)))];
    return workspace.roots.flatMap((root) => below(root, NEIGHBOUR_DEPTH));
  }
}

/** A project `replace`s the components that are split off from it. */
function isPartOf(inner: ComposerProject, outer: ComposerProject): boolean {
  return isMergedInto(inner, outer) || outer.manifest?.standsFor.includes(inner.manifest?.name ?? '') === true;
}

/** A dump that was made from several manifests holds what the plugins below it require. */
function isMergedInto(inner: ComposerProject, outer: ComposerProject): boolean {
  return !inner.isDumped && outer.isDumped && !outer.tellsAll && isWithin(outer.root, inner.root);
}
