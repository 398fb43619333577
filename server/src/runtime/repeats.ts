import type { IncludeSite } from '../php/facts.ts';
import { type Callable, isScalar, type Value } from './values/value.ts';

/** In steps, for one function and the same known arguments. */
const MOST_REPEATED = 5_000;

/**
 * A run in an open world is there to learn where includes lead. Thousands of them may call the same function, which connects to the
 * database or loads the language, and learn the same each time.
 */
export class Repeats {
  /** Grows whenever an include below a call has a path that it has not had. */
  news = 0;
  private readonly paths = new WeakMap<IncludeSite, Set<string>>();
  /** By function and arguments, the cost of the calls since the last that brought news. */
  private spent = new Map<string, number>();
  private mark: Repeats['spent'] | undefined;

  notePaths(site: IncludeSite, paths: readonly string[]): void {
    const seen = this.paths.get(site) ?? new Set();
    this.paths.set(site, seen);
    for (const path of paths) if (seen.size < seen.add(path).size) this.news++;
  }

  isWornOut(key: string): boolean {
    return (this.spent.get(key) ?? 0) > MOST_REPEATED;
  }

  noteCall(key: string, cost: number, isNews: boolean): void {
    this.spent.set(key, isNews ? 0 : (this.spent.get(key) ?? 0) + cost);
  }

  /** As `Budget.rewind`. */
  rewind(): void {
    this.spent = new Map((this.mark ??= this.spent));
  }
}

export function repeatKeyOf({ file, index }: Callable, args: readonly Value[]): string {
  return [index, file, ...args.map((value) => (isScalar(value) ? value : '?'))].join('\0');
}
