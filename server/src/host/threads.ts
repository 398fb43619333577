import { isMainThread, parentPort, Worker, workerData, type MessagePort } from 'node:worker_threads';
import { toNative } from './paths.ts';

export type { MessagePort, Worker } from 'node:worker_threads';
export { isMainThread };

const SERVER = 'server';

/** Runs the bundle again in a thread, in which `serverPort` gives the other end. */
export function startServerThread(script: string, argv: string[]): Worker {
  // About the main thread's stack, so that deeply nested input ends as it does on the command line.
  return new Worker(toNative(script), { argv, workerData: SERVER, resourceLimits: { stackSizeMb: 1.15 } });
}

export function serverPort(): MessagePort | undefined {
  return workerData === SERVER ? parentPort ?? undefined : undefined;
}
