import type { Fix } from '../fixes/edit.ts';
import { addRequire, moveClassToOwnFile } from '../fixes/loading.ts';
import { addAutoloadEntry } from '../fixes/manifest-edits.ts';
import { matchPathFixes } from '../fixes/match-path.ts';
import type { Reference } from '../php/facts.ts';
import { isLoadingUse } from '../php/names.ts';
import type { Absence } from '../program/absences.ts';
import { isApplicationsToInclude } from '../program/inclusion.ts';
import type { Program } from '../program/program.ts';
import { filesOf } from '../program/traces.ts';
import type { VerdictOf } from '../program/verdict.ts';
import { locate } from '../workspace/location.ts';
import { isTestPath } from '../workspace/test-paths.ts';
import { chainOf, mostTelling, rulesTried, whenStarted, whereItLooks } from './parts/evidence.ts';
import { example, php } from './parts/examples.ts';
import { takesLuck } from './parts/luck.ts';
import { oncePerStatement } from './parts/repeats.ts';
import type { Finding, Rule } from './rule.ts';

export const neverLoaded: Rule = {
  code: 'never-loaded',
  severity: 'error',
  summary: 'The name is declared, but no loader finds it and no include reaches it.',
  explanation: `A class, function or constant is in the workspace, and PHP will not have it here: from some entry point, or
through Composer. Functions and constants are never autoloaded.

It is a warning where the name loads only by luck of order, as a second class in another class's file does (once in a file), and a hint where
the use loads nothing. It is no luck where the same function has surely used that other class before, or has been handed an object of it, itself or through its constructor.
Nor is it where ten files or more rely on it and some code uses that class, unless a run is seen to miss the name.
It is silent where an include with a partly known path, or a loader that cannot be worked out, could bring the name.
A path of which little is known is not taken to reach a library whose neighbours are included by name, unless a string names it or it
lies among plugins. A pattern such as \`parts/*/main.php\` names each file that it fits. The rule is also silent behind a check for something that the same file declares, in a method's branch for objects of a class from
that file, in code for an older PHP, and in a part of a bundled library that nothing loads.

Fixes: add the \`require_once\`, or the autoloader's; move the class to its own file; add the file to \`files\` or \`classmap\`.`,
  example: example(
    { 'lib/audit.php': php('function audit() {}'), 'index.php': php('audit();') },
    { 'index.php': php("require_once __DIR__ . '/lib/audit.php';", 'audit();') },
  ),
  checks: 'php',
  *check(file, program) {
    const absences = new Map(program.absencesIn(file).map((absence) => [absence.index, absence]));
    const isFirst = oncePerStatement(program.workspace.facts(file));
    for (const { reference, index, verdict } of program.names.usedIn(file)) {
      const absence = absences.get(index);
      if (absence?.isLate) continue;
      if (verdict.is === 'unloaded' || verdict.is === 'lucky') {
        if ((absence ?? isWorthReporting(program, file, reference, verdict)) && isFirst(reference)) yield outOfReach(program, file, reference, verdict, absence);
      } else if (absence && isFirst(reference)) {
        yield forgotten(program, file, absence);
      }
    }
  },
};

function isWorthReporting(program: Program, file: string, reference: Reference, verdict: VerdictOf<'unloaded' | 'lucky'>): boolean {
  const { workspace } = program;
  if (isGuarded(program, file, reference, verdict)) return false;
  const home = workspace.relative(verdict.declared.file);
  // Samples and stubs show which constants a site's own settings define.
  if (reference.kind === 'constant' && (isTestPath(home) || /sample|example|dist|default|stub/i.test(home))) return false;
  // A helper that defines whatever name it is given may have come first, which is why this definition is a conditional one.
  if (reference.kind === 'constant' && verdict.declared.declaration.conditional && program.hosting.definesComputedNames()) return false;
  if (verdict.is === 'unloaded') return program.placement.misplaced(verdict.declared.file) !== undefined || !program.hosting.isSpare(file, verdict.declared.file);
  return takesLuck(program, file, reference, verdict);
}

/** A check of something else, far above the use, does not load one of the application's own libraries. */
function isGuarded(program: Program, file: string, reference: Reference, { is, declared }: VerdictOf<'unloaded' | 'lucky'>): boolean {
  return program.guards.cover(file, reference)
    && (is === 'lucky' || reference.guards !== undefined || program.guards.coverByName(file, reference) || !isApplicationsToInclude(program, declared, file));
}

/** Nothing in the project is set to load it. */
function outOfReach(program: Program, file: string, reference: Reference, verdict: VerdictOf<'unloaded' | 'lucky'>, absence: Absence | undefined): Finding {
  const { declared } = verdict;
  const attempt = mostTelling(program, verdict.tried);
  const declaredIn = `\`${declared.declaration.name}\` is declared in ${program.workspace.relative(declared.file)}`;
  const cause = verdict.is === 'lucky' ? `which loads only once \`${verdict.beside}\` has been used`
    : attempt ? `but ${whereItLooks(program, attempt)}`
    : program.includers(declared.file).length > 0 ? 'which only tests include'
    : reference.kind === 'class' ? 'which nothing includes and no autoloader looks in' : 'which nothing includes';
  return {
    location: locate(file, reference),
    message: `${declaredIn}, ${cause}.`,
    severity: !isLoadingUse(reference.use) ? 'hint' : verdict.is === 'lucky' && !absence ? 'warning' : 'error',
    related: [
      { location: locate(declared.file, declared.declaration), message: 'It is declared here.' },
      ...rulesTried(program, verdict.tried),
      ...(absence ? chainOf(program, absence.route) : []),
    ],
    fixes: () => fixesFor(program, file, reference, verdict),
  };
}

/** The project can load it, but one entry point does not. */
function forgotten(program: Program, file: string, { reference, declaration, provider, loader, route, event }: Absence): Finding {
  const { workspace } = program;
  const when = whenStarted(program, route, file) || ' in this script';
  const isIncluded = filesOf(route.walk).has(provider);
  const isAsked = loader?.site !== undefined && route.walk.get(program.survey.runtime.state.loaders)?.some(({ site }) => site?.file === provider && site.start === loader.site?.start);
  const lack = isIncluded ? `which is not ${isAsked ? 'set up for it' : 'registered'} when this runs` : `and nothing includes ${workspace.relative(provider)}${when}`;
  const { passedOverIn } = event;
  const message = passedOverIn !== undefined
    ? `\`${reference.name}\` is autoloaded from ${workspace.relative(passedOverIn)}, which ends without coming to its declaration${whenStarted(program, route, file)}.`
    : loader ? `\`${reference.name}\` needs ${loader.composer ? 'Composer’s autoloader' : loader.label}, ${lack}.`
    : `\`${reference.fallback ?? reference.name}\` comes from ${workspace.relative(provider)}, ${isIncluded ? 'but not on the path that leads here' : 'which nothing includes'}${when}.`;
  return {
    location: locate(file, reference),
    message,
    related: [
      ...(declaration ? [{ location: declaration, message: 'It is declared here.' }] : []),
      ...chainOf(program, route),
      ...event.calls.toReversed().map((location) => ({ location, message: 'This call leads there.' })),
    ],
    fixes: () => {
      // Where the loader cannot be had by an include, the class's own file can.
      const target = loader && !loader.composer && (isIncluded || program.survey.isEntryPoint(provider)) ? declaration?.file : provider;
      return target === undefined || passedOverIn !== undefined || program.survey.isEntryPoint(target) ? [] : addRequire(program, file, reference, target);
    },
  };
}

function fixesFor(program: Program, file: string, reference: Reference, { declared, is }: VerdictOf<'unloaded' | 'lucky'>): Fix[] {
  const { workspace } = program;
  const misplaced = program.placement.misplaced(declared.file);
  if (misplaced?.declared.declaration === declared.declaration) return matchPathFixes(program, declared, misplaced.rule);
  const { manifest } = workspace.projectOf(file);
  const isClass = reference.kind === 'class';
  const inManifest = manifest && is === 'unloaded' ? [addAutoloadEntry(workspace, manifest, isClass ? 'classmap' : 'files', declared.file)] : [];
  return [...(isClass && is === 'lucky' ? moveClassToOwnFile(program, declared) : []), ...addRequire(program, file, reference, declared.file), ...inManifest];
}
