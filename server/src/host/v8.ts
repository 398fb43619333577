// Once a flag has changed, Node compiles its own modules afresh. So these are called after a thread has started and has its imports.
import { setFlagsFromString } from 'node:v8';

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
 * The evaluator is large and calls itself everywhere. Inlining more than its smallest functions costs the compiler more time than a check gets back.
 * `--max-inlined-bytecode-size` must be left alone: V8 reads it twice in a compilation, and aborts the process if it has been lowered in between.
 */
export function compileQuickly(): void {
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=100');
}

/** The first findings run much of the program just a few times, which V8 would leave to its interpreter. `keepHeapTight` lets it interpret again. */
export function skipInterpreter(): void {
  setFlagsFromString('--always-sparkplug');
  // The V8 of Node 20 has no compiler between that one and its slowest, which would take the second core for code that runs only briefly.
  if (process.versions.v8.startsWith('11.3.')) setFlagsFromString('--interrupt-budget=300000');
}
