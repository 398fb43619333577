import { ALL_VERSIONS, builtin } from '../../php/builtins/builtins.ts';
import type { FileFacts, Reference } from '../../php/facts.ts';
import { namesTried } from '../../php/names.ts';
import { programToRead } from '../../php/packing.ts';
import { referencesIn, visitConditioned } from '../../program/conditions.ts';
import { isVariable } from '../../program/flags.ts';
import type { Program } from '../../program/program.ts';
import { filesOf } from '../../program/traces.ts';
import { isOwnCode, outermostOf, setsUpLoading, statesRules } from '../../program/unseen-host.ts';
import { MANY_USERS } from '../../program/users.ts';
import { Walk } from '../../runtime/runtime.ts';
import { Ending } from '../../runtime/state/ending.ts';
import { VARIABLE } from '../../runtime/state/scope.ts';
import type { Registration } from '../../runtime/state/state.ts';
import type { Missing } from '../../runtime/trace.ts';
import { slotOf, UNKNOWN } from '../../runtime/values/value.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { PlainIncludes } from './plain-includes.ts';
import type { Skim } from './skim.ts';

/** The files of a narrow excerpt that may lack something which excuses all that loads along with them. Only their whole runs tell what that is. */
export function spreadingGapsIn({ workspace, happenings, hosting, guards }: Program, includes: PlainIncludes): string[] {
  // A run that has not defined a constant guesses it, and is then not certain of what a whole run would be.
  const isGuessed = (event: Missing): boolean => {
    const { references, includes: sites } = workspace.facts(event.file);
    const { start = 0, end = 0 } = sites[event.site]?.assignment ?? sites[event.site] ?? {};
    return event.cause === 'absent' && !event.certain && !guards.surelyCoverInclude(event)
      && references.some((used) => used.kind === 'constant' && used.start >= start && used.end <= end && includes.valuesOf(used.name));
  };
  const unread = happenings.all('missing').filter(({ event: { file, site, cause, template } }) =>
    cause !== 'optional' && template === undefined && workspace.facts(file).includes[site]?.within === 0);
  const spreading = unread.filter(({ event, route }) => isGuessed(event) || [...filesOf(route.walk)].every((file) => hosting.gapBeside(file)));
  return [...new Set([...spreading.map(({ event }) => event.file), ...workspace.files().filter((file) => workspace.facts(file).skipped !== undefined)])];
}

/**
 * The files that register a loader which may join the name to a folder that it has been given. Only their whole runs tell where that is.
 * A loader that just looks the name up in a table is none of them: no table has a name that no file mentions.
 */
export function movableLoadersIn({ survey: { runtime, loaders, walks, blindWalks, walker } }: Program, file: string, name: string): string[] {
  const asked = new Set(loaders.of(file).filter(({ isCallback }) => isCallback).map(({ site }) => `${site?.file}:${site?.start}`));
  // The first question makes the cells of the static properties that the loader reads.
  for (const loader of loaders.of(file)) loader.find(name);
  const stackOf = ({ end }: Walk): Registration[] => [runtime.state.loaders, runtime.state.retiredLoaders].flatMap((cell) => end.get(cell) ?? []);
  return [...walks, ...blindWalks, ...walker.deadEnds].flatMap((walk) => stackOf(walk).flatMap((registration) => {
    const { site } = registration;
    if (!site || !asked.delete(`${site.file}:${site.start}`)) return [];
    const cells = [...walk.end.cells, ...runtime.state.statics.cells.values(), ...runtime.state.globals.variables.cells.values()];
    const end = new Ending({ cells, contents: cells.map(({ kind }, index) => (kind === VARIABLE ? slotOf(UNKNOWN, 0) : walk.end.contents[index])) });
    const pathsFor = (one: string): string | undefined => runtime.probe(new Walk(walk.start, walk.trace, end), registration, one).lookup.patterns?.join();
    return pathsFor(name) === pathsFor(`${name}Too`) ? [] : site.file;
  }));
}

/** One of the file's names may be a common one of an `UnseenLibrary`, which then excuses the others. */
export function mayUseUnseenLibrary({ workspace, composers, packageNames }: Program, skim: Skim, file: string, suspects: readonly string[]): boolean {
  const isThere = (name: string): boolean => builtin('function', name, ALL_VERSIONS) !== undefined || skim.declarersOf(name).length > 0;
  const isPackaged = (name: string): boolean =>
    packageNames.find(composers.loading(file), workspace.projectOf(file).settings.includePaths, 'function', name) !== undefined;
  const isForeign = (name: string): boolean => !composers.loading(file).some((composer) => composer.ownsName(name));
  return suspects.some((name) => skim.mentionsOf(name).length >= MANY_USERS && isForeign(name)) || workspace.facts(file).references
    .some((used) => used.kind === 'function' && !namesTried(used).some(isThere) && !namesTried(used).some(isPackaged));
}

/** No file is seen to load the project's code, and one may extend a class. Nearly always the first file with an include settles it. */
export function mayHaveUnseenHost(program: Program, whole: Workspace, skim: Skim, file: string): boolean {
  const project = outermostOf(whole, file);
  if (statesRules(program, project)) return false;
  for (const other of skim.signed.keys()) if (isOwnCode(program, project, other) && setsUpLoading(whole, other)) return false;
  return [...skim.libraries].some((other) => /\bextends\b/i.test(skim.textOf(other)));
}

/** It runs only if a global is true, in which any file may keep the result of an existence check. */
export function mayFollowFlag(facts: FileFacts, reference: Reference): boolean {
  const { within } = reference;
  const globals = facts.functions[within]?.globalsUsed ?? [];
  let follows = false;
  visitConditioned(within === 0 || globals.length > 0 ? programToRead(facts, within) : [], isVariable, (variables, code) => {
    follows ||= variables.some(({ name }) => within === 0 || globals.includes(name)) && referencesIn(facts, code).includes(reference);
  });
  return follows;
}
