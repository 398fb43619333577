import { readdirSync } from 'node:fs';
import { getPriority, setPriority } from 'node:os';
import { Worker } from 'node:worker_threads';
import { toNative } from './paths.ts';

export { parentPort as frontPort, type MessagePort, type Worker } from 'node:worker_threads';

/** So much lower, Node's four helpers together weigh as much as one other thread. */
const NICER = 6;
const NICEST = 19;

/**
 * V8 compiles and collects in four threads, however few cores there are, and on two the analysis waited a sixth of its time for one.
 * Only Linux gives a thread a priority of its own. Call it before any worker starts.
 */
export function putHelpersLast(): void {
  try {
    const threads = process.platform === 'linux' ? readdirSync('/proc/self/task').map(Number) : [];
    // In a container, /proc may tell the numbers of another namespace.
    if (!threads.includes(process.pid)) return;
    for (const thread of threads) if (thread !== process.pid) setPriority(thread, Math.min(NICEST, getPriority() + NICER));
  } catch {
    // It only saves time.
  }
}

/** In the new thread, `frontPort` is the other end. */
export function startServerThread(script: string, argv: string[]): Worker {
  // About the main thread's stack, so that deeply nested input ends as it does on the command line. The young generation is a quarter of
  // V8's own. The old one keeps V8's limit, which follows the machine's memory.
  return new Worker(toNative(script), { argv, resourceLimits: { stackSizeMb: 1.15, maxYoungGenerationSizeMb: 12 } });
}
