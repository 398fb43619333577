import type { Reference } from '../php/facts.ts';
import { namesTried } from '../php/names.ts';
import type { Walk } from '../runtime/runtime.ts';
import type { Absent } from '../runtime/trace.ts';
import { type Location, locate } from '../workspace/location.ts';
import type { Declared } from '../workspace/workspace.ts';
import { autoloadFileFor } from './autoload-files.ts';
import { usesByName } from './file-tables.ts';
import type { Judged } from './judged.ts';
import type { KnownLoader } from './loader-binder.ts';
import type { Names } from './names.ts';
import type { Surveyed } from './surveyed.ts';
import { filesOf, loadsOf, type Route } from './traces.ts';
import { latecomer, mayHaveLoaded, type Wanted } from './unseen-loading.ts';
import { exactly, type Verdict } from './verdict.ts';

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
  const covers = guards.coverOfEvents(file);
  const { references } = workspace.facts(file);
  const ofKnownNames = program.happenings.in(file, 'absent').filter(({ event }) => {
    const reference = references[event.reference];
    if (!reference || (reference.use === 'default' && !event.certain) || failsOnTheWay(program, event, reference)) return false;
    const verdict = names.ofReference(file, reference);
    return ['autoloaded', 'included', 'lucky', 'unloaded'].includes(verdict.is) || isBeyondUnknownLoader(program, event, verdict);
  });
  for (const { event, route } of program.happenings.inEveryRun(ofKnownNames)) {
    const reference = references[event.reference];
    const known = found.get(event.reference);
    if (!reference || (known && (!known.isLate || known.route.walk === route.walk))) continue;
    const verdict = exactly(names.ofReference(file, reference));
    const { walk } = route;
    const declared = namesTried(reference).flatMap((name) => workspace.declarationsOf(reference.kind, name));
    const isOutOfOrder = verdict.is === 'included' && comesOnlyFromBelow(program, route, event, declared);
    if (walk.start.mode !== 'closed' && !isOutOfOrder) continue;
    if (verdict.is === 'unknown' && walk.get(program.survey.runtime.state.loaders)?.length) continue;
    const isSeenWhole = walk.start.mode === 'closed' && !event.afterUnfollowed && event.wildcards.length === 0;
    const isCovered = (): boolean => covers(reference, event, isSeenWhole);
    if (isOutOfOrder && !reference.guards ? guards.coverByName(file, reference) && (!isSeenWhole || isCovered()) : isCovered()) continue;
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
    if (providers.length === 0 || (!event.certain && (verdict.is !== 'included' || canMeet(program, file, providers)))) continue;
    // This comes last, since it may have to read every file again.
    if (!isOutOfOrder && mayHaveLoaded(program, event, route, wanted)) continue;
    const late = event.passedOverIn === undefined ? lateSource(program, walk, event, wanted) : undefined;
    // A run that never gets the name stands for those that get it late, whichever comes first: an include added for it serves them all.
    if (known && late) continue;
    const home = late?.declared ?? declared.find((one) => 'file' in verdict && one.file === verdict.file) ?? declared[0];
    const isComposers = loader ? loader.composer !== undefined : autoloaders.length > 0;
    const autoloadFile = isComposers && !late ? autoloadFileFor(program, walk.start.file, file, reference, declared) : undefined;
    found.set(event.reference, {
      reference, verdict, event, route, loader: late ? late.loader : loader, index: event.reference, isLate: late !== undefined,
      declaration: home && locate(home.file, home.declaration),
      provider: (late ? (late.loader?.composer?.autoloadFile ?? late.loader?.site?.file) : (autoloadFile ?? registrar ?? autoloaders[0])) ?? home?.file ?? file,
    });
  }
  return [...found.values()];
}

/** An argument of a call that leads here has missed the same name, so PHP does not get this far. */
function failsOnTheWay({ workspace, happenings }: Surveyed, { calls }: Absent, reference: Reference): boolean {
  return calls.some(({ file, start, end }) => usesByName(workspace.facts(file)).get(reference.name)?.some((use) => use !== reference
    && start < use.start && use.end < end && happenings.in(file, 'absent').some(({ event }) => event.certain && workspace.facts(file).references[event.reference] === use)));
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
  // A default is for installations whose settings lack the constant.
  if (home.declaration.kind === 'constant' && home.declaration.conditional && event.wildcards.length > 0) return false;
  const { graph } = survey;
  const includers = graph.includers(home.file);
  const isElsewhere = graph.preloaded.has(home.file) || (graph.possibleIncluders(home.file, 'narrow').length > 0 && reach.includes(home.file));
  const running = [event.file, ...walk.start.mode === 'closed' ? [] : loadsOf(route).flatMap(({ at }) => at?.file ?? [])];
  return !isElsewhere && includers.length > 0
    && includers.every(({ file, site }) => running.includes(file) && workspace.facts(file).includes[site]?.within === 0);
}

/** Whether any run could have both the file and one of the providers. */
function canMeet({ survey }: Surveyed, file: string, providers: readonly string[]): boolean {
  const above = survey.graph.leadingTo(file);
  const isLoose = (one: string): boolean => !survey.graph.isIncluded(one) && !survey.isEntryPoint(one);
  return [...above].some(isLoose) || providers.some((provider) => [...survey.graph.leadingTo(provider)].some((one) => above.has(one)));
}

function lateSource(program: Surveyed, walk: Walk, event: Absent, { reference, declared: all }: Wanted): { declared?: Declared; loader?: KnownLoader } | undefined {
  const { survey } = program;
  const loader = reference.kind === 'class' ? survey.loaders.ofWalk(walk).find((one) => survey.loaders.finds(one, reference.name)) : undefined;
  if (loader) return { loader };
  // A class that comes along with another one later is not late but misplaced.
  const declared = all.find(({ file }) => file === latecomer(program, walk, event) && (survey.graph.isIncluded(file) || file === walk.start.file));
  return declared && { declared };
}
