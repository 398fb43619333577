import type { Host } from '../host/host.ts';
import { basename, child, dirname, isWithin } from '../host/paths.ts';
import type { ManifestStore } from './manifest-store.ts';
import type { Roots } from './roots.ts';

const LONGEST_PATH = 1_024;

/** Tells the folders of installed packages from the workspace's own. It looks only at the folders above the one asked about. */
export class PackageFolders {
  private readonly answers = new Map<string, boolean>();
  private readonly claims = new Map<string, ReadonlySet<string>>();
  private readonly inherited = new Map<string, readonly ReadonlySet<string>[]>();

  constructor(private readonly host: Host, private readonly roots: Roots, private readonly manifests: ManifestStore) {}

  /** Whether the folder is, or lies in, a vendor dir or an installed package. */
  has(folder: string): boolean {
    const known = this.answers.get(folder);
    if (known !== undefined) return known;
    // A path made from a class name can be deeper than the stack.
    const answer = folder.length > LONGEST_PATH ? this.has(dirname(folder.slice(0, LONGEST_PATH))) : this.decide(folder);
    this.answers.set(folder, answer);
    return answer;
  }

  reset(): void {
    this.answers.clear();
    this.claims.clear();
    this.inherited.clear();
  }

  private decide(folder: string): boolean {
    // Who opens a package's folder works on that package.
    if (dirname(folder) === folder || this.roots.folders.some((root) => isWithin(folder, root))) return false;
    if (this.has(dirname(folder)) || isVendorDir(this.host, folder)) return true;
    const root = this.roots.folderOf(folder);
    const claims = root === undefined ? this.roots.folders.map((claimant) => this.claimedBy(claimant)) : this.claimsOver(dirname(folder), root);
    return claims.some((claimed) => claimed.has(folder));
  }

  /** What the folder and those above it claim, up to the root. */
  private claimsOver(folder: string, root: string): readonly ReadonlySet<string>[] {
    let claims = this.inherited.get(folder);
    if (claims) return claims;
    const above = folder.length > root.length ? this.claimsOver(dirname(folder), root) : [];
    const own = this.claimedBy(folder);
    this.inherited.set(folder, (claims = own.size === 0 ? above : [own, ...above]));
    return claims;
  }

  /** The real paths of the vendor dir and the packages of the composer.json in this folder. */
  private claimedBy(folder: string): ReadonlySet<string> {
    let claimed = this.claims.get(folder);
    if (claimed) return claimed;
    const vendorDir = this.manifests.manifestIn(folder)?.vendorDir;
    const packages = vendorDir === undefined ? [] : this.manifests.installedIn(vendorDir)?.packages ?? [];
    claimed = new Set([
      ...vendorDir === undefined ? [] : [this.host.realPath(vendorDir) ?? vendorDir],
      ...packages.filter((installed) => !installed.isPath || !this.roots.contains(installed.folder)).map((installed) => installed.folder),
    ]);
    this.claims.set(folder, claimed);
    return claimed;
  }
}

/** Whether the folder shows by its own content that Composer installs into it. */
export function isVendorDir(host: Host, folder: string): boolean {
  const has = (path: string): boolean => host.kind(child(folder, path)) === 'file';
  if (basename(folder) === 'vendor' && has('autoload.php')) return true;
  if (host.kind(child(folder, 'composer')) !== 'folder') return false;
  return has('composer/autoload_real.php') || (has('composer/installed.json') && !has('composer/composer.json'));
}
