import type { Fix } from '../fixes/edit.ts';
import { addAutoloadEntry } from '../fixes/manifest-edits.ts';
import { relative } from '../host/paths.ts';
import type { Candidate } from '../loaders/composer/autoloader.ts';
import type { ComposerProject } from '../loaders/composer/composer-project.ts';
import { locate, type Location } from '../workspace/location.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { example, php } from './parts/examples.ts';
import type { Finding, Rule } from './rule.ts';

/** The folders in which Composer itself expects repeated names. */
const EXEMPT = /(^|\/)(test|fixture|example|stub)s?\//i;

export const ambiguousClass: Rule = {
  code: 'ambiguous-class',
  severity: 'warning',
  summary: 'Composer\'s autoloader has two files for one class name.',
  explanation: `PHP loads one of them, and edits to the other have no effect. The class map comes before PSR-4, a longer prefix before a
shorter one, and the project before its packages. Within one \`classmap\` folder the order of the file system decides, so another
machine may load the other file.

The report is on the file that loses. Where the project overrides a package's class it is a note on the winner. Files in a test,
fixture, example or stub folder, and those that \`exclude-from-classmap\` names, are exempt.

Fix: exclude the losing file from the class map.`,
  example: example({
    'composer.json': '{"autoload": {"classmap": ["lib/", "old/"]}}\n',
    'lib/Price.php': php('class Price {}'),
    'old/Price.php': php('class Price {}'),
  }, { 'composer.json': '{"autoload": {"classmap": ["lib/", "old/"], "exclude-from-classmap": ["old/Price.php"]}}\n' }),
  checks: 'php',
  early: true,
  *check(file, program) {
    const { workspace, composers } = program;
    const reported = new Set<string>();
    for (const composer of composers.loading(file)) {
      for (const name of composer.autoloader.scanner.classesIn(file)) {
        const finding = reported.has(name) ? undefined : findingFor(workspace, composer, file, name);
        // A test that includes a stand-in by name means it to come before the autoloader's class.
        if (!finding || (composer.isDevFile(file) && program.includers(file).length > 0)) continue;
        reported.add(name);
        yield finding;
      }
    }
  },
};

function findingFor(workspace: Workspace, composer: ComposerProject, file: string, name: string): Finding | undefined {
  const [winner, ...others] = composer.autoloader.candidates(name);
  const losers = others.filter((loser) => !composer.isExcludedFromClassmap(loser.file) && !EXEMPT.test(relative(composer.root, loser.file)));
  const loser = losers.find((other) => (winner?.file === file ? workspace.isPackageFile(other.file) : other.file === file));
  if (!winner || !loser) return undefined;
  const location = declarationOf(workspace, file, name);
  const fixes = (): Fix[] => exclusionFixes(workspace, composer, loser);
  if (winner.file === file) {
    const origin = composer.packageOf(loser.file)?.name ?? workspace.relative(loser.file);
    const related = [{ location: declarationOf(workspace, loser.file, name), message: 'This one is not loaded.' }];
    return { location, severity: 'info', message: `\`${name}\` overrides the class of that name in ${origin}.`, related, fixes };
  }
  // A stand-in behind `class_exists` means to give way.
  if (workspace.facts(file).declarations.some((declared) => declared.name === name && declared.conditional)) return undefined;
  const isLuck = winner.rule?.kind === 'classmap' && winner.rule === loser.rule;
  const outcome = isLuck ? `and the order of the file system decides which of them the rule ${winner.attempt.loader} maps`
    : `which wins through ${winner.attempt.loader}, so this declaration is never loaded`;
  const { source } = winner.attempt;
  return {
    location,
    message: `\`${name}\` is also declared in ${workspace.relative(winner.file)}, ${outcome}.`,
    related: [
      { location: declarationOf(workspace, winner.file, name), message: 'The other declaration is here.' },
      ...source ? [{ location: source, message: 'The rule that leads to it is here.' }] : [],
    ],
    fixes,
  };
}

/** Excluding a file takes all its classes out of the map, so each of them must be another file's already. */
function exclusionFixes(workspace: Workspace, composer: ComposerProject, { file }: Candidate): Fix[] {
  const { manifest, autoloader } = composer;
  const isNeeded = autoloader.scanner.classesIn(file).some((name) => autoloader.candidates(name)[0]?.file === file);
  return manifest && !isNeeded ? [addAutoloadEntry(workspace, manifest, 'exclude-from-classmap', file)] : [];
}

function declarationOf(workspace: Workspace, file: string, name: string): Location {
  const declaration = workspace.outline(file).declarations.find((declared) => declared.kind === 'class' && declared.name === name);
  return locate(file, declaration ?? { start: 0, end: 0 });
}
