import type { FunctionFacts } from '../facts.ts';
import { withName } from '../notes/effects.ts';
import type { Word } from './words.ts';

/** Where a function first names a variable. */
export interface FirstUse {
  word: Word;
  /** Tells one function from all others, in any file. */
  serial: number;
  start: number;
  /** It is not plainly assigned there. */
  isRead: boolean;
  /** Anywhere in the function. */
  isWritten: boolean;
  /** If that was last done by a plain assignment. */
  assigned: Assigned | undefined;
  /** The same in a function further out. */
  outer: FirstUse | undefined;
}

export interface Assigned {
  start: number;
  valueStart: number;
  end: number;
  /** Where the variable got the value, which for a copy is later than `start`. */
  since: number;
  /** How many are around that place. */
  branches: number;
  /** As `IncludeSite.tail`. */
  tail: string;
}

/** What `Variables` needs to go back to an earlier point. */
export type Mark = readonly [serial: number, count: number];

let serials = 0;

/** Which variables the functions that are being read have named and written. */
export class Variables {
  private readonly uses: FirstUse[] = [];
  private serial = ++serials;

  mark(): Mark {
    return [this.serial, this.uses.length];
  }

  /** Returns what `leaveFunction` needs. */
  enterFunction(): Mark {
    const mark = this.mark();
    this.serial = ++serials;
    return mark;
  }

  note(word: Word, start: number, isRead: boolean): void {
    const outer = word.firstUse;
    if (outer !== undefined && outer.serial === this.serial) return;
    this.uses.push(word.firstUse = { word, serial: this.serial, start, isRead, isWritten: false, assigned: undefined, outer });
  }

  useOf({ firstUse }: Word): FirstUse | undefined {
    return firstUse?.serial === this.serial ? firstUse : undefined;
  }

  /** @param isRead its old value counts, as with `.=` */
  noteWrite(word: Word, start: number, isRead: boolean): FirstUse | undefined {
    const firstUse = this.useOf(word);
    if (!firstUse) return undefined;
    firstUse.isWritten = true;
    firstUse.assigned = undefined;
    if (!isRead && firstUse.start === start) firstUse.isRead = false;
    return firstUse;
  }

  /** Completes the function's facts, and gives the variables that it reads first. */
  leaveFunction(mark: Mark, facts: FunctionFacts, writesAny: boolean): Word[] {
    const { uses } = this;
    const { globalsUsed } = facts;
    const read: Word[] = [];
    for (let index = mark[1]; index < uses.length; index++) {
      const { word, isRead } = uses[index] as FirstUse;
      if (isRead && !globalsUsed.includes(word.text)) read.push(word);
    }
    if (globalsUsed.length > 0) {
      const written = new Set(uses.slice(mark[1]).filter(({ isWritten }) => isWritten).map(({ word }) => word.text));
      for (const name of globalsUsed) if (written.has(name) || (writesAny && name === '*')) facts.globalsWritten = withName(facts.globalsWritten, name);
    }
    this.undoTo(mark);
    return read;
  }

  undoTo(mark: Mark): void {
    this.serial = mark[0];
    while (this.uses.length > mark[1]) {
      const { word, outer } = this.uses.pop() as FirstUse;
      word.firstUse = outer;
    }
  }
}
