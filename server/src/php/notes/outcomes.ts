/** The names that a condition vouches for, by its outcome. */
export interface Checks {
  whenTrue: readonly string[];
  whenFalse: readonly string[];
}

export const NO_CHECKS: Checks = { whenTrue: [], whenFalse: [] };
/** A comparison of versions that gives no range of PHP's. */
export const SOME_VERSION = 'php<>';
export const VERSION_CHECK: Checks = { whenTrue: [SOME_VERSION], whenFalse: [SOME_VERSION] };

export function negate(checks: Checks): Checks {
  return checks === NO_CHECKS ? checks : { whenTrue: checks.whenFalse, whenFalse: checks.whenTrue };
}

export function join(a: Checks, b: Checks): Checks {
  if (a === NO_CHECKS || b === NO_CHECKS) return a === NO_CHECKS ? b : a;
  return { whenTrue: [...a.whenTrue, ...b.whenTrue], whenFalse: [...a.whenFalse, ...b.whenFalse] };
}
