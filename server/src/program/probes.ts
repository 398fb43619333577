import { remembered } from '../host/lazy.ts';
import type { Probe, Runtime, Walk } from '../runtime/runtime.ts';
import { isSameCode, type Registration } from '../runtime/state/state.ts';
import { holdsIn } from '../runtime/state/store.ts';
import { is } from '../runtime/values/value.ts';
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
      && isSameCode(one.registration.callback, registration.callback) && startTogether(one.registration.site, registration.site) && holdsIn(walk, one.probe.reads));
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
