import { distance } from 'fastest-levenshtein';
import { basename } from '../host/paths.ts';
import type { Reference } from '../php/facts.ts';
import { isTemplateName } from '../runtime/loading/missing-files.ts';
import { SETTINGS_FILE } from '../runtime/loading/settings-files.ts';
import type { Walk } from '../runtime/runtime.ts';
import type { Absent, Missing, Site } from '../runtime/trace.ts';
import type { Declared } from '../workspace/workspace.ts';
import type { Judged } from './judged.ts';
import type { KnownLoader } from './loader-binder.ts';
import { matches } from './patterns.ts';
import type { Surveyed } from './surveyed.ts';
import { filesOf, loadsOf, ownEventsOf, tracesOf, type Route } from './traces.ts';
import { awaitsWrittenFile } from './written-files.ts';

/** A name that a walk missed, with all that could bring it. */
export interface Wanted {
  reference: Reference;
  declared: readonly Declared[];
  providers: readonly string[];
  loader?: KnownLoader;
}

/** Whether something that the walk could not see may have brought the name by then. */
export function mayHaveLoaded(program: Judged, event: Absent, route: Route, wanted: Wanted): boolean {
  const { workspace, survey, placement, reach } = program;
  const { graph } = survey;
  const { reference, declared, providers, loader } = wanted;
  const { walk } = route;
  const loaded = filesOf(walk);
  const isMisplaced = declared.length > 0 && declared.every(({ file }) => placement.misplaced(file));
  // The application does not run its tests.
  const isApart = (file: string): boolean => !loaded.has(file) && workspace.isTest(file) && !workspace.isTest(walk.start.file);
  if (event.wildcards.length > 0 && isBehindMissingInclude(program, loaded, providers, isApart)) return true;
  // A dynamic include does not start another entry point.
  // Nor, unless something names it, does it fetch by itself a class that the project's own loader is there for.
  const isLeftToLoader = (file: string): boolean => loader?.isCallback === true && !loader.isDoubtful && file === loader.find(reference.name).file
    && !graph.isIncluded(file) && !reach.isMentioned(file);
  const mayReach = (file: string): boolean => !survey.isEntryPoint(file) && reach.includes(file) && !isLeftToLoader(file);
  // Nor does a path of which nothing is known stand for a file that the run goes on to include by name.
  const comesLater = latecomer(program, walk, event) !== undefined && declared.every(({ file }) => graph.includers(file).length > 0);
  const wildcards = comesLater
    ? event.wildcards.filter((pattern) => !survey.patterns.isBroad(pattern) && survey.patterns.files(pattern).length > 0)
    : event.wildcards;
  const leadsTo = (provider: string, pattern: string): boolean => matchingAmong(graph.leadingTo(provider), pattern).some((file) => !isApart(file) && mayReach(file));
  const bringsLoader = (pattern: string): boolean => reference.kind === 'class' && !survey.patterns.isBroad(pattern) && survey.loaders.of(event.file)
    .some(({ site, find }) => site !== undefined && !loaded.has(site.file) && leadsTo(site.file, pattern) && find(reference.name).unknown !== undefined);
  // A pattern that matches nothing stands for a settings file or a computed name.
  const hides = (pattern: string): boolean => (reference.kind === 'constant' && survey.patterns.files(pattern).length === 0)
    || providers.some((provider) => leadsTo(provider, pattern)) || bringsLoader(pattern);
  if (!isMisplaced && wildcards.some(hides)) return true;
  if (mayBeSetting(program, event, loaded, wanted) || (event.wildcards.length > 0 && followsUnseenSettings(program, walk, reference))) return true;
  if (!comesLater && declared.some((one) => loaded.has(one.file) && awaitsWrittenFile(program, one))) return true;
  if (!comesLater && mayBeNamesake(program, event, wanted)) return true;
  if (event.wildcards.length > 0 && declared.some(({ declaration }) => declaration.hoisted === 'if-parent-exists' && loaded.has(event.file))) return true;
  if (!event.afterUnfollowed) return false;
  const mayRun = (file: string): boolean => loaded.has(file) || !workspace.isOwn(file)
    || (placement.autoloadedClassIn(file) !== undefined && !isApart(file));
  // The files that are running just now have not run before, out of sight.
  const visited = new Set(loadsOf(route).map(({ trace }) => trace.file).filter((file) => !providers.includes(file)));
  const mayLoadUnseen = (file: string): boolean => {
    if (visited.has(file)) return false;
    visited.add(file);
    if (isApart(file)) return false;
    if (workspace.isOwn(file) && (comesLater || !loaded.has(file)) && placement.autoloadedClassIn(file) !== undefined
      && file !== loader?.find(reference.name).file) return true;
    if (program.frameworks.which('loads', file) !== undefined) return true;
    if (graph.includers(file).some(mayRunUnseen)) return true;
    const dynamic = [...graph.possibleIncluders(file, 'narrow'), ...(isMisplaced || comesLater ? [] : graph.possibleIncluders(file, 'broad'))];
    return dynamic.length > 0 && mayReach(file) && dynamic.some(mayRunUnseen);
  };
  const mayRunUnseen = ({ file, site }: Site): boolean => (workspace.facts(file).includes[site]?.within !== 0 && mayRun(file)) || mayLoadUnseen(file);
  const registersInFunction = loader?.site !== undefined && loader.isCallback && mayRun(loader.site.file)
    && workspace.facts(loader.site.file).functions.some((code, index) => index > 0 && code.registersLoader);
  return registersInFunction || declared.some(({ file, declaration }) => declaration.within !== 0 && mayRun(file)) || providers.some(mayLoadUnseen);
}

/**
 * The run has included a settings file that each installation brings, and the workspace has the constant only as a default,
 * or as what a test, a template or another script sets up in that file's place.
 */
function mayBeSetting({ happenings, survey, workspace }: Surveyed, event: Absent, loaded: ReadonlySet<string>, { reference, declared }: Wanted): boolean {
  if (reference.kind !== 'constant' || event.wildcards.length === 0) return false;
  const own = declared.filter(({ file }) => file === event.file);
  const isDefault = own.length > 0 && own.every(({ declaration }) => declaration.conditional);
  const isScript = (file: string): boolean => survey.graph.includers(file).length === 0 && workspace.facts(file).signs.firstSideEffect !== undefined;
  const isOfOthers = declared.every(({ file }) => !loaded.has(file) && (workspace.isTest(file) || isScript(file) || isTemplateName(basename(file))));
  const isSettings = ({ path, template }: Missing): boolean => template === undefined && SETTINGS_FILE.test(basename(path));
  return (isDefault || isOfOthers)
    && happenings.all('missing').some(({ event: missing }) => missing.isUnseen && loaded.has(missing.file) && (isDefault || isSettings(missing)));
}

/** The run includes a settings file of which nothing is known, and which may be what starts the application. */
function followsUnseenSettings({ workspace, happenings }: Surveyed, walk: Walk, { kind }: Reference): boolean {
  const loaded = filesOf(walk);
  // An empty template is there for the installer to fill.
  const isBlank = (template: string): boolean => loaded.has(template) && workspace.facts(template).signs.firstStatement === undefined
    && workspace.facts(template).declarations.length === 0;
  if (happenings.all('missing').some(({ event: { template } }) => template !== undefined && isBlank(template))) return true;
  const first = ownEventsOf(walk).find((event) => event.kind === 'missing' || event.kind === 'loaded');
  return first?.kind === 'missing' && first.cause !== 'optional' && first.template === undefined && SETTINGS_FILE.test(basename(first.path))
    && (kind === 'constant' || loaded.size === 1);
}

/** The workspace has the name only as another script's own, as a test's double or as a stopgap, and something out of sight may supply the real one. */
function mayBeNamesake({ workspace, survey, hosting }: Judged, event: Absent, { reference, declared }: Wanted): boolean {
  const isLoose = reference.kind === 'constant' && event.afterUnfollowed && declared.every(({ declaration }) => declaration.conditional);
  if (declared.length === 0 || (isLoose && hosting.definesComputedNames())) return declared.length > 0;
  if (declared.every(({ file }) => workspace.isTest(file)) && !workspace.isTest(event.file) && hosting.starterOf(event.file)) return true;
  const gap = declared.every(({ file }) => file !== event.file && survey.isEntryPoint(file)) ? hosting.gapBeside(event.file) : undefined;
  return gap !== undefined && !gap.isNarrow && !gap.isLeaf;
}

/** By the files of a run: the names that it missed, and whether a file like one of them leads to each provider. */
const likenesses = new WeakMap<ReadonlySet<string>, { missed: string[]; byProvider: Map<string, boolean> }>();

/** An include in this run leads nowhere, and is likely to be meant for a file that leads to one of the providers. */
function isBehindMissingInclude(program: Surveyed, loaded: ReadonlySet<string>, providers: readonly string[], isApart: (file: string) => boolean): boolean {
  const stemOf = (path: string): string => basename(path).toLowerCase().replace(/\..*/, '');
  let likeness = likenesses.get(loaded);
  if (!likeness) {
    const paths = new Set<string>();
    for (const { event } of program.happenings.all('missing')) if (event.cause === 'absent' && loaded.has(event.file)) paths.add(event.path);
    likenesses.set(loaded, (likeness = { missed: [...new Set([...paths].map(stemOf))], byProvider: new Map() }));
  }
  const { missed, byProvider } = likeness;
  const isAlike = (stem: string): boolean =>
    missed.some((other) => Math.abs(stem.length - other.length) <= 2 && distance(stem, other) <= Math.min(2, stem.length / 3));
  return missed.length > 0 && providers.some((provider) => {
    if (!byProvider.has(provider)) byProvider.set(provider, isLedToBy(program, provider, (file) => !loaded.has(file) && isAlike(stemOf(file)) && !isApart(file)));
    return byProvider.get(provider);
  });
}

const matching = new WeakMap<ReadonlySet<string>, Map<string, readonly string[]>>();

/** Each run that misses a name asks for the same patterns among the same files. */
function matchingAmong(files: ReadonlySet<string>, pattern: string): readonly string[] {
  let byPattern = matching.get(files);
  if (!byPattern) matching.set(files, (byPattern = new Map<string, readonly string[]>()));
  let found = byPattern.get(pattern);
  if (!found) byPattern.set(pattern, (found = [...files].filter((file) => matches(pattern, file))));
  return found;
}

/** Every entry point may lead to it, and this is asked for each of them, so it makes no list. */
function isLedToBy({ survey }: Surveyed, provider: string, fits: (file: string) => boolean): boolean {
  for (const file of survey.graph.leadingTo(provider)) if (fits(file)) return true;
  return false;
}

/** Walks that share a bootstrap share what it misses, but each goes on in its own way. */
export function latecomer({ survey }: Surveyed, walk: Walk, event: Absent): string | undefined {
  return [...survey.runtime.latecomers.get(event) ?? []].findLast(([trace]) => tracesOf(walk).has(trace))?.[1];
}
