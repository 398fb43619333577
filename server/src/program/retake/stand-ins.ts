import { dirname } from '../../host/paths.ts';
import type { FileFacts } from '../../php/facts.ts';
import type { Walk } from '../../runtime/runtime.ts';
import type { Event } from '../../runtime/trace.ts';
import type { Absence } from '../absences.ts';
import { standingWalks } from '../entry-points.ts';
import type { Program } from '../program.ts';
import type { Survey } from '../survey.ts';
import { filesOf, noteMoreFiles, tracesOf, visitEvents } from '../traces.ts';
import { OldTraces } from './old-traces.ts';
import type { Renumbered } from './renumbering.ts';

/** A short walk in the place of the last survey's walk from the same start, where the rest of that survey still holds. */
export class StandIn {
  /** @param rest the files of the whole run, if the walk has ended before */
  private constructor(private readonly survey: Survey, private readonly rest: ReadonlySet<string> | undefined) {}

  /**
   * Undefined if the walk has led an include elsewhere or passed one by, or if its script is no entry point any more or ends with other loaders.
   * @param edited with the facts that the last survey saw
   */
  static of(last: Program, { survey, isReliable }: Renumbered, walk: Walk, file: string, edited: ReadonlyMap<string, FileFacts>): StandIn | undefined {
    const first = survey.walks.find(({ start }) => start === walk.start);
    if (!first || !isReliable()) return undefined;
    const earlier = survey === last.survey ? first : new OldTraces(last.workspace, edited).fit(first).fitted;
    if (!followsGraph(survey, first, walk) || losesInclude(earlier, walk, file)) return undefined;
    if (walk.start.file !== file) {
      const isLeft = (other: string): boolean => filesOf(earlier).has(other) || survey.graph.includers(other).length > 0;
      const rest = earlier === first ? filesOf(first) : new Set([...filesOf(first)].filter(isLeft));
      noteMoreFiles(walk, rest);
      return new StandIn(survey, rest);
    }
    return keepsLoaders(survey, walk) && (walk.start.mode === 'open' || staysEntryPoint(last, survey, first, walk)) ? new StandIn(survey, undefined) : undefined;
  }

  /** A walk that ends with an included file cannot tell whether the name, or a loader for it, comes later. Nor can any tell that it does in every run. */
  isSureOf({ isLate, provider, declaration, verdict, event }: Absence): boolean {
    const { rest, survey } = this;
    if (!rest) return true;
    if (isLate) return survey.walks.every((walk) => walk.start.mode !== 'closed' || !filesOf(walk).has(event.file) || filesOf(walk).has(provider));
    return verdict.is !== 'unknown' && !rest.has(provider) && !rest.has(declaration?.file ?? '');
  }
}

function keepsLoaders({ walker }: Survey, walk: Walk): boolean {
  const others = [...walker.loaderKinds].flatMap(([start, kinds]) => (start === walk.start ? [] : kinds));
  return walker.knowsJust(new Set([...others, ...walker.kindsIn(walk)]));
}

function followsGraph({ graph }: Survey, earlier: Walk, walk: Walk): boolean {
  const isKnown = (event: Event): boolean => event.kind !== 'resolved' || event.isForLoader === true || graph.sites.knows(event, event.targets, event.patterns);
  let follows = true;
  visitEvents(walk, new Set(tracesOf(earlier)), (event) => void (follows &&= isKnown(event)));
  return follows;
}

/** Only the file's own includes count. Which calls a walk follows depends on those before it, so it may differ below them. */
function losesInclude(earlier: Walk, walk: Walk, file: string): boolean {
  const after = includedBy(walk, file);
  return [...includedBy(earlier, file)].some((included) => !after.has(included));
}

/** In the file's first run. */
function includedBy(walk: Walk, file: string): Set<string> {
  const events = [...tracesOf(walk)].find((trace) => trace.file === file && trace !== walk.trace)?.events ?? [];
  return new Set(events.flatMap((event) => (event.kind === 'loaded' && event.by !== 'autoload' && event.at?.file === file ? event.trace.file : [])));
}

/** Whether a script is one of an application's pages depends on the others in its folder. */
function staysEntryPoint(last: Program, { walks, voidWalks, graph, loaders }: Survey, earlier: Walk, walk: Walk): boolean {
  const stands = (others: readonly Walk[]): boolean => standingWalks(last, graph, [walk, ...others], (file) => loaders.isAutoloaded(file)).includes(walk);
  return stands([]) || stands([...walks, ...voidWalks].filter((other) => other !== earlier && dirname(other.start.file) === dirname(walk.start.file)));
}
