import type { Walk } from '../runtime/runtime.ts';
import type { Event, Loaded, Trace } from '../runtime/trace.ts';

/** How a walk came to a file: the loads from the entry point down, last first. */
export interface Route {
  walk: Walk;
  load?: Loaded;
  from?: Route;
}

/** Shows each event to `visit`. A trace in `seen` is passed over, so a shared bootstrap is gone through once. */
export function visitEvents(walk: Walk, seen: Set<Trace>, visit: (event: Event, route: Route) => void): void {
  const enter = (trace: Trace, route: Route): void => {
    if (seen.has(trace)) return;
    seen.add(trace);
    for (const event of trace.events) {
      visit(event, route);
      if (event.kind === 'loaded') enter(event.trace, { walk, load: event, from: route });
    }
  };
  enter(walk.trace, { walk });
}

const loadedFiles = new WeakMap<Walk, Set<string>>();

/** Every file that the walk loads or may load by a known path. */
export function filesOf(walk: Walk): ReadonlySet<string> {
  let files = loadedFiles.get(walk);
  if (!files) {
    const found = (files = new Set([walk.start.file]));
    visitEvents(walk, new Set(), (event) => void (event.kind === 'loaded' && found.add(event.trace.file)));
    loadedFiles.set(walk, files);
  }
  return files;
}

/** For a walk that has been cut short, and would have gone on to these. */
export function noteMoreFiles(walk: Walk, files: ReadonlySet<string>): void {
  loadedFiles.set(walk, new Set([...filesOf(walk), ...files]));
}

const ownTraces = new WeakMap<Walk, Set<Trace>>();

export function tracesOf(walk: Walk): ReadonlySet<Trace> {
  let traces = ownTraces.get(walk);
  if (!traces) {
    ownTraces.set(walk, (traces = new Set()));
    visitEvents(walk, traces, () => undefined);
  }
  return traces;
}

/** The loads along a route, from the entry point down. */
export function loadsOf(route: Route): Loaded[] {
  const loads: Loaded[] = [];
  for (let step: Route | undefined = route; step?.load; step = step.from) loads.unshift(step.load);
  return loads;
}

/** What happens in the file on which the walk starts, without what happens in those that it loads. */
export function ownEventsOf({ trace, start }: Walk): Event[] {
  return trace.events.flatMap((event) => (event.kind === 'loaded' && event.trace.file === start.file ? event.trace.events : []));
}
