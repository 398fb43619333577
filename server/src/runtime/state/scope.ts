import type { Trap } from '../scopes/events.ts';
import { isLasting, join, same } from '../values/choice.ts';
import { type Slot, UNKNOWN, type Value } from '../values/value.ts';
import { Cell, type CellKind } from './store.ts';
import { Table } from './table.ts';

/** The variables of the global code or of one call. An included file shares the scope of the line that includes it. */
export class Scope {
  finished = false;
  readonly variables: Table<Slot>;
  /** When something last ran that may have set any variable here: `extract`, `$$name`, `eval`, an unknown include. */
  readonly clouded: Cell<number>;
  private absent: { trapped: Table<Trap>; created: Table<true> } | undefined;

  constructor(readonly kind: 'global' | 'local') {
    const owner = kind === 'local' ? this : undefined;
    this.variables = new Table(VARIABLE, owner);
    this.clouded = new Cell(MOMENT, owner);
  }

  /**
   * Of the global scope's variables that hold nothing: those whose file was included inside a function, and those that a
   * `global` statement has created as null.
   */
  get empty(): NonNullable<Scope['absent']> {
    return (this.absent ??= { trapped: new Table(TRAP), created: new Table(FLAG) });
  }
}

const FLAG: CellKind<true> = { merge: (a, b) => a ?? b, same: () => true };

const TRAP: CellKind<Trap> = { merge: (a, b) => a ?? b, same: (a, b) => a.set.file === b.set.file };

/** A variable that is assigned in many branches keeps the first and the last few places. */
const MOST_ORIGINS = 8;

function joinOrigins({ origins: a }: Slot, { origins: b }: Slot): Slot['origins'] {
  if (a === b || !a || !b) return a ?? b;
  const others = b.filter((origin) => !a.some(({ file, start }) => start === origin.start && file === origin.file));
  return others.length === 0 ? a : [...a, ...others].toSpliced(1, Math.max(0, a.length + others.length - MOST_ORIGINS));
}

/** A read of an overwritten variable is blamed on the include. */
function isSameOverwrite({ overwrite: a }: Slot, { overwrite: b }: Slot): boolean {
  return a?.include.file === b?.include.file && a?.include.site === b?.include.site;
}

/** The same variable with other content. Slots are made so often that a spread is too slow. */
export function rewritten(slot: Slot | undefined, value: Value, sure: boolean, time: number): Slot {
  return { value, sure, time, alias: slot?.alias, origins: slot?.origins, overwrite: slot?.overwrite };
}

/** The time at which something last happened. */
export const MOMENT: CellKind<number> = {
  merge: (a = 0, b = 0) => Math.max(a, b),
  same: () => true,
  delay: (time, delay) => time + delay,
  isMoment: true,
};

export const VARIABLE: CellKind<Slot> = {
  merge(a, b) {
    if (!a || !b) {
      const slot = a ?? b;
      return slot?.sure ? rewritten(slot, slot.value, false, slot.time) : slot;
    }
    const value = a.alias === b.alias ? join(a.value, b.value) : UNKNOWN;
    return {
      value, sure: a.sure && b.sure, time: Math.min(a.time, b.time), alias: a.alias ?? b.alias,
      origins: joinOrigins(a, b), overwrite: a.overwrite ?? b.overwrite,
    };
  },
  // Where a value comes from changes nothing that code does, and entry points that set the same value share a bootstrap.
  same: (a, b) => a.sure === b.sure && a.alias === b.alias && isSameOverwrite(a, b) && same(a.value, b.value),
  delay(slot, delay) {
    const { overwrite } = slot;
    const later = rewritten(slot, slot.value, slot.sure, slot.time + delay);
    if (overwrite?.clouded !== undefined) later.overwrite = { ...overwrite, clouded: overwrite.clouded + delay };
    return later;
  },
  doubtfulAfter: ({ value, alias, time }) => (alias || isLasting(value) ? undefined : time),
};

/** For what comes into being with its first use, so that a path without it has merely not looked yet. */
export const ALWAYS_THERE: CellKind<Slot> = { ...VARIABLE, merge: (a, b) => (a && b ? VARIABLE.merge(a, b) : (a ?? b)) };
