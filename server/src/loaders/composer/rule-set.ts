import { parseTree } from 'jsonc-parser';
import { readAutoloadSections } from '../../workspace/autoload-section.ts';
import type { Package } from '../../workspace/installed.ts';
import type { Manifest } from '../../workspace/manifest.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { isPsr, ruleOf, type AutoloadRule } from './autoload-rule.ts';
import type { Dump, DumpedKind } from './dump.ts';
import { inDependencyOrder } from './package-order.ts';

const DUMPED_KINDS: readonly DumpedKind[] = ['psr-4', 'psr-0', 'files', 'include-path'];

export interface RuleSet {
  /** The root's, development ones last. */
  root: readonly AutoloadRule[];
  /** In the order of precedence: the root's, then dependents before their dependencies, then what only the dump has. */
  all: readonly AutoloadRule[];
  /** In the order in which they run. */
  files: readonly AutoloadRule[];
  /** In the dump, but from no composer.json or package that is there now. */
  leftOver: readonly AutoloadRule[];
  /** Whether the dump has a line for it, which a `classmap` rule never has. */
  isDumped(rule: AutoloadRule): boolean;
}

export interface RuleSources {
  root: string;
  manifest?: Manifest;
  packages: readonly Package[];
  dump?: Dump;
  /** The manifest accounts for all of the workspace's own code in the dump. */
  tellsAll: boolean;
}

/** All the rules of one autoloader. */
export function collectRules(workspace: Workspace, { root, manifest, packages, dump, tellsAll }: RuleSources): RuleSet {
  const { host } = workspace;
  const own = (manifest?.autoload ?? []).toSorted((a, b) => Number(a.dev) - Number(b.dev))
    .map((entry) => ruleOf(host, entry, { folder: root, file: manifest?.file, targetDir: manifest?.targetDir }));
  const byPackage = inDependencyOrder(packages).map((installed) => rulesOfPackage(workspace, installed));
  const dumped = new Map(DUMPED_KINDS.flatMap((kind) => (dump?.list(kind) ?? []).map(({ key, path }): AutoloadRule => (
    { kind, prefix: isPsr({ kind }) ? key : '', path, base: root, dev: false, isMissing: !host.kind(path) })))
    .map((rule, position) => [dumpKey(workspace, rule), { rule, position }]));
  // Composer's versions differ in the order of packages that share a prefix, and the dump shows which applies.
  const rank = (rule: AutoloadRule): number => (isPsr(rule) ? dumped.get(dumpKey(workspace, rule))?.position : undefined) ?? dumped.size;
  const ofPackages = byPackage.toReversed().flat().map((rule) => ({ rule, position: rank(rule) })).sort((a, b) => a.position - b.position);
  const told = [...own, ...ofPackages.map(({ rule }) => rule)];
  const keys = new Set(told.map((rule) => dumpKey(workspace, rule)));
  const untold = [...dumped].flatMap(([key, { rule }]) => (keys.has(key) ? [] : [rule]));
  const counts = (rule: AutoloadRule): boolean => !rule.isMissing
    && (!tellsAll || workspace.isPackageFile(host.realPath(rule.path) ?? rule.path));
  const added = untold.filter(counts);
  return {
    root: own,
    all: [...told, ...added],
    files: [...byPackage.flat(), ...added, ...own].filter(({ kind }) => kind === 'files'),
    isDumped: (rule) => dumped.has(dumpKey(workspace, rule)),
    leftOver: untold.filter((rule) => !counts(rule)),
  };
}

/** Equal for a rule and its line in the dump. */
function dumpKey(workspace: Workspace, { kind, prefix, path }: AutoloadRule): string {
  return `${kind} ${prefix.replace(/^\\/, '')} ${workspace.host.realPath(workspace.host.spelledOnDisk(path) ?? path) ?? path}`;
}

/** installed.json has a copy of each package's rules. Where the package's source is in the workspace, that is what counts. */
function rulesOfPackage(workspace: Workspace, installed: Package): AutoloadRule[] {
  const { root, manifest } = workspace.projectOf(installed.folder);
  const isSource = installed.isPath && root === installed.folder && manifest !== undefined && manifest.autoload.length > 0;
  const entries = isSource ? manifest.autoload : readAutoloadSections(parseTree(JSON.stringify(installed.rules))).entries;
  const owner = { folder: installed.folder, file: isSource ? manifest.file : undefined, package: installed, targetDir: installed.targetDir };
  return entries.filter(({ dev }) => !dev).map((entry) => ruleOf(workspace.host, entry, owner));
}
