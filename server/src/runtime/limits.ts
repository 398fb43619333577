/** The evaluator's budgets. Running out of one gives unknown. docs/limits.md lists them. */
export const LIMITS = {
  stringLength: 65_536,
  arrayEntries: 50_000,
  alternatives: 32,
  includeDepth: 100,
  callDepth: 24,
  loopIterations: 1_000,
  /** For unrolling one loop, not counting the files that it includes. */
  loopSteps: 4_000,
  /** Up to here a run follows every call. After that, only calls that look likely to load something or to give a path. */
  generousSteps: 10_000,
  /** The same, for all runs together. */
  generousStepsInAll: 60_000,
  /** After this a run still follows includes, but no call, and unrolls no loop. */
  steps: 1_500_000,
  /** For one question to an autoloader. */
  loaderSteps: 50_000,
  /** Backtracking steps that one regular expression could take at worst. */
  regexSteps: 50_000_000,
} as const;
