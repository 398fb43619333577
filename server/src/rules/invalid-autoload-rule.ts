import type { Fix } from '../fixes/edit.ts';
import { removeAutoloadEntry } from '../fixes/manifest-edits.ts';
import { nearRulePaths, slipsOf } from '../fixes/paths/near-rule-paths.ts';
import { ancestors, child, isWithin, join, relative } from '../host/paths.ts';
import { isPsr, type AutoloadRule } from '../loaders/composer/autoload-rule.ts';
import type { ComposerProject } from '../loaders/composer/composer-project.ts';
import { exclusionOf } from '../loaders/composer/exclusion.ts';
import { locate, type Location } from '../workspace/location.ts';
import type { Manifest } from '../workspace/manifest.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { example, php, SHOP_MANIFEST } from './parts/examples.ts';
import { flawFinding, respell, syntaxFinding } from './parts/manifest-faults.ts';
import { projectDefinedBy } from './parts/manifests.ts';
import type { Finding, Rule } from './rule.ts';

interface Subject {
  workspace: Workspace;
  composer: ComposerProject;
  manifest: Manifest;
}

export const invalidAutoloadRule: Rule = {
  code: 'invalid-autoload-rule',
  severity: 'error',
  summary: 'Composer cannot read composer.json, or an autoload rule in it does not do what it says.',
  explanation: `It is an error where Composer or PHP stops, or where a whole set of rules is lost: broken JSON, a key such as \`psr4\`,
a value of the wrong type, a PSR-4 prefix without its closing \`\\\\\`, or a \`classmap\` or \`files\` path that does not exist.

It is a warning where Composer goes on: a PSR folder that does not exist, a key or a file that is written twice, or a path that works only
where file names ignore letter case. It is a hint for an exclusion that matches nothing, for a path that git ignores, for
development code that was not shipped, and in a component that a project around it maps. Test fixtures are exempt.

The other rules read the entry as it was meant, so the names behind it are not reported too.

Fixes: correct the entry, which for a missing path means the folder or file that suits it; remove it.`,
  example: example(
    { 'composer.json': '{"autoload": {"psr-4": {"Shop": "src/"}}}\n', 'src/Cart.php': php('namespace Shop;', 'class Cart {}') },
    { 'composer.json': SHOP_MANIFEST },
  ),
  checks: 'manifest',
  early: true,
  check(file, program) {
    const project = projectDefinedBy(file, program);
    if (!project) return [];
    const { composer } = project;
    const findings = [...faultsOf({ ...project, workspace: program.workspace })];
    const isUnused = findings.length > 0 && !composer.isDumped && composer.servers().length > 0
      && !composer.servers().some((server) => server.packageOf(composer.root));
    return isUnused ? findings.map((finding) => ({ ...finding, severity: 'hint' })) : findings;
  },
};

function* faultsOf(subject: Subject): Generator<Finding> {
  const { workspace, composer, manifest } = subject;
  const syntax = syntaxFinding(manifest);
  if (syntax) {
    yield syntax;
    return;
  }
  yield* manifest.flaws.map((flaw) => flawFinding(workspace, manifest, flaw));
  const prefixes = new Set<number>();
  for (const rule of composer.rules.root) {
    const { entry, source } = rule;
    if (!entry || !source) continue;
    if (entry.prefixSpan && entry.prefix !== rule.prefix && !prefixes.has(entry.prefixSpan.start)) {
      prefixes.add(entry.prefixSpan.start);
      yield prefixFinding(rule, entry.prefix, locate(manifest.file, entry.prefixSpan));
    }
    if (rule.kind === 'exclude-from-classmap') yield* exclusionFindings(subject, rule, entry.path, source);
    else yield* pathFindings(subject, rule, entry.path, source);
  }
}

function prefixFinding({ kind, prefix }: AutoloadRule, written: string, location: Location): Finding {
  const isRefused = kind === 'psr-4' && !written.endsWith('\\');
  const fixes = (): Fix[] => [respell(location, prefix, isRefused)];
  if (written === `\\${prefix}`) {
    return { location, fixes, severity: 'warning', message: 'Before Composer 2.7.8, a prefix that starts with a backslash matches no class.' };
  }
  if (`${written}\\` === prefix) {
    return { location, fixes, message: `The PSR-4 prefix \`${written}\` must end in a backslash, or Composer refuses to dump the autoloader.` };
  }
  const message = `No class name starts with ${JSON.stringify(written)}. In JSON the prefix is written ${JSON.stringify(prefix)}.`;
  return { location, fixes, message };
}

function* pathFindings(subject: Subject, rule: AutoloadRule, written: string, location: Location): Generator<Finding> {
  const { workspace, composer, manifest } = subject;
  const ending = /[^/]\/$/.test(written) ? '/' : '';
  const rewrite = (path: string, safe: boolean): Fix => respell(location, (relative(composer.root, path) || '.') + ending, safe);
  const shown = workspace.relative(rule.path);
  const failure = isPsr(rule) || rule.kind === 'include-path' ? 'warning' : undefined;
  if (rule.slip === 'letter-case') {
    const message = `The path is spelled ${shown} on disk, so this rule works only where file names ignore letter case.`;
    yield { location, severity: 'warning', message, fixes: () => [rewrite(rule.path, true)] };
  } else if (rule.slip === 'leading-slash') {
    const message = `${written} starts at the root of the file system. Without the leading slash it is ${shown}.`;
    yield { location, severity: failure, message, fixes: () => [rewrite(rule.path, false)] };
  } else if (rule.slip === 'file-for-folder') {
    yield { location, severity: failure, message: `${written} is not a folder, so this rule finds nothing.`, fixes: () => [rewrite(rule.path, false)] };
  } else if (rule.isMissing && !isElsewhere(subject, rule)) {
    yield {
      location,
      severity: isExpectedAbsent(subject, rule) ? 'hint' : failure,
      message: `${shown} ${rule.path.includes('*') ? 'matches no folder' : 'does not exist'}, so ${consequenceOf(rule)}.`,
      fixes: () => [
        ...nearRulePaths(workspace, rule).map((path) => rewrite(path, false)),
        removeAutoloadEntry(workspace, manifest, location.start),
      ],
    };
  } else if (rule.kind === 'files' && isListedAbove(subject, rule)) {
    const message = `${shown} is listed above under another spelling, so Composer runs it twice.`;
    yield { location, severity: 'warning', message, fixes: () => [removeAutoloadEntry(workspace, manifest, location.start)] };
  } else if (rule.kind !== 'classmap' && workspace.host.kind(rule.path) === (rule.kind === 'files' ? 'folder' : 'file')) {
    yield { location, severity: failure, message: `${shown} is not a ${rule.kind === 'files' ? 'file' : 'folder'}, so ${consequenceOf(rule)}.` };
  }
}

function* exclusionFindings({ workspace, manifest }: Subject, rule: AutoloadRule, written: string, location: Location): Generator<Finding> {
  const { folder, matches } = exclusionOf(workspace.host, rule);
  const fixedPart = [...ancestors(rule.path)].find((path) => !relative(folder, path).includes('*')) ?? folder;
  if (fixedPart === rule.path ? workspace.host.kind(rule.path) : holdsMatch(workspace, fixedPart, matches)) return;
  if (!workspace.isOwn(rule.path) || workspace.isIgnoredByGit(fixedPart)) return;
  const message = `${written} matches nothing. A pattern starts at the folder of composer.json, `
    + 'and `*` and `**` stand for at least one character.';
  yield { location, severity: 'hint', message, fixes: () => [removeAutoloadEntry(workspace, manifest, location.start)] };
}

function holdsMatch(workspace: Workspace, folder: string, matches: (path: string) => boolean): boolean {
  return workspace.host.list(folder).some(({ name, kind, isLink }) => matches(child(folder, name))
    || (kind === 'folder' && !isLink && !name.startsWith('.') && name !== 'node_modules'
      && holdsMatch(workspace, child(folder, name), matches)));
}

/** Composer tells its `files` apart by their paths as written. */
function isListedAbove({ composer: { rules } }: Subject, rule: AutoloadRule): boolean {
  return rules.root.slice(0, rules.root.indexOf(rule))
    .some((other) => other.kind === 'files' && other.path === rule.path && other.entry?.path !== rule.entry?.path);
}

function consequenceOf({ kind }: AutoloadRule): string {
  if (kind === 'files') return 'PHP stops wherever vendor/autoload.php is included';
  return kind === 'classmap' ? 'Composer refuses to dump the autoloader' : 'this rule finds nothing';
}

/** Outside the workspace, or in a package that is not installed. */
function isElsewhere({ workspace, composer }: Subject, { path }: AutoloadRule): boolean {
  return !workspace.contains(path) || (isWithin(composer.vendorDir, path) && !composer.packageOf(path));
}

/** A build makes it, or it is development code, which releases leave out. */
function isExpectedAbsent({ workspace, composer }: Subject, rule: AutoloadRule): boolean {
  const top = join(composer.root, relative(composer.root, rule.path).split('/')[0] ?? '');
  const isIgnored = workspace.isIgnoredByGit(rule.kind === 'files' ? rule.path : child(rule.path, 'any.php'));
  return isIgnored || (rule.dev && (isPsr(rule) || !workspace.host.kind(top)) && slipsOf(workspace, rule.path).length === 0);
}
