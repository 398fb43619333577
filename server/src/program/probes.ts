import { remembered } from '../host/lazy.ts';
import type { Probe, Runtime, Walk } from '../runtime/runtime.ts';
import { MOMENT, VARIABLE } from '../runtime/state/scope.ts';
import type { Registration } from '../runtime/state/state.ts';
import { type Delta, holdsIn } from '../runtime/state/store.ts';
import { is, type Slot } from '../runtime/values/value.ts';
import { startTogether } from '../workspace/location.ts';

/** For one callback and one class. */
const MOST_STATES = 4;
/** For one callback. The states of a loader are mostly asked for a class one after the other. */
const MOST_NAMES = 50;

interface Asked {
  start: Walk['start'];
  registration: Registration;
  probe: Probe;
}

/** Asks autoload callbacks. Runs leave one loader in many states, and an answer holds for each that has the same in what it has read. */
export class Probes {
  private asked = new WeakMap<object, Map<string, Asked[]>>();

  constructor(private readonly runtime: Runtime) {}

  ask(walk: Walk, registration: Registration, name: string): Probe {
    const { start } = walk;
    const byName = remembered(this.asked, ownerOf(registration), () => new Map<string, Asked[]>());
    const earlier = byName.get(name) ?? [];
    const alike = earlier.find((one) => one.start.mode === start.mode && one.start.project === start.project
      && isSameCall(one.registration, registration) && holdsIn(walk, one.probe.reads) && agesAlike(walk, one.probe.reads));
    if (alike) return alike.probe;
    const probe = this.runtime.probe(walk, registration, name);
    if (byName.size >= MOST_NAMES) byName.clear();
    byName.set(name, [{ start, registration, probe }, ...earlier.slice(0, MOST_STATES - 1)]);
    return probe;
  }

  /** A callback may call code that has been edited. */
  forget(): void {
    this.asked = new WeakMap();
  }
}

/** Each run makes its own objects, and its own closures with what they have captured. */
function ownerOf(registration: Registration): object {
  const { callback } = registration;
  if (!callback || callback.captured?.size) return callback ?? registration;
  return is(callback.this, 'object') ? callback.this : callback.function;
}

/** A miss is in doubt if code that was not followed has run since a table was written. */
function agesAlike(walk: Walk, { cells, contents }: Delta): boolean {
  return cells.every((moment, place) => moment.kind !== MOMENT || contents[place] === undefined || cells.every((cell, index) => {
    const [slot, other] = cell.kind.same === VARIABLE.same ? [contents[index], walk.get(cell)] as (Slot | undefined)[] : [];
    return !slot || !other || slot.time < (contents[place] as number) === other.time < (walk.get(moment) as number);
  }));
}

function isSameCall(a: Registration, b: Registration): boolean {
  const [one, other] = [a.callback, b.callback];
  return one?.function === other?.function && one?.static === other?.static && one?.this === other?.this && startTogether(a.site, b.site);
}
