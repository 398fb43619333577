import { requirePackage } from '../fixes/manifest-edits.ts';
import type { ComposerProject } from '../loaders/composer/composer-project.ts';
import type { Reference } from '../php/facts.ts';
import { isLoadingUse } from '../php/names.ts';
import type { Program } from '../program/program.ts';
import type { Verdict } from '../program/verdict.ts';
import { type Location, locate } from '../workspace/location.ts';
import { isTestPath } from '../workspace/test-paths.ts';
import { isForDevelopment } from './parts/environments.ts';
import { example, php } from './parts/examples.ts';
import type { Rule } from './rule.ts';

/** Code that ships beside production code but serves tests and development. */
const DEVELOPMENT_AID = /(^|\/)(\w*fixtures|seeders|seeds|factories|dev|devtools|benchmarks?|examples?)\/|TestCase\.php$/i;

export const devOnlyClass: Rule = {
  code: 'dev-only-class',
  severity: 'warning',
  summary: 'Production code needs a class or function that only a development install has.',
  explanation: `The name comes from \`autoload-dev\` or from a \`require-dev\` package, so this line fails after
\`composer install --no-dev\`.

It is silent behind \`class_exists\`, where the use loads nothing, in test helpers, fixtures and seeders, and in a library for
a package that it only offers to work with. So it is behind a test of the environment, such as \`$env === 'dev'\`, \`APP_DEBUG\` or \`!$app->isProduction()\`.

Fix: for a package, move it to \`require\`.`,
  example: example(
    {
      'composer.json': '{"autoload": {"psr-4": {"Shop\\\\": "src/"}}, "autoload-dev": {"psr-4": {"Tests\\\\": "tests/"}}}\n',
      'tests/FakeClock.php': php('namespace Tests;', 'class FakeClock {}'),
      'src/Timer.php': php('namespace Shop;', 'class Timer { function clock() { return new \\Tests\\FakeClock(); } }'),
    },
    { 'src/Timer.php': php('namespace Shop;', 'class Timer { function clock() { return new \\DateTime(); } }') },
  ),
  checks: 'php',
  early: true,
  *check(file, program) {
    const { workspace } = program;
    for (const { reference, verdict } of program.names.usedIn(file)) {
      const origin = isLoadingUse(reference.use) ? devOrigin(program, file, verdict) : undefined;
      if (!origin) continue;
      const { composer, source } = origin;
      const installed = composer.packageOf(origin.file);
      if (!isProduction(program, composer, file) || program.guards.cover(file, reference) || isIncludedFirst(program, composer, file, reference)
        || isForDevelopment(program, file, reference) || (installed && composer.manifest?.suggest.has(installed.name))) continue;
      const from = installed ? `${installed.name}, which is installed for development only` : 'an `autoload-dev` rule';
      yield {
        location: locate(file, reference),
        message: `\`${verdict.name}\` comes from ${from}, so this fails after \`composer install --no-dev\`.`,
        related: source && workspace.isOwn(source.file) ? [{ location: source, message: 'The rule is here.' }] : [],
        fixes: () => (installed && composer.manifest ? [requirePackage(workspace, composer.manifest, installed)] : []),
      };
    }
  },
};

/** The development rule, or `files` entry, that brings the name. */
function devOrigin(program: Program, from: string, verdict: Verdict): { composer: ComposerProject; file: string; source?: Location } | undefined {
  if (verdict.is === 'autoloaded') {
    const { composer } = verdict.loader;
    const attempt = verdict.tried.at(-1);
    return composer && attempt?.dev ? { composer, file: verdict.file, source: attempt.source } : undefined;
  }
  if (verdict.is !== 'included' || !program.survey.graph.preloaded.has(verdict.file) || program.includers(verdict.file).length > 0) return undefined;
  const [composer] = program.composers.loading(from);
  const entries = composer?.files().filter(({ path }) => path === verdict.file) ?? [];
  const [entry] = entries.every(({ dev }) => dev) ? entries : [];
  // What a polyfill declares may well be built in where the code is deployed.
  return composer && entry && !entry.package?.name.includes('polyfill') ? { composer, file: verdict.file, source: entry.source } : undefined;
}

/** An include above the use may bring a production file that declares the same name. */
function isIncludedFirst({ workspace, survey }: Program, composer: ComposerProject, file: string, { kind, name, start }: Reference): boolean {
  const others = workspace.declarationsOf(kind, name).filter((declared) => !composer.isDevFile(declared.file));
  return others.length > 0 && workspace.facts(file).includes
    .some((include, site) => include.start < start && others.some((declared) => survey.graph.filesAt(file, site).includes(declared.file)));
}

function isProduction(program: Program, composer: ComposerProject, file: string): boolean {
  const path = program.workspace.relative(file);
  if (composer.isDevFile(file) || isTestPath(path) || DEVELOPMENT_AID.test(path) || program.workspace.projectOf(file).root !== composer.root) return false;
  const name = program.placement.autoloadedClassIn(file);
  if (name !== undefined) return composer.find(name, []).file === file;
  const isServed = (start: string): boolean => /(^|\/)index\.php$/.test(start) || (composer.manifest?.bin.includes(start) ?? false);
  return composer.files().some((entry) => entry.path === file && !entry.dev) || [...program.survey.graph.leadingTo(file)].some(isServed);
}
