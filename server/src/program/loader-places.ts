import { remembered } from '../host/lazy.ts';
import type { Lookup } from '../runtime/loader.ts';
import { prefixesAmong } from './given-strings.ts';
import { type KnownLoader, NOBODYS_CLASS } from './loader-binder.ts';
import type { Registered } from './other-runs.ts';
import type { Probes } from './probes.ts';

/** Where loaders look for a class that is nowhere, which tells one state of a loader from another. */
export class LoaderPlaces {
  /** By a callback's origin and the strings that it has been given. */
  private readonly prefixed = new Map<string, string>();

  constructor(private readonly probes: Probes) {}

  /** With those for a class under each prefix that the loader may have been given. */
  of(loader: KnownLoader, { walk, registration }: Registered, given: readonly string[], origin: string): readonly string[] {
    const pathsFor = (prefix: string): string[] => pathsOf(loader.find(prefix + NOBODYS_CLASS));
    if (!registration.callback) return [...pathsFor(''), ...registration.loader?.namingRules().map(({ label }) => label) ?? []];
    const places = pathsOf(this.probes.ask(walk, registration, NOBODYS_CLASS).lookup);
    return [...places, remembered(this.prefixed, [origin, ...given].join('\0'), () => prefixesAmong(given, places.length === 0).flatMap(pathsFor).join('\0'))];
  }
}

function pathsOf({ tried }: Lookup): string[] {
  return tried.map(({ path }) => path);
}
