import { setFlagsFromString } from 'node:v8';

/**
 * On a machine with memory to spare, V8 lets the heap grow to four times what is alive. A server runs all day beside other tools.
 * This is no limit: it only sets how soon the next collection comes.
 */
export function collectAfterGrowthOf(percent: number): void {
  setFlagsFromString(`--heap-growing-percent=${percent}`);
}

/** The evaluator is large and calls itself everywhere. Inlining it costs the compiler more time than a whole check gets back. */
export function compileQuickly(): void {
  setFlagsFromString('--no-turbo-inlining');
}
