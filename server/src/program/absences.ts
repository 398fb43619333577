import { distance } from 'fastest-levenshtein';
import { basename } from '../host/paths.ts';
import type { Reference } from '../php/facts.ts';
import { namesTried } from '../php/names.ts';
import type { Walk } from '../runtime/runtime.ts';
import type { Absent } from '../runtime/trace.ts';
import { type Location, locate } from '../workspace/location.ts';
import type { Declared } from '../workspace/workspace.ts';
import type { Judged } from './judged.ts';
import type { KnownLoader } from './known-loaders.ts';
import type { Names } from './names.ts';
import { matches } from './patterns.ts';
import type { Surveyed } from './surveyed.ts';
import { filesOf, loadsOf, tracesOf, type Route } from './traces.ts';
import type { Verdict } from './verdict.ts';

/** A name that an entry point's run surely lacks where it is used, although the project has it. */
export interface Absence {
  reference: Reference;
  index: number;
  verdict: Verdict;
  event: Absent;
  route: Route;
  declaration?: Location;
  /** The file that would bring it: its own, or the one that registers its loader. */
  provider: string;
  /** The loader that would find it. */
  loader?: KnownLoader;
  /** The run does load it, later. */
  isLate: boolean;
}

/** Weighs each name that a walk missed against what the walk could not see. */
export function absencesIn(program: Judged & { names: Names }, file: string): Absence[] {
  const { workspace, names, guards } = program;
  const found = new Map<number, Absence>();
  const { references } = workspace.facts(file);
  const ofKnownNames = program.happenings.in(file, 'absent').filter(({ event }) => {
    const reference = references[event.reference];
    if (!reference || (reference.use === 'default' && !event.certain)) return false;
    const verdict = names.ofReference(file, reference);
    return ['autoloaded', 'included', 'lucky', 'unloaded'].includes(verdict.is) || isBeyondUnknownLoader(program, event, verdict);
  });
  for (const { event, route } of program.happenings.inEveryRun(ofKnownNames)) {
    const reference = references[event.reference];
    const known = found.get(event.reference);
    if (!reference || (known && (!known.isLate || known.route.walk === route.walk))) continue;
    const verdict = names.ofReference(file, reference);
    const { walk } = route;
    const declared = namesTried(reference).flatMap((name) => workspace.declarationsOf(reference.kind, name));
    const isOutOfOrder = verdict.is === 'included' && comesOnlyFromBelow(program, route, event, declared);
    if (walk.start.mode !== 'closed' && !isOutOfOrder) continue;
    if (verdict.is === 'unknown' && walk.get(program.survey.runtime.state.loaders)?.length) continue;
    const way = { calls: event.calls, isSeenWhole: walk.start.mode === 'closed' && !event.afterUnfollowed && event.wildcards.length === 0 };
    const isCovered = (): boolean => guards.cover(file, reference, way);
    if (isOutOfOrder && !reference.guards ? guards.coverByName(file, reference) && (!way.isSeenWhole || isCovered()) : isCovered()) continue;
    const loader = verdict.is === 'autoloaded' && event.passedOverIn === undefined ? verdict.loader : undefined;
    const registrar = loader?.composer?.autoloadFile ?? loader?.site?.file;
    // A framework's own loader is there without any code that a walk could see.
    if (loader && registrar === undefined) continue;
    const autoloaders = declared.length === 0 || declared.some((one) => program.survey.graph.preloaded.has(one.file))
      ? program.composers.loading(file).map(({ autoloadFile }) => autoloadFile) : [];
    const isPackages = verdict.is === 'included' && !workspace.isOwn(verdict.file) && !autoloaders.some((path) => filesOf(walk).has(path));
    if (declared.length === 0 && !loader && !isPackages) continue;
    const providers = [...declared.map((one) => one.file), ...(registrar === undefined ? [] : [registrar]), ...autoloaders];
    const wanted = { reference, declared, providers, loader };
    if (providers.length === 0 || (!isOutOfOrder && mayHaveLoaded(program, event, route, wanted))) continue;
    if (!event.certain && (verdict.is !== 'included' || canMeet(program, file, providers))) continue;
    const late = event.passedOverIn === undefined ? lateSource(program, walk, event, wanted) : undefined;
    // A run that never gets the name stands for those that get it late, whichever comes first: an include added for it serves them all.
    if (known && late) continue;
    const home = late?.declared ?? declared.find((one) => 'file' in verdict && one.file === verdict.file) ?? declared[0];
    found.set(event.reference, {
      reference, verdict, event, route, loader: late ? late.loader : loader, index: event.reference, isLate: late !== undefined,
      declaration: home && locate(home.file, home.declaration),
      provider: (late ? (late.loader?.composer?.autoloadFile ?? late.loader?.site?.file) : (registrar ?? autoloaders[0])) ?? home?.file ?? file,
    });
  }
  return [...found.values()];
}

interface Wanted {
  reference: Reference;
  declared: readonly Declared[];
  providers: readonly string[];
  loader?: KnownLoader;
}

/** Only a loader that cannot be worked out leaves the class in doubt, and a run that was seen whole has asked none. */
function isBeyondUnknownLoader({ survey }: Surveyed, event: Absent, verdict: Verdict): boolean {
  const isSeenWhole = event.certain && !event.afterUnfollowed && event.wildcards.length + event.tried.length === 0;
  if (verdict.is !== 'unknown' || !verdict.declared || !isSeenWhole) return false;
  const loaders = survey.loaders.of(event.file);
  return loaders.every(({ site }) => site !== undefined) && loaders.some(({ site }) => site === verdict.gap.location);
}

/** The top level of the file, or of one that includes it, goes on to include the name, and nothing else is seen to. That is wrong whatever has run before. */
function comesOnlyFromBelow(program: Judged, route: Route, event: Absent, declared: readonly Declared[]): boolean {
  const { workspace, survey, reach } = program;
  const { walk } = route;
  const [home, ...others] = declared;
  if (!home || others.length > 0 || event.calls.length > 0 || !event.certain || latecomer(program, walk, event) !== home.file) return false;
  const { graph } = survey;
  const includers = graph.includers(home.file);
  const isElsewhere = graph.preloaded.has(home.file) || (graph.possibleIncluders(home.file, 'narrow').length > 0 && reach.includes(home.file));
  const running = [event.file, ...walk.start.mode === 'closed' ? [] : loadsOf(route).flatMap(({ at }) => at?.file ?? [])];
  return !isElsewhere && includers.length > 0
    && includers.every(({ file, site }) => running.includes(file) && workspace.facts(file).includes[site]?.within === 0);
}

function mayHaveLoaded(program: Judged, event: Absent, route: Route, wanted: Wanted): boolean {
  const { workspace, survey, placement, reach } = program;
  const { graph } = survey;
  const { reference, declared, providers, loader } = wanted;
  const { walk } = route;
  const loaded = filesOf(walk);
  const isMisplaced = declared.length > 0 && declared.every(({ file }) => placement.misplaced(file));
  // The application does not run its tests.
  const isApart = (file: string): boolean => !loaded.has(file) && workspace.isTest(file) && !workspace.isTest(walk.start.file);
  const leading = providers.flatMap((provider) => [...graph.leadingTo(provider)]).filter((file) => !isApart(file));
  if (event.wildcards.length > 0 && isBehindMissingInclude(program, loaded, leading)) return true;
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
  // A pattern that matches nothing stands for a settings file or a computed name.
  const hides = (pattern: string): boolean => (reference.kind === 'constant' && survey.patterns.files(pattern).length === 0)
    || leading.some((file) => matches(pattern, file) && mayReach(file));
  if (!isMisplaced && wildcards.some(hides)) return true;
  if (mayBeSetting(program, event, loaded, wanted)) return true;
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
    if (workspace.isOwn(file) && !loaded.has(file) && placement.autoloadedClassIn(file) !== undefined
      && file !== loader?.find(reference.name).file) return true;
    if (program.frameworks.which('loads', file) !== undefined) return true;
    const dynamic = [...graph.possibleIncluders(file, 'narrow'), ...(isMisplaced || comesLater ? [] : graph.possibleIncluders(file, 'broad'))];
    return [...graph.includers(file), ...(dynamic.length > 0 && mayReach(file) ? dynamic : [])].some((site) => {
      const isInFunction = workspace.facts(site.file).includes[site.site]?.within !== 0;
      return (isInFunction && mayRun(site.file)) || mayLoadUnseen(site.file);
    });
  };
  const registersInFunction = loader?.site !== undefined && loader.isCallback && mayRun(loader.site.file)
    && workspace.facts(loader.site.file).functions.some((code, index) => index > 0 && code.registersLoader);
  return registersInFunction || declared.some(({ file, declaration }) => declaration.within !== 0 && mayRun(file)) || providers.some(mayLoadUnseen);
}

/** The workspace only has a default for the constant, and the run has included a settings file that each installation brings. */
function mayBeSetting({ happenings }: Surveyed, event: Absent, loaded: ReadonlySet<string>, { reference, declared }: Wanted): boolean {
  const own = declared.filter(({ file }) => file === event.file);
  return reference.kind === 'constant' && event.wildcards.length > 0 && own.length > 0 && own.every(({ declaration }) => declaration.conditional)
    && happenings.all('missing').some(({ event: missing }) => missing.isUnseen && loaded.has(missing.file));
}

/** The workspace has the name only as another script's own, or as a stopgap, and something out of sight may supply the real one. */
function mayBeNamesake({ survey, hosting }: Judged, event: Absent, { reference, declared }: Wanted): boolean {
  const isLoose = reference.kind === 'constant' && event.afterUnfollowed && declared.every(({ declaration }) => declaration.conditional);
  if (declared.length === 0 || (isLoose && hosting.definesComputedNames())) return declared.length > 0;
  const gap = declared.every(({ file }) => file !== event.file && survey.isEntryPoint(file)) ? hosting.gapBeside(event.file) : undefined;
  return gap !== undefined && !gap.isNarrow && !gap.isLeaf;
}

/** By the files of a run: the names that it missed, and whether each other file has one like them. */
const likenesses = new WeakMap<ReadonlySet<string>, { missed: string[]; byFile: Map<string, boolean> }>();

/** An include in this run leads nowhere, and is likely to be meant for one of the files. */
function isBehindMissingInclude({ happenings }: Surveyed, loaded: ReadonlySet<string>, files: readonly string[]): boolean {
  const stemOf = (path: string): string => basename(path).toLowerCase().replace(/\..*/, '');
  let likeness = likenesses.get(loaded);
  if (!likeness) {
    const missed = happenings.all('missing').flatMap(({ event }) => (event.cause === 'absent' && loaded.has(event.file) ? stemOf(event.path) : []));
    likenesses.set(loaded, (likeness = { missed: [...new Set(missed)], byFile: new Map() }));
  }
  const { missed, byFile } = likeness;
  const isAlike = (stem: string): boolean =>
    missed.some((other) => Math.abs(stem.length - other.length) <= 2 && distance(stem, other) <= Math.min(2, stem.length / 3));
  return missed.length > 0 && files.some((file) => {
    if (!byFile.has(file)) byFile.set(file, !loaded.has(file) && isAlike(stemOf(file)));
    return byFile.get(file);
  });
}

/** Whether any run could have both the file and one of the providers. */
function canMeet({ survey }: Surveyed, file: string, providers: readonly string[]): boolean {
  const above = survey.graph.leadingTo(file);
  const isLoose = (one: string): boolean => !survey.graph.isIncluded(one) && !survey.isEntryPoint(one);
  return [...above].some(isLoose) || providers.some((provider) => [...survey.graph.leadingTo(provider)].some((one) => above.has(one)));
}

/** Walks that share a bootstrap share what it misses, but each goes on in its own way. */
function latecomer({ survey }: Surveyed, walk: Walk, event: Absent): string | undefined {
  return [...survey.runtime.latecomers.get(event) ?? []].findLast(([trace]) => tracesOf(walk).has(trace))?.[1];
}

function lateSource(program: Surveyed, walk: Walk, event: Absent, { reference, declared: all }: Wanted): { declared?: Declared; loader?: KnownLoader } | undefined {
  const { survey } = program;
  const loader = reference.kind === 'class' ? survey.loaders.ofWalk(walk).find((one) => survey.loaders.finds(one, reference.name)) : undefined;
  if (loader) return { loader };
  // A class that comes along with another one later is not late but misplaced.
  const declared = all.find(({ file }) => file === latecomer(program, walk, event) && (survey.graph.isIncluded(file) || file === walk.start.file));
  return declared && { declared };
}
