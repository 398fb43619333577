import { LIMITS } from '../runtime/limits.ts';
import type { Walk } from '../runtime/runtime.ts';
import { VARIABLE } from '../runtime/state/scope.ts';
import { PRESENCE, type Presence, type Registration, type State } from '../runtime/state/state.ts';
import type { Cell } from '../runtime/state/store.ts';
import { same } from '../runtime/values/choice.ts';
import type { Slot, Value } from '../runtime/values/value.ts';

export interface Registered {
  walk: Walk;
  registration: Registration;
}

/**
 * The entry points that have registered a callback which is known from another. Hundreds may have, so only those are asked again that
 * have bound it otherwise, or have left other values in what the first has read, such as a constant for the application's folder.
 */
export class OtherRuns {
  private readonly runs: (Registered & { binding: number })[] = [];
  private readonly bindings: Map<string, number>;
  /** For each run a number that stands for the cell's value, 0 for the first's. Empty if all agree. */
  private readonly groups = new Map<Cell<unknown>, readonly number[]>();

  /** @param binding tells apart the callbacks that were made for other classes or with other strings */
  constructor(private readonly first: Walk, binding: string, private readonly state: State) {
    this.bindings = new Map([[binding, 0]]);
  }

  add({ walk, registration }: Registered, binding: string): void {
    const number = this.bindings.get(binding) ?? (this.bindings.size > LIMITS.loaderStates ? 0 : this.bindings.size);
    if (number > 0) this.bindings.set(binding, number);
    this.runs.push({ walk, registration, binding: number });
    this.groups.clear();
  }

  /** One for each other combination of values. */
  differingIn(cells: readonly Cell<unknown>[]): Registered[] {
    const varying = cells.map((cell) => this.groupsOf(cell)).filter(({ length }) => length > 0);
    if (varying.length === 0 && this.bindings.size === 1) return [];
    const seen = new Set([[0, ...varying.map(() => 0)].join()]);
    const isNew = (key: string): boolean => seen.size <= LIMITS.loaderStates && seen.size < seen.add(key).size;
    return this.runs.filter(({ binding }, index) => isNew([binding, ...varying.map((groups) => groups[index])].join()));
  }

  private groupsOf(cell: Cell<unknown>): readonly number[] {
    const known = this.groups.get(cell);
    if (known) return known;
    const values = [this.valueIn(this.first, cell)];
    const numbers = this.runs.map(({ walk }) => {
      const value = this.valueIn(walk, cell);
      const index = values.findIndex((other) => same(other, value));
      return index >= 0 ? index : values.length > LIMITS.loaderStates ? 0 : values.push(value) - 1;
    });
    const groups = values.length > 1 ? numbers : [];
    this.groups.set(cell, groups);
    return groups;
  }

  private valueIn(walk: Walk, cell: Cell<unknown>): Value | undefined {
    const content = walk.get(cell);
    return isSetting(this.state, cell) ? content as Value | undefined : (content as Slot | Presence | undefined)?.value;
  }
}

/** Whether a callback that reads it may find other files for it: a variable, a property, a constant, or where PHP looks. */
export function mayHoldSetUp(state: State, cell: Cell<unknown>, content: unknown): boolean {
  return cell.kind === VARIABLE || isSetting(state, cell) || (cell.kind === PRESENCE && (content as Presence | undefined)?.value !== undefined);
}

function isSetting({ includePath, workingDirectory }: State, cell: Cell<unknown>): boolean {
  return cell === includePath || cell === workingDirectory;
}
