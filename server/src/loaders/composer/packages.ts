import { ancestors, join } from '../../host/paths.ts';
import type { Installed, Package } from '../../workspace/installed.ts';
import type { Manifest } from '../../workspace/manifest.ts';
import type { Workspace } from '../../workspace/workspace.ts';

/** A vendor dir's packages, held against the composer.json that asks for them. */
export class Packages {
  readonly all: readonly Package[];
  private readonly byFolder: ReadonlyMap<string, Package>;
  /** Each name, with the packages that bear, replace or provide it. */
  private readonly suppliers = new Map<string, Package[]>();

  /** @param awaited those that are not installed yet, and whose source is in the workspace */
  constructor(
    private readonly workspace: Workspace,
    private readonly vendorDir: string,
    private readonly installed: Installed | undefined,
    manifest: Manifest | undefined,
    awaited: readonly Package[],
  ) {
    const packages = installed?.packages ?? awaited;
    for (const supplier of packages) {
      for (const name of [supplier.name, ...supplier.standsFor]) this.suppliers.set(name, [...this.suppliers.get(name) ?? [], supplier]);
    }
    // composer.json outranks installed.json's list of development packages, which Composer 1 does not even write.
    const [needed, neededForDev] = [this.reachedFrom(manifest?.require.keys()), this.reachedFrom(manifest?.requireDev.keys())];
    this.all = packages.map((one) => ({ ...one, dev: !needed.has(one) && (one.dev || neededForDev.has(one)) }));
    this.byFolder = new Map(this.all.filter(({ type }) => type !== 'metapackage').map((one) => [one.folder, one]));
  }

  holding(file: string): Package | undefined {
    for (const folder of this.byFolder.size > 0 ? ancestors(file) : []) {
      const found = this.byFolder.get(folder);
      if (found) return found;
    }
    return undefined;
  }

  /** Whether the code that a requirement asks for is on disk. */
  supplies(name: string): boolean {
    const { host } = this.workspace;
    if (!this.installed || this.installed.problem) return host.kind(join(this.vendorDir, name)) === 'folder';
    return this.suppliers.get(name)?.some(({ type, folder }) => type === 'metapackage' || host.kind(folder) === 'folder') ?? false;
  }

  private reachedFrom(names: Iterable<string> = []): Set<Package> {
    const suppliersOf = (name: string): Package[] => this.suppliers.get(name) ?? [];
    const reached = new Set([...names].flatMap(suppliersOf));
    for (const { requires } of reached) for (const next of requires.flatMap(suppliersOf)) reached.add(next);
    return reached;
  }
}
