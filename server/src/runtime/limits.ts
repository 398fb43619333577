/** The evaluator's budgets. Running out of one gives unknown. docs/limits.md lists them. */
export const LIMITS = {
  stringLength: 65_536,
  arrayEntries: 50_000,
  alternatives: 32,
  includeDepth: 100,
  callDepth: 24,
  loopIterations: 1_000,
  /** Up to here a run follows every call. After that, only calls that look likely to load something or to give a path. */
  generousSteps: 20_000,
  /** After this a run still follows includes, but no call, and unrolls no loop. */
  steps: 1_500_000,
  /** For one question to an autoloader. */
  loaderSteps: 50_000,
  /** Backtracking steps that one regular expression could take at worst. */
  regexSteps: 50_000_000,
} as const;
