import { dirname } from '../../host/paths.ts';
import type { Walk } from '../../runtime/runtime.ts';
import type { Event } from '../../runtime/trace.ts';
import type { Absence } from '../absences.ts';
import { standingWalks } from '../entry-points.ts';
import type { Program } from '../program.ts';
import { filesOf, noteMoreFiles, tracesOf, visitEvents } from '../traces.ts';

/** A short walk in the place of the last survey's walk from the same start, where the rest of that survey still holds. */
export class StandIn {
  /** @param rest the files of the whole run, if the walk has ended before */
  private constructor(private readonly rest: ReadonlySet<string> | undefined) {}

  /** Undefined if the walk has led an include elsewhere or passed one by, or if its script is no entry point any more. */
  static of(last: Program, walk: Walk, file: string): StandIn | undefined {
    const earlier = last.survey.walks.find(({ start }) => start === walk.start);
    if (!earlier || !followsGraph(last, earlier, walk) || losesInclude(earlier, walk, file)) return undefined;
    if (walk.start.file !== file) {
      noteMoreFiles(walk, filesOf(earlier));
      return new StandIn(filesOf(earlier));
    }
    return walk.start.mode === 'open' || staysEntryPoint(last, earlier, walk) ? new StandIn(undefined) : undefined;
  }

  /** A walk that ends with an included file cannot tell whether the name, or a loader for it, comes later. */
  isSureOf({ isLate, provider, declaration, verdict }: Absence): boolean {
    const { rest } = this;
    return !rest || isLate || (verdict.is !== 'unknown' && !rest.has(provider) && !rest.has(declaration?.file ?? ''));
  }
}

function followsGraph({ survey: { graph } }: Program, earlier: Walk, walk: Walk): boolean {
  const isKnown = (event: Event): boolean => {
    const known = event.kind === 'resolved' ? graph.destinations(event.file, event.site) : undefined;
    return event.kind !== 'resolved' || event.isForLoader === true
      || (known !== undefined && event.targets.every((target) => known.targets.has(target)) && event.patterns.every((pattern) => known.patterns.has(pattern)));
  };
  let follows = true;
  visitEvents(walk, new Set(tracesOf(earlier)), (event) => void (follows &&= isKnown(event)));
  return follows;
}

function losesInclude(earlier: Walk, walk: Walk, file: string): boolean {
  const after = includedBelow(walk, file);
  return [...includedBelow(earlier, file)].some((included) => !after.has(included));
}

/** At any depth, in the file's first run. */
function includedBelow(walk: Walk, file: string): Set<string> {
  const files = new Set<string>();
  const traces = new Set([...tracesOf(walk)].filter((trace) => trace.file === file && trace !== walk.trace).slice(0, 1));
  for (const { events } of traces) {
    for (const event of events) {
      if (event.kind !== 'loaded') continue;
      traces.add(event.trace);
      if (event.by !== 'autoload') files.add(event.trace.file);
    }
  }
  return files;
}

/** Whether a script is one of an application's pages depends on the others in its folder. */
function staysEntryPoint(last: Program, earlier: Walk, walk: Walk): boolean {
  const { walks, voidWalks, graph, loaders } = last.survey;
  const stands = (others: readonly Walk[]): boolean => standingWalks(last, graph, [walk, ...others], (file) => loaders.isAutoloaded(file)).includes(walk);
  return stands([]) || stands([...walks, ...voidWalks].filter((other) => other !== earlier && dirname(other.start.file) === dirname(walk.start.file)));
}
