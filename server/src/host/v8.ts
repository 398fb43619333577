// Once a flag has changed, Node compiles its own modules afresh. So these are called after a thread has started and has its imports.
import { setFlagsFromString } from 'node:v8';

/** The V8 of Node 20 has no compiler between its quickest and its slowest. */
const LACKS_MIDDLE_TIER = process.versions.v8.startsWith('11.3.');

/**
 * On a machine with memory to spare, V8 lets the heap grow to four times what is alive. A server runs all day beside other tools.
 * This sets no limit, only how soon a collection follows the next one. So it has to be set before the first.
 */
export function keepHeapSmall(): void {
  setFlagsFromString('--heap-growing-percent=20');
}

/** Collects and compacts more often, which is for work that nobody waits for. */
export function keepHeapTight(): void {
  setFlagsFromString('--heap-growing-percent=8');
  setFlagsFromString('--optimize-for-size');
  setFlagsFromString('--no-always-sparkplug');
}

/**
 * Most of the program runs just a few thousand times, so the time until V8 has compiled it counts for more than the speed of the result.
 * `--max-inlined-bytecode-size` must be left alone: V8 reads it twice in a compilation, and aborts the process if it has been lowered in between.
 */
export function compileQuickly(): void {
  // `keepHeapTight` lets V8 interpret again.
  setFlagsFromString('--always-sparkplug');
  // The evaluator is large and calls itself everywhere. Inlining more than its smallest functions costs more than a check gets back.
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=100');
  // Each change of mind about where to allocate throws compiled code away.
  setFlagsFromString('--no-allocation-site-pretenuring');
  if (!LACKS_MIDDLE_TIER) return;
  setFlagsFromString('--no-turbo-escape');
  setFlagsFromString('--no-turbo-inline-array-builtins');
  setFlagsFromString('--no-turbo-loop-peeling');
  setFlagsFromString('--no-turbo-splitting');
}

/** The optimising compiler would take the second core for code that only the first findings run. */
export function optimiseLate(): void {
  if (LACKS_MIDDLE_TIER) setFlagsFromString('--interrupt-budget=300000');
}
