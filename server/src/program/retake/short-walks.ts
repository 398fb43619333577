import type { FileFacts, IncludeSite } from '../../php/facts.ts';
import { LIMITS } from '../../runtime/limits.ts';
import type { Goal } from '../../runtime/run.ts';
import type { Start, Walk } from '../../runtime/runtime.ts';
import type { Absence } from '../absences.ts';
import type { Program } from '../program.ts';
import { Provisional } from '../provisional.ts';
import { hasWorkToWalk } from '../starting-files.ts';
import { isBlind } from '../walker.ts';
import { type Renumbered, renumbered } from './renumbering.ts';
import { needsWholeRun, type Rewrites } from './rewrites.ts';
import { StandIn } from './stand-ins.ts';
import { NO_USES } from './uses.ts';

/** The includes of further functions wait for the retake. */
const MOST_WALKS = 3;

/** A program that holds for some includes, declarations and uses only. */
export interface Rewalked extends Omit<Rewrites, 'sites' | 'rework'> {
  program: Program;
  /** Those that a walk has come to. */
  sites: readonly IncludeSite[];
  /** A file that runs twice may do so in a loop of includes, which is the fault to report. The walks have ruled that out. */
  isWithoutCycle: boolean;
  /** Present where statements have come, gone or moved. */
  rework?: {
    /** The other includes that a walk has come to. */
    sites: readonly IncludeSite[];
    /** Where the names stand that it has missed, or whose include has gone. */
    names: readonly number[];
    tellsOfVariables: boolean;
  };
}

/**
 * Finds out where a file's rewritten includes lead, and what its new declarations and uses meet, between two key strokes. It takes the walks by
 * which the next survey would reach them first, and each ends as soon as it has. The last survey's walker must know of all edits.
 * @param edited with the facts that the survey saw
 */
export function rewalk(last: Program, file: string, rewrites: Rewrites, edited: ReadonlyMap<string, FileFacts>): Rewalked {
  const { sites, declarations, calls, uses, rework } = rewrites;
  const { includes } = last.workspace.facts(file);
  const { walks, targets, whole, isCutShort } = walkShort(last, file, rewrites);
  const present = renumbered(last, file, walks.length > 0 ? edited.get(file) : undefined);
  const standIn = whole && (uses.needRun || rework?.loadsNoMore) ? StandIn.of(last, present, whole, file, edited) : undefined;
  const tellsOfUses = uses.needRun ? standIn !== undefined : isStartAsBefore(last, file);
  const program = new (class extends Provisional {
    override includeTargets(other: string, site: number): readonly string[] {
      return other === file && !standIn ? targets.get(site) ?? [] : super.includeTargets(other, site);
    }

    override absencesIn(other: string): readonly Absence[] {
      return super.absencesIn(other).filter((absence) => standIn?.isSureOf(absence));
    }
  })(last, (other) => edited.has(other), { walks, survey: present.survey, judgesAnew: standIn !== undefined && present.survey !== last.survey });
  const isWithoutCycle = !isCutShort && program.fresh.all('cycle').length === 0;
  const reached = (isRewritten: boolean): IncludeSite[] => includes.filter((_, site) => targets.has(site) && sites.includes(site) === isRewritten);
  return {
    program, sites: reached(true), declarations, calls, isWithoutCycle,
    uses: tellsOfUses ? uses : { ...NO_USES, renamed: uses.renamed },
    rework: rework && whole ? { sites: reached(false), names: standIn ? namesLostBy(program, file, present) : [], tellsOfVariables: standIn !== undefined } : undefined,
  };
}

/** The verdict on any other name may rest on code that the walk has not run. */
function namesLostBy(program: Program, file: string, { dropped }: Renumbered): number[] {
  const cutOff = dropped.size === 0 ? [] : program.names.usedIn(file).filter(({ verdict }) => verdict.is === 'unloaded' && dropped.has(verdict.declared.file));
  return [...program.absencesIn(file), ...cutOff].map(({ reference }) => reference.start);
}

interface ShortWalks {
  walks: Walk[];
  /** By the includes that they have come to. */
  targets: ReadonlyMap<number, readonly string[]>;
  /** The one that has run the top level to its end, if one was to. */
  whole: Walk | undefined;
  isCutShort: boolean;
}

function walkShort(last: Program, file: string, rewrites: Rewrites): ShortWalks {
  const { sites, rework } = rewrites;
  const { includes } = last.workspace.facts(file);
  const { runtime, walker } = last.survey;
  const targets = new Map<number, readonly string[]>();
  const goesOn = needsWholeRun(last.workspace, rewrites);
  const scopes = [...new Set([...goesOn ? [0] : [], ...sites.map((site) => includes[site]?.within ?? 0)])].slice(0, MOST_WALKS);
  let isCutShort = false;
  const walks = scopes.flatMap((within) => {
    const start = within === 0 ? firstStartThrough(last, file) : walker.startAt(file, 'open', within);
    if (!start) return [];
    const endsWithFile = rework !== undefined && within === 0;
    const wanted = (endsWithFile ? [...includes.keys()] : sites).filter((site) => includes[site]?.within === within);
    const goal: Goal = { file, sites: wanted, arrivals: new Map(), goesOn: goesOn && within === 0, endsWithFile };
    const walk = runtime.budget.aside(runtime.budget.isGenerous || walker.generous.has(start), () => runtime.walkTo(start, goal, LIMITS.workToGoal));
    // A script that is included is no entry point.
    if (start.file !== file && [...goal.arrivals.values()].some((arrival) => arrival.targets.includes(start.file))) return [];
    for (const [site, arrival] of goal.arrivals) targets.set(site, arrival.targets);
    isCutShort ||= goal.goesOn === true && within === 0;
    return [walk];
  });
  return { walks, targets, whole: goesOn && !isCutShort ? walks.find(({ start }) => !isBlind(start)) : undefined, isCutShort };
}

/** Undefined if the edit has made a script of the file, or unmade one. Only a survey can tell how it runs then. */
function firstStartThrough(program: Program, file: string): Start | undefined {
  const start = program.happenings.in(file, 'loaded').map(({ route }) => route.walk.start).find((one) => !isBlind(one));
  if (start && start.file !== file) return start;
  if (!isStartAsBefore(program, file)) return undefined;
  return start ?? (hasWorkToWalk(program.workspace.facts(file)) ? program.survey.walker.startAt(file, 'open') : undefined);
}

function isStartAsBefore(program: Program, file: string): boolean {
  return program.survey.wouldStart(file) === program.survey.isStart(file) || program.includers(file).length > 0;
}
