import { LIMITS } from './limits.ts';

/**
 * What the present run may still spend. Steps do not bound its time, since one of them may copy a large array or merge
 * thousands of variables. Values know of no run, so the meter stands apart.
 */
let left = Infinity;

/** One unit is about the copying of one array element. */
export function charge(units: number): void {
  left -= units;
}

export function isExhausted(): boolean {
  return left < 0;
}

/** Runs `body` on a meter of its own, and gives what it has spent. */
export function metered(body: () => void): number {
  const outer = left;
  left = LIMITS.work;
  try {
    body();
    return LIMITS.work - left;
  } finally {
    left = outer;
  }
}
