import { setImmediate } from 'node:timers/promises';

const SLICE_MS = 8;

/** Goes through the items, and lets other work run every few milliseconds. False if that has made the rest stale. */
export async function inSlices<T>(items: Iterable<T>, work: (item: T) => unknown, isStale = (): boolean => false): Promise<boolean> {
  let sliceEnd = performance.now() + SLICE_MS;
  for (const item of items) {
    if (isStale()) return false;
    work(item);
    if (performance.now() < sliceEnd) continue;
    await setImmediate();
    sliceEnd = performance.now() + SLICE_MS;
  }
  return !isStale();
}
