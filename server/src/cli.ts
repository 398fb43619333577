import type { Installation } from './cli/context.ts';
import { runAsProcess } from './cli/process.ts';

/** build.mjs defines it. */
declare const VERSION: string;

export function runCommandLine(serve: Installation['serve']): Promise<void> {
  return runAsProcess({ version: VERSION, workerScript: `${__dirname}/worker.cjs`, serve });
}
