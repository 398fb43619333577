import { remembered } from '../host/lazy.ts';
import type { Lookup } from '../runtime/loader.ts';
import type { Runtime, Walk } from '../runtime/runtime.ts';
import type { Registration } from '../runtime/state/state.ts';
import { type Delta, holdsIn } from '../runtime/state/store.ts';
import { prefixesAmong } from './given-strings.ts';
import { type KnownLoader, NOBODYS_CLASS } from './loader-binder.ts';
import type { Registered } from './other-runs.ts';

/** For one registration. */
const MOST_KEPT = 4;

/** What a callback has answered, and what that rests on. */
interface Asked {
  start: Walk['start'];
  reads: Delta;
  places: readonly string[];
}

/** Where loaders look for a class that is nowhere, which tells one state of a loader from another. */
export class LoaderPlaces {
  /** By a callback's origin and the strings that it has been given. */
  private readonly prefixed = new Map<string, string>();
  /** Walks that share a bootstrap share its registrations, and few of them change what a callback reads. */
  private asked = new WeakMap<Registration, Asked[]>();

  constructor(private readonly runtime: Runtime) {}

  /** With those for a class under each prefix that the loader may have been given. */
  of(loader: KnownLoader, { walk, registration }: Registered, given: readonly string[], origin: string): readonly string[] {
    const pathsFor = (prefix: string): string[] => pathsOf(loader.find(prefix + NOBODYS_CLASS));
    if (!registration.callback) return [...pathsFor(''), ...registration.loader?.namingRules().map(({ label }) => label) ?? []];
    const places = this.ask(walk, registration);
    return [...places, remembered(this.prefixed, [origin, ...given].join('\0'), () => prefixesAmong(given, places.length === 0).flatMap(pathsFor).join('\0'))];
  }

  /** A callback may call code that has been edited. */
  forget(): void {
    this.asked = new WeakMap();
  }

  private ask(walk: Walk, registration: Registration): readonly string[] {
    const { start } = walk;
    const earlier = this.asked.get(registration) ?? [];
    const alike = earlier.find((one) => one.start.mode === start.mode && one.start.project === start.project && holdsIn(walk, one.reads));
    if (alike) return alike.places;
    const { lookup, reads } = this.runtime.probe(walk, registration, NOBODYS_CLASS);
    const places = pathsOf(lookup);
    // Only a miss tells what it has read.
    if (lookup.file === undefined) this.asked.set(registration, [{ start, reads, places }, ...earlier.slice(0, MOST_KEPT - 1)]);
    return places;
  }
}

function pathsOf({ tried }: Lookup): string[] {
  return tried.map(({ path }) => path);
}
