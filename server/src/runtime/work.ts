import { LIMITS } from './limits.ts';

/**
 * What the present run may still spend. Steps do not bound its time, since one of them may copy a large array or merge
 * thousands of variables. Values know of no run, so the meter stands apart.
 */
let left = Infinity;
let bulk = 0;

/** One unit is about the copying of one array element. */
export function charge(units: number): void {
  left -= units;
}

/** For going through an array or searching a folder, of which one step can take any amount. */
export function chargeBulk(units: number): void {
  left -= units;
  bulk += units;
}

/** It only grows, so the difference between two readings tells what lay between. */
export function bulkSoFar(): number {
  return bulk;
}

export function isExhausted(): boolean {
  return left < 0;
}

/** The rest of the run is abandoned. */
export function exhaust(): void {
  left = -1;
}

/** Runs `body` on a meter of its own, and gives what it has spent. */
export function metered(body: () => void, limit: number = LIMITS.work): number {
  const outer = left;
  left = limit;
  try {
    body();
    return limit - left;
  } finally {
    left = outer;
  }
}
