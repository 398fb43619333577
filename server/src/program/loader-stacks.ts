import { remembered } from '../host/lazy.ts';
import { isRunOfScript, type Walk } from '../runtime/runtime.ts';
import type { Registration, State } from '../runtime/state/state.ts';
import { stringsGivenTo } from './given-strings.ts';
import type { KnownLoader, LoaderBinder } from './loader-binder.ts';
import type { LoaderPlaces } from './loader-places.ts';
import { OtherRuns } from './other-runs.ts';

/** An entry of a walk's autoload stack, with what tells it from others. */
export interface Stacked {
  registration: Registration;
  loader: KnownLoader;
  binding: string;
  others: OtherRuns;
  origin: string;
  places: readonly string[];
  /** The same for those from one file that were given the same strings and try the same places. */
  kind: number;
}

/** Reads the autoload stack with which a walk has ended. */
export class LoaderStacks {
  private readonly kinds = new Map<string, number>();

  constructor(private readonly state: State, private readonly binder: LoaderBinder, private readonly places: LoaderPlaces) {}

  /** Those that were unregistered come last. */
  of(walk: Walk, isDoubtful: boolean): Stacked[] {
    const { state, binder, kinds } = this;
    const stack = walk.get(state.loaders) ?? [];
    return [...stack, ...(walk.get(state.retiredLoaders) ?? [])].map((registration, position) => {
      const { site, callback } = registration;
      const given = callback ? stringsGivenTo(callback, walk) : [];
      const binding = [callback?.static?.name, ...given].join('\0');
      const others = new OtherRuns(walk, binding, state);
      const loader = binder.bind(registration, walk, isDoubtful, stack.slice(position + 1).some(({ isMagic }) => !isMagic), others);
      const origin = `${site?.file}:${site?.start}:${loader.label}`;
      const places = loader.composer ? [] : this.places.of(loader, { walk, registration }, given, origin);
      const isOther = callback !== undefined && isRunOfScript(walk.start);
      const key = loader.composer?.root ?? [isOther, site?.file, loader.label, binding, ...places, ...callback ? [] : binder.includePathOf(walk)].join('\0');
      return { registration, loader, binding, others, origin, places, kind: remembered(kinds, key, () => kinds.size) };
    });
  }
}
