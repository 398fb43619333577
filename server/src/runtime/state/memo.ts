import type { Changes, Read, Store } from './store.ts';

interface Recording<R> {
  reads: readonly Read[];
  changes: Changes;
  start: number;
  end: number;
  result: R;
}

/** Entry points that differ in what a file reads each need a recording of their own. */
const MOST_RECORDINGS = 12;

/**
 * Lets entry points share a bootstrap. A piece of code is a function of the cells that it reads, so where those hold
 * what they held in an earlier run, that run's changes are applied instead of running it again.
 */
export class Memo<R> {
  private readonly recordings = new Map<string, Recording<R>[]>();

  constructor(private readonly store: Store) {}

  /** @param usable whether a recorded result may stand in here */
  replay(key: string, usable: (result: R) => boolean): R | undefined {
    const { store } = this;
    const recording = this.recordings.get(key)?.find(({ reads, result }) => usable(result) && reads.every((read) => this.holds(read)));
    if (!recording) return undefined;
    const delay = store.tick() - recording.start;
    store.clock = recording.end + delay;
    for (const [cell, content] of recording.changes) {
      store.set(cell, content !== undefined && cell.kind.delay ? cell.kind.delay(content, delay) : content);
    }
    return recording.result;
  }

  record(key: string, run: () => R): R {
    const { store } = this;
    const outer = store.watchingSince;
    const mark = store.mark();
    const firstRead = store.reads.length;
    const start = (store.watchingSince = store.tick());
    const result = run();
    store.watchingSince = outer;
    const byCell = new Map<Read['cell'], Read>();
    for (const read of store.reads.splice(firstRead)) if (read.writtenAt < start && !read.cell.owner?.finished) byCell.set(read.cell, read);
    const reads = [...byCell.values()];
    for (const read of reads) if (read.writtenAt < outer) store.reads.push(read);
    const earlier = this.recordings.get(key)?.slice(0, MOST_RECORDINGS - 1) ?? [];
    this.recordings.set(key, [{ reads, changes: store.changesSince(mark), start, end: store.clock, result }, ...earlier]);
    return result;
  }

  clear(): void {
    this.recordings.clear();
  }

  private holds({ cell, content }: Read): boolean {
    const present = this.store.get(cell);
    return present === content || (present !== undefined && content !== undefined && cell.kind.same(present, content));
  }
}
