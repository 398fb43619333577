/** The evaluator's budgets. Running out of one gives unknown. docs/limits.md lists them. */
export const LIMITS = {
  stringLength: 65_536,
  arrayEntries: 50_000,
  /** Of arrays within arrays, when two are compared or merged. */
  arrayDepth: 12,
  /** In the rows of a table, at any depth, when a key that is not known makes one value of them all. */
  mergedEntries: 1_000,
  pathLength: 1_024,
  /** That the braces of one `glob` stand for. */
  globPatterns: 256,
  alternatives: 32,
  includeDepth: 100,
  /** Blocks around an include or a call, through all running files and functions. The stack has to hold them. */
  blockDepth: 400,
  /** In one run, of a file that includes others. */
  runsOfFile: 200,
  /** In all runs together, in a file that loads, declares and returns nothing, where a function includes it. */
  stepsOfFile: 10_000,
  /** The same for any other file that returns nothing. It then runs only for entry points, or under no unknown condition. */
  stepsOfDoubtfulFile: 100_000,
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
  /** Steps, and the elements and variables that they copy or compare. After this a run ends, and the rest of its code is unknown. */
  work: 6_000_000,
  /** The same for a run between two key strokes, which is only to reach an edited include. */
  workToGoal: 300_000,
  /** For one question to an autoloader. */
  loaderSteps: 50_000,
  /** Of those, in which it follows every call although a miss can no longer be certain. */
  doubtfulLoaderSteps: 1_000,
  /** In one run, the branches that register a loader and do not come back. */
  deadEnds: 50,
  /** The other states in which one loader is asked for a class that it has missed. */
  loaderStates: 32,
  /** Before an include, that are read for what may rule out its path. */
  statementsBack: 200,
  /** Backtracking steps that one regular expression could take at worst. */
  regexSteps: 50_000_000,
} as const;
