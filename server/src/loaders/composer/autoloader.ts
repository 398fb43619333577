import { join } from '../../host/paths.ts';
import type { Attempt, Lookup } from '../../runtime/loader.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { psrLabel } from '../psr.ts';
import { isPsr, type AutoloadRule } from './autoload-rule.ts';
import { ClassLoader, lookUp, tryPlace } from './class-loader.ts';
import { ClassMap, type Mapped } from './class-map.ts';
import { ClassScanner } from './class-scanner.ts';
import type { Dump } from './dump.ts';
import { Optimized } from './optimized.ts';

const BOOTSTRAP_CLASSES = new Map([
  ['Composer\\InstalledVersions', 'composer/InstalledVersions.php'], ['Composer\\Autoload\\ClassLoader', 'composer/ClassLoader.php'],
]);

export interface Candidate extends Mapped {
  attempt: Attempt;
}

export interface AutoloaderOptions {
  vendorDir: string;
  rules: readonly AutoloadRule[];
  dump?: Dump;
  /** The rules account for all of the workspace's own code in the dump. */
  tellsAll: boolean;
  optimize: boolean;
  authoritative: boolean;
  useIncludePath: boolean;
}

/** The autoloader that a fresh dump of these rules would give. */
export class Autoloader {
  readonly scanner: ClassScanner;
  readonly optimized: Optimized;
  readonly prefixes: ClassLoader;
  private mapped?: ClassMap;

  constructor(private readonly workspace: Workspace, private readonly options: AutoloaderOptions) {
    this.scanner = new ClassScanner(workspace, options.rules);
    this.optimized = new Optimized(workspace, this.scanner, options.rules);
    this.prefixes = new ClassLoader(workspace);
    this.prefixes.useIncludePath = options.useIncludePath;
    // The dump lists prefixes in descending order, and PSR-0 tries them as listed.
    for (const { kind, prefix, path, source, dev } of this.optimized.rules) {
      this.prefixes[kind === 'psr-4' ? 'addPsr4' : 'add'](prefix, [path], false, { source, dev });
    }
  }

  get classMap(): ClassMap {
    const { rules, dump, tellsAll } = this.options;
    return (this.mapped ??= new ClassMap(this.workspace, this.scanner, rules, dump?.classMap() ?? new Map(), tellsAll));
  }

  find(name: string, includePath: readonly string[]): Lookup {
    const bootstrap = BOOTSTRAP_CLASSES.get(name);
    if (bootstrap !== undefined) return this.findBootstrapClass(name, join(this.options.vendorDir, bootstrap));
    const mapped = this.classMap.find(name);
    if (mapped?.rule && !mapped.rule.package) return this.lookUpMapped(mapped);
    const byPrefix = this.prefixes.find(name, includePath);
    const fromMap = (mapped?.rule && mapped) ?? (mapped || this.isOptimizedFor(name) ? this.optimized.find(name) : undefined) ?? mapped;
    // Where both lead to one file, the prefix is the better explanation.
    if (fromMap) return fromMap.file === byPrefix.file ? byPrefix : this.lookUpMapped(fromMap);
    if (byPrefix.file === undefined) return { tried: [...this.classMapMisses(name), ...byPrefix.tried] };
    if (!this.options.authoritative) return byPrefix;
    const unmapped = { loader: 'authoritative class map', outcome: 'missing' } as const;
    return { tried: byPrefix.tried.map((tried) => (tried.outcome === 'found' ? { ...tried, ...unmapped } : tried)) };
  }

  /** Every file that the autoloader has for the name, each with the attempt that leads to it, in the order of precedence. */
  candidates(name: string): Candidate[] {
    const mapped = this.classMap.filesFor(name).filter(({ rule }) => rule !== undefined);
    const optimized = this.isOptimizedFor(name) ? this.optimized.find(name) : undefined;
    const all = [...mapped, ...optimized ? [optimized] : []].map((found) => ({ ...found, attempt: this.attemptAt(found) }));
    for (const attempt of this.prefixes.attempts(name, [])) {
      const file = attempt.outcome === 'found' ? this.workspace.host.realPath(attempt.path) : undefined;
      if (file !== undefined && this.scanner.classesIn(file).includes(name)) all.push({ name, file, attempt });
    }
    return all.filter(({ file }, index) => all.findIndex((other) => other.file === file) === index);
  }

  /** What `composer dump-autoload -o` maps, by real path. */
  optimizedMap(): Map<string, string> {
    const { vendorDir, rules, dump, tellsAll } = this.options;
    const { host } = this.workspace;
    const scanned = new ClassMap(this.workspace, this.scanner, rules, new Map(), true);
    const map = new Map<string, string>();
    for (const { name, file } of scanned.scannedClasses()) if (!map.has(name)) map.set(name, this.classMap.find(name)?.file ?? file);
    for (const { name, file } of this.optimized.all((file) => scanned.hasFile(file), host.realPath(vendorDir) ?? vendorDir)) {
      if (!map.has(name)) map.set(name, file);
    }
    for (const name of tellsAll ? [] : dump?.classMap().keys() ?? []) {
      const file = map.get(name) ?? this.classMap.find(name)?.file;
      if (file !== undefined) map.set(name, file);
    }
    const versions = join(vendorDir, 'composer/InstalledVersions.php');
    return map.set('Composer\\InstalledVersions', host.realPath(versions) ?? versions);
  }

  noteWritten(file: string): void {
    if (this.mapped && !this.mapped.survives(file)) this.mapped = undefined;
  }

  private isOptimizedFor(name: string): boolean {
    return this.options.optimize || this.options.dump?.classMap().has(name) === true;
  }

  /** A dump alone writes no InstalledVersions.php, but every install does. */
  private findBootstrapClass(name: string, path: string): Lookup {
    const lookup = lookUp(this.workspace, name, [tryPlace(this.workspace, 'class map', path, {})]);
    return lookup.file === undefined ? { tried: [], madeUp: true } : lookup;
  }

  private lookUpMapped(mapped: Mapped): Lookup {
    return { file: mapped.file, tried: [this.attemptAt(mapped)] };
  }

  private attemptAt({ file, rule }: Mapped): Attempt {
    return tryPlace(this.workspace, rule ? ruleLabel(this.workspace, rule) : 'class map', file, rule ?? {});
  }

  /** The map's keys are compared in their exact letter case on every system. */
  private classMapMisses(name: string): Attempt[] {
    const other = this.classMap.findInOtherCase(name);
    if (other?.rule) return [{ ...this.attemptAt(other), outcome: 'other-case' }];
    return this.options.rules.filter((rule) => rule.kind === 'classmap' && !rule.package)
      .map((rule) => ({ ...this.attemptAt({ name, file: rule.path, rule }), outcome: 'missing' }));
  }
}

/** "PSR-4 Shop\ → src/", "classmap lib/", "files src/helpers.php" */
export function ruleLabel(workspace: Workspace, rule: AutoloadRule): string {
  if (isPsr(rule)) return psrLabel(workspace, rule.kind, rule.prefix, rule.path);
  return `${rule.kind} ${workspace.relative(rule.path)}${workspace.host.kind(rule.path) === 'folder' ? '/' : ''}`;
}
