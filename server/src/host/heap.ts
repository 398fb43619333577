import { setFlagsFromString } from 'node:v8';

/** On a machine with memory to spare, V8 lets the heap grow to four times what is alive. A server runs all day beside other tools. */
export function keepHeapSmall(): void {
  setFlagsFromString('--heap-growing-percent=25');
}
