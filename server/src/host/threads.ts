import { isMainThread, parentPort, Worker, workerData, type MessagePort } from 'node:worker_threads';
import { toNative } from './paths.ts';

export type { MessagePort, Worker } from 'node:worker_threads';
export { isMainThread };

const SERVER = 'server';

/** Runs the bundle again in a thread, in which `serverPort` gives the other end. */
export function startServerThread(script: string, argv: string[]): Worker {
  // About the main thread's stack, so that deeply nested input ends as it does on the command line. The young generation is a quarter of
  // V8's own. The old one keeps V8's limit, which follows the machine's memory.
  return new Worker(toNative(script), { argv, workerData: SERVER, resourceLimits: { stackSizeMb: 1.15, maxYoungGenerationSizeMb: 12 } });
}

export function serverPort(): MessagePort | undefined {
  return workerData === SERVER ? parentPort ?? undefined : undefined;
}
