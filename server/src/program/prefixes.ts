/** Tells whether any of many names starts with some text, without going through them all. */
export class Prefixes {
  private readonly sorted: string[];

  constructor(names: Iterable<string>) {
    this.sorted = [...new Set(names)].sort();
  }

  has(prefix: string): boolean {
    let [low, high] = [0, this.sorted.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.sorted[middle] ?? '') < prefix) low = middle + 1;
      else high = middle;
    }
    return this.sorted[low]?.startsWith(prefix) ?? false;
  }
}
