import type { Walk } from '../runtime/runtime.ts';
import type { Event, Trace } from '../runtime/trace.ts';
import { append } from './include-graph.ts';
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

  constructor(walks: readonly Walk[]) {
    const seen = new Set<Trace>();
    for (const walk of walks) {
      if (walk.start.mode === 'explore') continue;
      visitEvents(walk, seen, (event, route) => {
        if (event.kind === 'resolved') return;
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
}
