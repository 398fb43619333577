import type { Cell, Delta } from './store.ts';

/** Most walks are asked a few times at most. One whose loader is asked for every class gets a table. */
const MOST_SEARCHES = 300;

/** What a run has left in the cells. As two lists it takes a third of a table's memory, and no time to make. */
export class Ending implements Delta {
  readonly cells: Delta['cells'];
  readonly contents: Delta['contents'];
  private table: Map<Cell<unknown>, unknown> | undefined;
  private searches = 0;

  constructor({ cells, contents }: Delta) {
    this.cells = cells;
    this.contents = contents;
  }

  get<T>(cell: Cell<T>): T | undefined {
    if (this.table) return this.table.get(cell) as T | undefined;
    if (++this.searches > MOST_SEARCHES) this.table = new Map(this.cells.map((one, index) => [one, this.contents[index]]));
    const index = this.cells.indexOf(cell);
    return index < 0 ? undefined : this.contents[index] as T;
  }
}
