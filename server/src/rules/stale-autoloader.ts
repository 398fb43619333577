import { runComposer } from '../fixes/manifest-edits.ts';
import { basename } from '../host/paths.ts';
import type { AutoloadRule } from '../loaders/composer/autoload-rule.ts';
import { ruleLabel } from '../loaders/composer/autoloader.ts';
import type { ComposerProject } from '../loaders/composer/composer-project.ts';
import { type AbsentClass, staleness, type Staleness } from '../loaders/composer/staleness.ts';
import { usesByName } from '../program/file-tables.ts';
import type { Program } from '../program/program.ts';
import { locate, type Location } from '../workspace/location.ts';
import { locateKey, type Manifest } from '../workspace/manifest.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { example, php, SHOP_MANIFEST } from './parts/examples.ts';
import { projectDefinedBy, someOf, type ComposerView } from './parts/manifests.ts';
import type { Finding, Rule } from './rule.ts';

const dumped = (...lines: string[]): string => (
  php('$vendorDir = dirname(__DIR__);', '$baseDir = dirname($vendorDir);', 'return array(', ...lines, ');'));

export const staleAutoloader: Rule = {
  code: 'stale-autoloader',
  severity: 'warning',
  summary: 'The autoloader in vendor/composer no longer agrees with composer.json or the files.',
  explanation: `PHP uses what \`composer dump-autoload\` last wrote. A rule that was added or changed since has no effect, and a class
that was added to a \`classmap\` folder, or moved within it, is not found. With an authoritative class map that goes for every class.
The other rules go by composer.json, so this is the only report of the difference.

It is silent where nothing has been dumped yet, for development rules after a dump without them, for a class that only its own
script uses, and where the dump was made from another composer.json or from several.

Fix: run \`composer dump-autoload\`. For the rules of a path package, run \`composer update\` on that package.`,
  example: example({
    'composer.json': SHOP_MANIFEST,
    'src/Cart.php': php('namespace Shop;', 'class Cart {}'),
    'vendor/autoload.php': php("require_once __DIR__ . '/composer/autoload_real.php';"),
    'vendor/composer/autoload_namespaces.php': dumped(),
    'vendor/composer/autoload_psr4.php': dumped(),
  }, { 'vendor/composer/autoload_psr4.php': dumped("    'Shop\\\\' => array($baseDir . '/src'),") }),
  checks: 'both',
  early: true,
  check: (file, program) => (basename(file) === 'composer.json' ? inManifest(file, program) : inCode(file, program)),
};

function* inManifest(file: string, program: ComposerView): Generator<Finding> {
  const { workspace } = program;
  const project = projectDefinedBy(file, program);
  if (!project) return;
  const { composer, manifest } = project;
  const stale = staleness(workspace, composer);
  if (stale) yield* ownRules(workspace, composer, manifest, stale);
  for (const server of composer.servers()) {
    for (const rule of staleness(workspace, server)?.rulesAbsent() ?? []) {
      if (rule.source?.file !== file || !rule.package) continue;
      const message = `${autoloaderOf(workspace, server)} lacks the rule ${ruleLabel(workspace, rule)}. Composer reads a package's rules `
        + `when it installs it: run \`composer update ${rule.package.name}\`.`;
      yield { location: rule.source, message };
    }
  }
}

function* ownRules(workspace: Workspace, composer: ComposerProject, manifest: Manifest, stale: Staleness): Generator<Finding> {
  const finding = (location: Location, what: string): Finding => staleFinding(workspace, composer, location, what);
  const absent = stale.rulesAbsent();
  const own = absent.filter((rule) => !rule.package);
  for (const rule of own) yield finding(sourceOf(rule, manifest), `lacks the rule ${ruleLabel(workspace, rule)}`);
  const packages = [...new Set(absent.flatMap((rule) => (rule.package && !rule.source ? [rule.package.name] : [])))];
  if (packages.length > 0) yield finding(locateKey(manifest, 'require', 'require-dev'), `lacks the rules of ${someOf(packages)}`);
  // A rule that was changed is both absent and left over.
  if (own.length > 0) return;
  const leftOver = stale.rulesLeftOver().map((rule) => ruleLabel(workspace, rule));
  if (leftOver.length > 0) yield finding(locateKey(manifest, 'autoload'), `still has ${someOf(leftOver)}, which composer.json does not`);
  for (const [rule, names] of stale.classesGone()) {
    yield finding(sourceOf(rule, manifest), `still maps ${someOf(names.map((name) => `\`${name}\``))} to a file that does not declare it`);
  }
}

function* inCode(file: string, { workspace, composers, names }: Program): Generator<Finding> {
  // No loader is asked for a class that a script declares for itself.
  const isNeeded = ({ declaration }: AbsentClass): boolean =>
    !usesByName(workspace.facts(file)).get(declaration.name)?.some(({ use, within }) => use === 'new' && within === 0) || names.isReferenced(declaration.name);
  for (const composer of composers.loading(file)) {
    const stale = staleness(workspace, composer);
    const findings = (stale?.classesAbsentIn(file) ?? []).filter(isNeeded).map(({ declaration, dumpedAt }) => {
      const what = dumpedAt === undefined ? 'does not map' : `looks in ${workspace.relative(dumpedAt)} for`;
      return staleFinding(workspace, composer, locate(file, declaration), `${what} \`${declaration.name}\``);
    });
    yield* findings;
    if (findings.length > 0) return;
  }
}

function staleFinding(workspace: Workspace, composer: ComposerProject, location: Location, what: string): Finding {
  const message = `${autoloaderOf(workspace, composer)} is out of date: it ${what}.`;
  return { location, message, fixes: () => [runComposer('composer dump-autoload', composer.root)] };
}

function autoloaderOf(workspace: Workspace, { vendorDir }: ComposerProject): string {
  return `The autoloader in ${workspace.relative(vendorDir)}/composer`;
}

function sourceOf({ source }: AutoloadRule, manifest: Manifest): Location {
  return source ?? locateKey(manifest, 'autoload');
}
