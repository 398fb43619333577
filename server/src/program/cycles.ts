import type { Walk } from '../runtime/runtime.ts';
import type { Event, Repeated } from '../runtime/trace.ts';
import type { Surveyed } from './surveyed.ts';
import { loadsOf, type Route, visitEvents } from './traces.ts';

const earlyEvents = new WeakMap<Walk, Set<Event>>();

/** Whether a file runs again only because includes go round in a circle, which is the one to report. */
export function followsFromCycle({ happenings, survey }: Surveyed, event: Repeated, { walk }: Route): boolean {
  const starts = new Set(happenings.all('cycle').map((cycle) => cycle.event.target));
  if (starts.size === 0 || ![...survey.graph.leadingTo(event.target)].some((file) => starts.has(file))) return false;
  let early = earlyEvents.get(walk);
  if (!early) earlyEvents.set(walk, (early = beforeSecondRound(walk, starts)));
  return !early.has(event);
}

/** The repeats that happen before the walk enters one of the files while it is still running. */
function beforeSecondRound(walk: Walk, starts: ReadonlySet<string>): Set<Event> {
  const found = new Set<Event>();
  let hasBegun = false;
  visitEvents(walk, new Set(), (event, route) => {
    if (hasBegun) return;
    if (event.kind === 'repeated') found.add(event);
    hasBegun = event.kind === 'loaded' && starts.has(event.trace.file) && loadsOf(route).some(({ trace }) => trace.file === event.trace.file);
  });
  return found;
}
