import { Cell, type CellKind } from './store.ts';

/** Cells by name, made on first use. */
export class Table<T> {
  readonly cells = new Map<string, Cell<T>>();

  constructor(protected readonly kind: CellKind<T>, private readonly owner?: { finished: boolean }) {}

  cell(name: string): Cell<T> {
    let cell = this.cells.get(name);
    if (!cell) this.cells.set(name, (cell = new Cell(this.kind, this.owner)));
    return cell;
  }
}

/** For names of which a run that leaves nothing behind may make any number. */
export class PassingTable<T> extends Table<T> {
  private passing: Table<T> | undefined;

  override cell(name: string): Cell<T> {
    return this.passing ? this.cells.get(name) ?? this.passing.cell(name) : super.cell(name);
  }

  /** The cells that `body` makes go when it ends. */
  forOnce<R>(body: () => R): R {
    const outer = this.passing;
    this.passing = new Table(this.kind);
    try {
      return body();
    } finally {
      this.passing = outer;
    }
  }
}
