import type { Expression } from '../load-program.ts';

/** Collects records as numbers. A string or an expression stands as its place in a list, and -1 for none. */
export class RowWriter {
  readonly numbers: number[] = [];
  readonly strings = new Map<string, number>();
  readonly values: Expression[] = [];

  idOf(text: string | undefined): number {
    let id = text === undefined ? -1 : this.strings.get(text);
    if (id === undefined) this.strings.set(text as string, (id = this.strings.size));
    return id;
  }

  list<T>(items: readonly T[], write: (out: RowWriter, item: T) => void): void {
    this.numbers.push(items.length);
    for (let index = 0; index < items.length; index++) write(this, items[index] as T);
  }
}

const NONE: never[] = [];

export class RowReader {
  private position = 0;

  constructor(private readonly numbers: Int32Array, private readonly strings: readonly string[], private readonly values: readonly Expression[]) {}

  number(): number {
    return this.numbers[this.position++] as number;
  }

  string(): string | undefined {
    const id = this.number();
    return id < 0 ? undefined : this.strings[id];
  }

  value(): Expression | undefined {
    const id = this.number();
    return id < 0 ? undefined : this.values[id];
  }

  /** All empty ones are the same. */
  list<T>(read: (from: RowReader) => T): T[] {
    const length = this.number();
    if (length === 0) return NONE;
    const items = new Array<T>(length);
    for (let index = 0; index < length; index++) items[index] = read(this);
    return items;
  }
}
