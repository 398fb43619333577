/** The first index below `count` at which `isPast` holds, else `count`. Once it holds, it must hold for all later ones. */
export function bisect(count: number, isPast: (index: number) => boolean): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isPast(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Of a sorted list. */
export function startingWith(texts: readonly string[], head: string): readonly string[] {
  const firstFrom = (bound: string): number => bisect(texts.length, (index) => (texts[index] ?? '') >= bound);
  return texts.slice(firstFrom(head), firstFrom(`${head}\uffff`));
}
