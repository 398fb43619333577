import { type Cell, type Delta, holdsIn, type Store } from './store.ts';

interface Recording<R> {
  /** What it has found in the cells that were written before it began. */
  reads: Delta;
  changes: Delta;
  start: number;
  end: number;
  result: R;
  /** It has been made or replayed since something was first forgotten. */
  isLive: boolean;
  /** How many of the `doubts` it has stood. */
  tested: number;
}

/** Entry points that differ in what a file reads each need a recording of their own. */
const MOST_RECORDINGS = 12;
const MOST_DOUBTS = 20;

/**
 * Lets entry points share a bootstrap. A piece of code is a function of the cells that it reads, so where those hold
 * what they held in an earlier run, that run's changes are applied instead of running it again.
 */
export class Memo<R> {
  private readonly recordings = new Map<string, Recording<R>[]>();
  /** A file has been edited since the first walk. */
  hasForgotten = false;
  /** Tests for the recordings to forget. A short walk asks for few recordings, so each is tested only when it is asked for. */
  private doubts: ((recording: Recording<R>) => boolean)[] = [];

  constructor(private readonly store: Store) {}

  /** @param usable whether a recorded result may stand in here */
  replay(key: string, usable: (result: R) => boolean): R | undefined {
    const { store } = this;
    const recording = this.recordings.get(key)?.find((one) => usable(one.result) && this.stands(one) && holdsIn(store, one.reads));
    if (!recording) return undefined;
    recording.isLive = this.hasForgotten;
    const delay = store.tick() - recording.start;
    store.clock = recording.end + delay;
    const { cells, contents } = recording.changes;
    for (let index = 0; index < cells.length; index++) {
      const cell = cells[index] as Cell<unknown>;
      const content = contents[index];
      store.set(cell, content !== undefined && cell.kind.delay ? cell.kind.delay(content, delay) : content);
    }
    return recording.result;
  }

  /** @param isWorthKeeping asked after the run */
  record(key: string, run: () => R, isWorthKeeping = (): boolean => true): R {
    const { store } = this;
    const outer = store.watchingSince;
    const mark = store.mark();
    const firstRead = store.readCount;
    const start = (store.watchingSince = store.tick());
    const result = run();
    store.watchingSince = outer;
    const reads = store.takeReads(firstRead, start);
    if (!isWorthKeeping()) return result;
    const earlier = this.recordings.get(key)?.filter((one) => this.stands(one)).slice(0, MOST_RECORDINGS - 1) ?? [];
    const changes = store.deltaSince(mark);
    this.recordings.set(key, [{ reads, changes, start, end: store.clock, result, isLive: this.hasForgotten, tested: this.doubts.length }, ...earlier]);
    return result;
  }

  /** Drops the recordings that are void, or have read something that is. */
  forget(isVoid: (result: R) => boolean, isVoidRead: (cell: Cell<unknown>, content: unknown) => boolean): void {
    this.hasForgotten = true;
    this.doubts.push(({ reads, result }) => reads.cells.some((cell, index) => isVoidRead(cell, reads.contents[index])) || isVoid(result));
    if (this.doubts.length > MOST_DOUBTS) this.keep(() => true);
  }

  dropIdle(): void {
    this.keep(({ isLive }) => isLive);
  }

  private keep(isWanted: (recording: Recording<R>) => boolean): void {
    for (const [key, all] of this.recordings) {
      const kept = all.filter((one) => isWanted(one) && this.stands(one));
      for (const one of kept) one.tested = 0;
      if (kept.length > 0) this.recordings.set(key, kept);
      else this.recordings.delete(key);
    }
    this.doubts = [];
  }

  private stands(recording: Recording<R>): boolean {
    for (; recording.tested < this.doubts.length; recording.tested++) if (this.doubts[recording.tested]?.(recording)) return false;
    return true;
  }
}
