import type { FileFacts } from '../../php/facts.ts';
import { Walk } from '../../runtime/runtime.ts';
import { type Event, filesBlamedFor, type Loaded, type Trace } from '../../runtime/trace.ts';
import { locate } from '../../workspace/location.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { matchSites } from './sites.ts';

/** What a walk was the first to see of the edited files. */
export interface Sighting {
  /** Those that it ran. */
  ran: Set<string>;
  /** Those in whose code something happened that a rule may report. */
  eventful: Set<string>;
}

/**
 * Makes earlier walks fit files that have been edited since. Their events in those files hold offsets and indexes of the old text, so
 * they go. Only where an include leads stays, as long as it is worded as it was.
 */
export class OldTraces {
  private readonly fitted = new Map<Trace, Trace>();
  private readonly edited: ReadonlyMap<string, { before: FileFacts; sites: (number | undefined)[] }>;

  /** @param edited with the facts that the walks saw */
  constructor(private readonly workspace: Workspace, edited: ReadonlyMap<string, FileFacts>) {
    this.edited = new Map([...edited].map(([file, before]) => [file, { before, sites: matchSites(before.includes, workspace.facts(file).includes) }]));
  }

  /** The same walk if it has nothing to do with those files. */
  fit(walk: Walk): { fitted: Walk; sighting: Sighting } {
    const sighting: Sighting = { ran: new Set(), eventful: new Set() };
    const trace = this.fitTrace(walk.trace, sighting);
    return { fitted: trace === walk.trace ? walk : new Walk(walk.start, trace, walk.end), sighting };
  }

  private fitTrace(trace: Trace, sighting: Sighting): Trace {
    let fitted = this.fitted.get(trace);
    if (fitted) return fitted;
    if (this.edited.has(trace.file)) sighting.ran.add(trace.file);
    const events = trace.events.map((event) => (event.kind === 'loaded' ? this.fitLoad(event, sighting) : this.fitEvent(event, sighting)));
    const isSame = events.every((event, index) => event === trace.events[index]);
    this.fitted.set(trace, (fitted = isSame ? trace : { file: trace.file, events: events.filter((event) => event !== undefined) }));
    return fitted;
  }

  private fitLoad(load: Loaded, sighting: Sighting): Loaded | undefined {
    const { at } = load;
    const edit = at && this.edited.get(at.file);
    const old = edit?.before.includes.findIndex(({ path }) => path.start === at?.start) ?? -1;
    const site = at && edit && this.workspace.facts(at.file).includes[edit.sites[old] ?? -1];
    if (old >= 0 && !site) return undefined;
    const trace = this.fitTrace(load.trace, sighting);
    return edit ? { ...load, trace, at: site && locate(at.file, site.path) } : trace === load.trace ? load : { ...load, trace };
  }

  private fitEvent(event: Exclude<Event, Loaded>, { eventful }: Sighting): Event | undefined {
    if (event.kind === 'resolved') {
      const edit = this.edited.get(event.file);
      const site = edit ? edit.sites[event.site] : event.site;
      return site === undefined ? undefined : site === event.site ? event : { ...event, site };
    }
    const files = filesBlamedFor(event).filter((file) => this.edited.has(file));
    for (const file of files) eventful.add(file);
    return files.length > 0 ? undefined : event;
  }
}
