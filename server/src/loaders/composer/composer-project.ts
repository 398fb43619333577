import { createHash } from 'node:crypto';
import { child, isWithin } from '../../host/paths.ts';
import type { Loader, Lookup, NamingRule } from '../../runtime/loader.ts';
import { matchesGlob } from '../../workspace/globs.ts';
import type { Installed, Package } from '../../workspace/installed.ts';
import { isRecord } from '../../workspace/json-file.ts';
import type { Location } from '../../workspace/location.ts';
import type { Manifest } from '../../workspace/manifest.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { isPsr, placesOf, type AutoloadRule } from './autoload-rule.ts';
import { Autoloader } from './autoloader.ts';
import { psrNamingRule } from './class-loader.ts';
import { doubtAbout } from './doubt.ts';
import { Dump } from './dump.ts';
import { lockedPrefixes } from './lock.ts';
import { isOwnName } from './ownership.ts';
import { Packages } from './packages.ts';
import { pathPackagesOf } from './path-packages.ts';
import { collectRules, type RuleSet } from './rule-set.ts';

export type { Package } from '../../workspace/installed.ts';

/** One entry of `files`. */
export interface AutoloadedFile {
  path: string;
  source?: Location;
  dev: boolean;
  package?: Package;
  /** Composer runs a file once per process under this key, whichever vendor dir lists it. */
  identifier: string;
}

export interface ComposerOptions {
  root: string;
  vendorDir: string;
  manifest?: Manifest;
  /** The other projects that load this one's code. */
  servers(): readonly ComposerProject[];
}

/** One vendor/autoload.php, as composer.json and the installed packages define it. */
export class ComposerProject implements Loader {
  readonly label = 'Composer';
  readonly root: string;
  readonly manifest?: Manifest;
  readonly vendorDir: string;
  readonly autoloadFile: string;
  readonly isDumped: boolean;
  readonly prepend: boolean;
  readonly dump?: Dump;
  readonly installed?: Installed;
  /** The dump was made from this composer.json, and from no other merged into it. */
  readonly tellsAll: boolean;
  private readonly inventory: Packages;
  private readonly memo: {
    rules?: RuleSet; autoloader?: Autoloader; naming?: NamingRule[]; files?: AutoloadedFile[];
    places?: [string, AutoloadRule][]; missing?: string[]; locked?: string[];
  } = {};

  constructor(private readonly workspace: Workspace, private readonly options: ComposerOptions) {
    const { root, manifest, vendorDir } = options;
    const { host } = workspace;
    this.root = root;
    this.manifest = manifest;
    this.vendorDir = host.realPath(vendorDir) ?? vendorDir;
    this.autoloadFile = child(this.vendorDir, 'autoload.php');
    this.isDumped = host.kind(this.autoloadFile) === 'file';
    this.dump = Dump.in(host, this.vendorDir);
    this.installed = workspace.installedIn(vendorDir);
    const isMerged = isRecord(manifest?.extra) && 'merge-plugin' in manifest.extra;
    this.tellsAll = manifest !== undefined && !isMerged && (!this.dump || host.realPath(this.dump.baseDir) === root);
    this.prepend = (this.tellsAll ? undefined : this.dump?.prepend) ?? manifest?.config.prepend ?? true;
    const awaited = manifest && !this.installed && !this.isDumped ? pathPackagesOf(workspace, root, manifest) : [];
    this.inventory = new Packages(workspace, vendorDir, this.installed, manifest, awaited);
  }

  get rules(): RuleSet {
    const { root, manifest, dump, tellsAll } = this;
    return (this.memo.rules ??= collectRules(this.workspace, { root, manifest, dump, tellsAll, packages: this.inventory.all }));
  }

  get autoloader(): Autoloader {
    if (this.memo.autoloader) return this.memo.autoloader;
    const { vendorDir, dump, tellsAll } = this;
    const config = this.manifest?.config;
    const authoritative = config?.authoritative === true || dump?.authoritative === true;
    const useIncludePath = config?.useIncludePath === true || (!tellsAll && dump?.useIncludePath === true);
    const optimize = authoritative || config?.optimize === true;
    const options = { vendorDir, dump, tellsAll, rules: this.rules.all, optimize, authoritative, useIncludePath };
    return (this.memo.autoloader = new Autoloader(this.workspace, options));
  }

  /** Packages that are not installed do not make a miss unknown: see `missingPackages` and `ownsName`. */
  find(name: string, includePath: readonly string[]): Lookup {
    const lookup = this.autoloader.find(name, includePath);
    const unknown = lookup.file === undefined && !lookup.madeUp ? doubtAbout(this.workspace, this, name) : undefined;
    return unknown === undefined ? lookup : { ...lookup, unknown };
  }

  /** The root's PSR rules, development ones too. */
  namingRules(): NamingRule[] {
    return (this.memo.naming ??= this.rules.root.filter(isPsr)
      .map(({ kind, prefix, path, source }) => psrNamingRule(this.workspace, kind, prefix, path, source)));
  }

  /** In the order in which they run. One that is missing is left out, since composer.json gets the report. */
  files(): AutoloadedFile[] {
    return (this.memo.files ??= this.rules.files.filter(({ isMissing }) => !isMissing).map(({ path, source, dev, package: owner, entry }) => {
      const written = `${owner?.name ?? this.manifest?.name ?? '__root__'}:${entry?.path}`;
      const dumped = entry ? undefined : this.dump?.list('files').find((file) => file.path === path)?.key;
      const identifier = dumped ?? createHash('md5').update(written).digest('hex');
      return { path: this.workspace.host.realPath(path) ?? path, source, dev, package: owner, identifier };
    }));
  }

  /** The root's, then the packages' in the order of installed.json. */
  includePaths(): string[] {
    const { all } = this.inventory;
    const rank = (rule: AutoloadRule): number => (rule.package ? all.indexOf(rule.package) : rule.entry ? -1 : all.length);
    return this.rules.all.filter(({ kind }) => kind === 'include-path').sort((a, b) => rank(a) - rank(b)).map(({ path }) => path);
  }

  packages(): readonly Package[] {
    return this.inventory.all;
  }

  packageOf(file: string): Package | undefined {
    const found = this.inventory.holding(file);
    // A package can be installed around the project, as a CMS's core is.
    return found && !(isWithin(found.folder, this.root) && isWithin(this.root, file)) ? found : undefined;
  }

  /** True too where there is no composer.json that would have to name it. */
  isDeclared({ name, standsFor }: Package): boolean {
    const { manifest } = this;
    return !manifest || !this.tellsAll || [name, ...standsFor].some((one) => manifest.require.has(one) || manifest.requireDev.has(one));
  }

  /** Those of `require`, and unless `dev` is false of `require-dev`. */
  missingPackages({ dev = true } = {}): string[] {
    const { manifest } = this;
    if (!manifest) return [];
    // A name without a vendor is a platform's: php, ext-json.
    this.memo.missing ??= [...new Set([...manifest.require.keys(), ...manifest.requireDev.keys()])]
      .filter((name) => name.includes('/') && !this.supplies(name) && !this.servers().some((server) => server.supplies(name)));
    return this.memo.missing.filter((name) => dev || manifest.require.has(name));
  }

  /** Whether the name lies under one of the root's prefixes, and no package, installed or not, is likely to declare it. */
  ownsName(name: string): boolean {
    return isOwnName(this.workspace.host, this.rules, name, this.manifest?.name, this.missingPackages(), () => this.awaitedPrefixes());
  }

  /** Those that composer.lock records for the packages that are not installed. */
  awaitedPrefixes(): readonly string[] {
    return (this.memo.locked ??= lockedPrefixes(this.workspace.host, this.root, (locked) => !this.supplies(locked)));
  }

  /** The other projects that map or install this one, as a monorepo does its components. */
  servers(): readonly ComposerProject[] {
    return this.options.servers();
  }

  /** Whether one of the root's rules names the path or a folder above it. */
  maps(path: string): boolean {
    return this.places().some(([place]) => isWithin(place, path));
  }

  /** The most specific rule decides, so `tests/` is for development even where production maps the whole project. */
  isDevFile(file: string): boolean {
    const [, rule] = this.places().find(([place]) => isWithin(place, file)) ?? [];
    return rule?.dev === true && !this.workspace.isPackageFile(file) ? true : this.packageOf(file)?.dev ?? false;
  }

  isClassmapped(file: string): boolean {
    return this.autoloader.classMap.hasFile(file);
  }

  isExcludedFromClassmap(file: string): boolean {
    return this.autoloader.scanner.isExcluded(file);
  }

  /** What `composer dump-autoload -o` maps, by real path. */
  classmap(): Map<string, string> {
    return this.autoloader.optimizedMap();
  }

  /** Takes in that a file is new or changed. Returns false if that may have changed the rules themselves. */
  absorb(file: string): boolean {
    this.memo.autoloader?.noteWritten(file);
    const mayAppear = ({ kind, path, isMissing, slip }: AutoloadRule): boolean => {
      if (kind === 'classmap' && path.includes('*')) return matchesGlob(`${path}/**/*`, file) && (isMissing || !this.isClassmapped(file));
      return (isMissing || slip !== undefined) && isWithin(path.toLowerCase(), file.toLowerCase());
    };
    return !this.memo.rules?.all.some(mayAppear);
  }

  private supplies(name: string): boolean {
    return this.manifest?.name === name || this.manifest?.standsFor.includes(name) === true || this.inventory.supplies(name);
  }

  /** The real paths that the root's rules name, the longest first. */
  private places(): [string, AutoloadRule][] {
    return (this.memo.places ??= this.rules.root.filter(({ kind }) => kind !== 'exclude-from-classmap' && kind !== 'include-path')
      .flatMap((rule) => placesOf(this.workspace.host, rule).map((place): [string, AutoloadRule] => [place, rule]))
      .sort(([a], [b]) => b.length - a.length));
  }
}
