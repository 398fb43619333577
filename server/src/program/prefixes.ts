import { bisect } from '../php/bisect.ts';

/** Tells whether any of many names starts with some text, without going through them all. */
export class Prefixes {
  private readonly sorted: string[];

  constructor(names: Iterable<string>) {
    this.sorted = [...new Set(names)].sort();
  }

  has(prefix: string): boolean {
    const { sorted } = this;
    return sorted[bisect(sorted.length, (index) => (sorted[index] ?? '') >= prefix)]?.startsWith(prefix) ?? false;
  }
}
