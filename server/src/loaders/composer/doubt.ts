import type { Flaw } from '../../workspace/autoload-section.ts';
import type { Installed } from '../../workspace/installed.ts';
import type { Manifest } from '../../workspace/manifest.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { isPsr, type AutoloadRule } from './autoload-rule.ts';
import { ruleLabel, type Autoloader } from './autoloader.ts';
import type { Dump } from './dump.ts';
import type { RuleSet } from './rule-set.ts';

const PLUGINS = /\/(plugins?|extensions?|add-?ons?|modules?)\/?$/i;

interface Setup {
  readonly vendorDir: string;
  readonly manifest?: Manifest;
  readonly installed?: Installed;
  readonly dump?: Dump;
  readonly rules: RuleSet;
  readonly autoloader: Autoloader;
  ownsName(name: string): boolean;
}

/** Why a name that was not found might be: on an installation, or once a fault that has its own report is mended. */
export function doubtAbout(workspace: Workspace, setup: Setup, name: string): string | undefined {
  const { manifest, rules } = setup;
  if (manifest?.fault && !manifest.fault.repairs) return `${workspace.relative(manifest.file)} is not valid JSON`;
  const isOwn = setup.ownsName(name);
  const mayHold = (rule: AutoloadRule): boolean => isPsr(rule) && name.startsWith(rule.prefix) && (rule.prefix !== '' || !isOwn);
  const psr = rules.all.find((rule) => isGone(workspace, rule) && mayHold(rule));
  if (psr) return `the folder of the rule ${ruleLabel(workspace, psr)} does not exist`;
  const vacant = rules.root.find((rule) => rule.prefix !== '' && mayHold(rule) && awaitsPlugins(workspace, rule));
  if (vacant && !rules.root.some((rule) => mayHold(rule) && holdsNamespaceOf(workspace, rule, name))) return `each installation fills the folder of the rule ${ruleLabel(workspace, vacant)}`;
  return isOwn ? undefined : doubtAboutRules(workspace, setup) ?? doubtAboutPackages(workspace, setup);
}

function doubtAboutRules(workspace: Workspace, { manifest, rules, autoloader }: Setup): string | undefined {
  for (const rule of rules.all.filter(({ kind }) => kind === 'classmap')) {
    if (isGone(workspace, rule)) return `the rule ${ruleLabel(workspace, rule)} names nothing that exists`;
    if (autoloader.scanner.leadsOutside(rule)) return `the rule ${ruleLabel(workspace, rule)} leads outside the workspace`;
  }
  const isLost = (flaw: Flaw): boolean => flaw.flaw === 'wrong-type' || (flaw.flaw === 'unknown-key' && !flaw.meant);
  return manifest?.flaws.some(isLost) ? `${workspace.relative(manifest.file)} has an autoload rule that Composer cannot read` : undefined;
}

function doubtAboutPackages(workspace: Workspace, { vendorDir, manifest, installed, dump }: Setup): string | undefined {
  if (dump) return undefined;
  const folder = `${workspace.relative(vendorDir)}/composer`;
  if (installed?.problem) return `${folder}/installed.json ${installed.problem}`;
  const isThere = (name: string): boolean => name.includes('/') && workspace.host.kind(`${vendorDir}/${name}`) === 'folder';
  const isUnlisted = !manifest || (!installed && [...manifest.require.keys()].some(isThere));
  return isUnlisted ? `${folder} does not tell all that is installed` : undefined;
}

/** The folder is named for plugins, and has no more than a note that keeps it in git. */
function awaitsPlugins({ host }: Workspace, { path }: AutoloadRule): boolean {
  return PLUGINS.test(path) && host.list(path).every(({ kind, name }) => kind === 'file' && (name === 'index.php' || !name.endsWith('.php')));
}

/** A plugin brings a namespace of its own. This one is the application's, whose folder may share its prefix with that for plugins. */
function holdsNamespaceOf(workspace: Workspace, rule: AutoloadRule, name: string): boolean {
  const steps = name.slice(rule.kind === 'psr-4' ? rule.prefix.length : 0).split('\\').slice(0, -1);
  return !awaitsPlugins(workspace, rule) && workspace.host.kind([rule.path, ...steps].join('/')) === 'folder';
}

/** Packages often leave out a folder that they map, such as that of their tests. */
function isGone(workspace: Workspace, rule: AutoloadRule): boolean {
  return rule.isMissing && (!rule.package || !workspace.host.kind(rule.package.folder));
}
