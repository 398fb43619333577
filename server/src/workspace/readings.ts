import type { Known } from './fact-store.ts';

/** Notes what an analysis reads besides a file's facts, and what it looks for in them by name. `queries/carry/` draws the conclusions. */
export class Readings {
  /** The files whose wording counts. */
  readonly texts = new Set<string>();
  /** By their source. The analysis relies on each of them matching none of the other files. */
  readonly searches = new Map<string, RegExp>();
  /** By file, the functions and methods that a walk has looked for in it, whether or not it found or followed them. */
  readonly callees = new Map<string, Set<string>>();
  /** The files that some run has entered twice. */
  readonly reruns = new Set<string>();
  /** Some run has used much of the work that it may. It might end elsewhere if a file had more to declare or to search. */
  isStrained = false;
  private readonly asked = new Set<string>();
  private readonly tables: (() => Iterable<string>)[] = [];

  constructor(readonly knownOf: (file: string) => Known | undefined) {}

  noteText(file: string): void {
    this.texts.add(file);
  }

  noteSearch(pattern: RegExp): void {
    this.searches.set(String(pattern), pattern);
  }

  noteCallee(file: string, name: string): void {
    if (!this.callees.get(file)?.add(name)) this.callees.set(file, new Set([name]));
  }

  noteName(name: string): void {
    this.asked.add(name);
  }

  /** For a table that gets an entry for each name that is looked up in it. */
  noteTable(names: () => Iterable<string>): void {
    this.tables.push(names);
  }

  /** The classes, functions and constants that anything has asked about, some of them twice. */
  names(): string[] {
    return [...this.asked, ...this.tables.flatMap((names) => [...names()])];
  }
}

/** A pattern for any of the texts, as they stand. */
export function anyOf(texts: readonly string[]): string {
  return `(?:${texts.map((text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('|')})`;
}
