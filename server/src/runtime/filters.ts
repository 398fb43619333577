import type { FunctionFacts } from '../php/facts.ts';
import { join } from './values/choice.ts';
import { is, optionsOf, UNKNOWN, type Value } from './values/value.ts';

const ENOUGH_CALLS = 3;

/**
 * The functions that hand an argument to code which cannot be followed, and give back either it or what that code makes of it, as the dispatcher
 * of a hook does. A bootstrap may call one hundreds of times. The walks of an abridged excerpt look for paths alone, and take its result for granted.
 */
export class Filters {
  /** Which argument the last calls have given back, and how many they were. */
  private readonly seen = new Map<FunctionFacts, { position: number; calls: number }>();

  /** Undefined unless the function has proved to be one. */
  resultOf(target: FunctionFacts, args: readonly Value[]): Value | undefined {
    const { position = 0, calls = 0 } = this.seen.get(target) ?? {};
    const given = calls >= ENOUGH_CALLS ? args[position] : undefined;
    return given === undefined ? undefined : join(given, UNKNOWN);
  }

  /** @param onlyLostTrack it has done so, and has neither recorded an event nor defined a path */
  noteCall(target: FunctionFacts, args: readonly Value[], value: Value, onlyLostTrack: boolean): void {
    const [known, ...others] = optionsOf(value).filter((option) => !is(option, 'unknown'));
    const last = this.seen.get(target);
    // A value that was unknown before tells nothing either way.
    if (onlyLostTrack && known === undefined && last && is(args[last.position], 'unknown')) return;
    const position = onlyLostTrack && is(value, 'choice') && known !== undefined && others.length === 0 ? args.lastIndexOf(known) : -1;
    if (position < 0) this.seen.delete(target);
    else this.seen.set(target, { position, calls: last?.position === position ? last.calls + 1 : 1 });
  }
}
