import { append } from '../host/lists.ts';
import type { Walk } from '../runtime/runtime.ts';
import type { Event, Loaded, Trace } from '../runtime/trace.ts';
import { type Route, visitEvents } from './traces.ts';

export type EventOf<K extends Event['kind']> = Event extends infer E ? (E extends { kind: infer Kinds } ? (K extends Kinds ? E : never) : never) : never;

/** An event, with the way by which a walk came to it. */
export interface Happening<K extends Event['kind']> {
  event: EventOf<K>;
  route: Route;
}

/** The events of all walks, by the file in whose code they happen. A file's loads count for the file that is loaded. */
export class Happenings {
  private readonly byKind = new Map<Event['kind'], Map<string, Happening<Event['kind']>[]>>();
  private readonly lists = new Map<Event['kind'], Happening<Event['kind']>[]>();
  /** For a shared trace, the loads that lead to it after the first. */
  private readonly laterLoads = new Map<Trace, { load: Loaded; from: Route }[]>();
  private readonly routes = new Map<Trace, Route[]>();
  private readonly order = new Map<Walk, number>();

  constructor(walks: readonly Walk[]) {
    const seen = new Set<Trace>();
    for (const walk of walks) {
      if (walk.start.mode === 'explore') continue;
      this.order.set(walk, this.order.size);
      visitEvents(walk, seen, (event, route) => {
        if (event.kind === 'resolved') return;
        if (event.kind === 'loaded' && seen.has(event.trace)) append(this.laterLoads, event.trace, { load: event, from: route });
        const files = this.byKind.get(event.kind) ?? new Map<string, Happening<Event['kind']>[]>();
        this.byKind.set(event.kind, files);
        const supplier = 'supplier' in event ? event.supplier?.file : undefined;
        append(files, supplier ?? (event.kind === 'loaded' ? event.trace.file : event.file), { event, route });
      });
    }
  }

  in<K extends Event['kind']>(file: string, kind: K): readonly Happening<K>[] {
    return (this.byKind.get(kind)?.get(file) ?? []) as Happening<K>[];
  }

  all<K extends Event['kind']>(kind: K): readonly Happening<K>[] {
    let all = this.lists.get(kind);
    if (!all) this.lists.set(kind, (all = [...(this.byKind.get(kind)?.values() ?? [])].flat()));
    return all as Happening<K>[];
  }

  has(walk: Walk): boolean {
    return this.order.has(walk);
  }

  /** An event in a shared bootstrap is listed with the first walk only. This gives it for each walk that has it, in the walks' order. */
  inEveryRun<H extends { route: Route }>(happenings: readonly H[]): readonly H[] {
    const all = happenings.flatMap((happening) => this.routesLike(happening.route).map((route) => ({ ...happening, route })));
    return all.length === happenings.length ? happenings : all.sort((a, b) => (this.order.get(a.route.walk) ?? 0) - (this.order.get(b.route.walk) ?? 0));
  }

  /** One route for each walk that comes to the same trace as the first route to it. */
  private routesLike(first: Route): readonly Route[] {
    if (!first.load || !first.from) return [first];
    const { trace } = first.load;
    let routes = this.routes.get(trace);
    if (!routes) {
      const byWalk = new Map<Walk, Route>();
      for (const { load, from: above } of [{ load: first.load, from: first.from }, ...this.laterLoads.get(trace) ?? []]) {
        for (const from of this.routesLike(above)) if (!byWalk.has(from.walk)) byWalk.set(from.walk, { walk: from.walk, load, from });
      }
      this.routes.set(trace, (routes = [...byWalk.values()]));
    }
    return routes;
  }
}
