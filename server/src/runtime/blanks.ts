import type { FunctionFacts } from '../php/facts.ts';
import { is, isPath, optionsOf, type Value } from './values/value.ts';

const MOST_IN_A_ROW = 3;

/**
 * The functions whose calls run code that cannot be followed and bring nothing known, as those that dispatch hooks do. Giving up on such a
 * call comes to nearly the same. Only the walks of an abridged excerpt do so, since they look for paths alone.
 */
export class Blanks {
  private readonly inARow = new Map<FunctionFacts, number>();

  /** A path may come back as it went in. */
  has(target: FunctionFacts, args: readonly Value[]): boolean {
    return (this.inARow.get(target) ?? 0) >= MOST_IN_A_ROW && !args.some(isPath);
  }

  /** @param onlyLostTrack it has done so, and has neither recorded an event nor defined a path */
  noteCall(target: FunctionFacts, value: Value, onlyLostTrack: boolean): void {
    const isBlank = onlyLostTrack && (value === null || optionsOf(value).some((option) => is(option, 'unknown')));
    this.inARow.set(target, isBlank ? (this.inARow.get(target) ?? 0) + 1 : 0);
  }
}
