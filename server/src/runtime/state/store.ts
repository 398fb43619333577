import { charge } from '../work.ts';

/** Noting a change, and later merging it. */
const CHANGE_WORK = 3;

/** One changeable thing in a run: a variable, a declared name, the include path. Empty means not there. */
export class Cell<T> {
  /** Null is "emptied", which hides the store's base. */
  value: T | null | undefined = undefined;
  writtenAt = 0;
  readAt = 0;
  /** The last pass over many cells that has met this one. It saves each pass a table. */
  seenIn = 0;
  /** Its place in that pass. */
  place = 0;

  /** @param owner once it has finished, nothing can see the cell any more */
  constructor(readonly kind: CellKind<T>, public owner?: { finished: boolean }) {}
}

export interface CellKind<T> {
  /** What is there after two paths meet. */
  merge(a: T | undefined, b: T | undefined): T | undefined;
  /** Whether code would run alike on both. */
  same(a: T, b: T): boolean;
  /** The same content, had it been written so much later. */
  delay?(content: T, delay: number): T;
  /** The content is a time at which code ran that no walk has followed. */
  isMoment?: true;
  /** When it was written, if such code would put it in doubt. */
  doubtfulAfter?(content: T): number | undefined;
}

/** What some cells hold. */
export interface Delta {
  readonly cells: readonly Cell<unknown>[];
  readonly contents: readonly unknown[];
}

const NO_DELTA: Delta = { cells: [], contents: [] };

/**
 * The state of a run, with a journal. A branch runs in place and is then undone, so that it costs what it changes,
 * however large the state is.
 */
export class Store {
  clock = 1;
  /** The state that shows through wherever this run has written nothing. */
  base: { get(cell: Cell<unknown>): unknown } | undefined;
  /** While positive, the first read of each cell that was written before this time is noted. */
  watchingSince = 0;
  private passes = 0;
  private readonly cells: Cell<unknown>[] = [];
  private readonly oldContents: unknown[] = [];
  private readonly oldTimes: number[] = [];
  private readonly readCells: Cell<unknown>[] = [];
  private readonly readContents: unknown[] = [];
  private readonly readTimes: number[] = [];

  get<T>(cell: Cell<T>): T | undefined {
    const content = (cell.value === undefined ? (this.base?.get(cell) as T | undefined) : cell.value) ?? undefined;
    if (cell.writtenAt < this.watchingSince && cell.readAt < this.watchingSince) {
      cell.readAt = this.clock;
      this.readCells.push(cell);
      this.readContents.push(content);
      this.readTimes.push(cell.writtenAt);
    }
    return content;
  }

  set<T>(cell: Cell<T>, content: T | undefined): void {
    this.cells.push(cell);
    this.oldContents.push(cell.value);
    this.oldTimes.push(cell.writtenAt);
    cell.value = content ?? null;
    cell.writtenAt = this.clock;
  }

  tick(): number {
    return ++this.clock;
  }

  mark(): number {
    return this.cells.length;
  }

  get readCount(): number {
    return this.readCells.length;
  }

  /** The first reads since that count of the cells that were written before a time. Those that an outer watch needs stay. */
  takeReads(from: number, before: number): Delta {
    const { readCells, readContents, readTimes } = this;
    const pass = ++this.passes;
    const cells: Cell<unknown>[] = [];
    const contents: unknown[] = [];
    let kept = from;
    for (let index = from; index < readCells.length; index++) {
      const cell = readCells[index] as Cell<unknown>;
      const writtenAt = readTimes[index] as number;
      if (writtenAt >= before || cell.seenIn === pass || cell.owner?.finished) continue;
      cell.seenIn = pass;
      cells.push(cell);
      contents.push(readContents[index]);
      if (writtenAt >= this.watchingSince) continue;
      readCells[kept] = cell;
      readContents[kept] = readContents[index];
      readTimes[kept++] = writtenAt;
    }
    while (readCells.length > kept) this.dropRead();
    return cells.length === 0 ? NO_DELTA : { cells: cells.slice(), contents: contents.slice() };
  }

  deltaSince(mark: number): Delta {
    const { cells: journal } = this;
    if (mark === journal.length) return NO_DELTA;
    const pass = ++this.passes;
    charge((journal.length - mark) * CHANGE_WORK);
    let count = 0;
    for (let index = mark; index < journal.length; index++) {
      const cell = journal[index] as Cell<unknown>;
      if (cell.seenIn === pass || cell.owner?.finished) continue;
      cell.seenIn = pass;
      cell.place = count++;
    }
    // Pushing would take room for seventeen, and most branches change one cell.
    const cells = new Array<Cell<unknown>>(count);
    const contents = new Array<unknown>(count);
    for (let index = mark; index < journal.length; index++) {
      const cell = journal[index] as Cell<unknown>;
      if (cell.seenIn !== pass) continue;
      cells[cell.place] = cell;
      contents[cell.place] = cell.value ?? undefined;
    }
    return { cells, contents };
  }

  undoTo(mark: number): void {
    while (this.cells.length > mark) {
      const cell = this.cells.pop() as Cell<unknown>;
      cell.value = this.oldContents.pop();
      cell.writtenAt = this.oldTimes.pop() ?? 0;
    }
  }

  reset(): void {
    this.undoTo(0);
    this.base = undefined;
    this.watchingSince = 0;
    while (this.readCells.length > 0) this.dropRead();
  }

  /** Brings together paths that all started from the present state. */
  merge(paths: readonly Delta[]): void {
    const first = paths[0] ?? NO_DELTA;
    if (paths.length === 1 || (paths.length === 2 && (first === NO_DELTA || paths[1] === NO_DELTA))) return this.mergeOne(paths, first);
    if (paths.every((path) => path === NO_DELTA)) return;
    const pass = ++this.passes;
    const merged: Merging[] = [];
    for (let index = 0; index < paths.length; index++) {
      const { cells, contents } = paths[index] as Delta;
      for (let at = 0; at < cells.length; at++) {
        const cell = cells[at] as Cell<unknown>;
        if (cell.owner?.finished) continue;
        if (cell.seenIn !== pass) {
          cell.seenIn = pass;
          cell.place = merged.push({ cell, content: undefined, paths: 0 }) - 1;
          charge(paths.length);
        }
        const merging = merged[cell.place] as Merging;
        while (merging.paths < index) addPath(merging, this.get(cell));
        addPath(merging, contents[at]);
      }
    }
    for (const merging of merged) {
      while (merging.paths < paths.length) addPath(merging, this.get(merging.cell));
      this.set(merging.cell, merging.content);
    }
  }

  private dropRead(): void {
    this.readCells.pop();
    this.readContents.pop();
    this.readTimes.pop();
  }

  /** As most branches end: the only path, or one of two, has changed something. */
  private mergeOne(paths: readonly Delta[], first: Delta): void {
    const { cells, contents } = first === NO_DELTA ? paths[paths.length - 1] as Delta : first;
    for (let at = 0; at < cells.length; at++) {
      const cell = cells[at] as Cell<unknown>;
      if (cell.owner?.finished) continue;
      charge(paths.length);
      const content = contents[at];
      const old = paths.length === 1 ? content : this.get(cell);
      this.set(cell, old === content ? content : first === NO_DELTA ? cell.kind.merge(old, content) : cell.kind.merge(content, old));
    }
  }
}

/** Whether code that has read this would run alike in the state. */
export function holdsIn(state: Pick<Store, 'get'>, reads: Delta): boolean {
  const { cells, contents } = reads;
  for (let index = 0; index < cells.length; index++) {
    const cell = cells[index] as Cell<unknown>;
    const present = state.get(cell);
    const content = contents[index];
    if (present !== content && (present === undefined || content === undefined || !cell.kind.same(present, content))) return false;
  }
  return cells.every((cell, index) => !cell.kind.isMoment || contents[index] === undefined || agesAlike(state, reads, contents[index] as number, state.get(cell) as number));
}

/** Each content was written on the same side of a moment, which has come at another time in the state. */
function agesAlike(state: Pick<Store, 'get'>, { cells, contents }: Delta, then: number, now: number): boolean {
  return cells.every((cell, index) => {
    const time = contents[index] === undefined ? undefined : cell.kind.doubtfulAfter?.(contents[index]);
    return time === undefined || time < then === (cell.kind.doubtfulAfter?.(state.get(cell)) as number) < now;
  });
}

/** What a cell holds after the first so many paths. */
interface Merging {
  cell: Cell<unknown>;
  content: unknown;
  paths: number;
}

function addPath(merging: Merging, content: unknown): void {
  merging.content = merging.paths++ === 0 || content === merging.content ? content : merging.cell.kind.merge(merging.content, content);
}
