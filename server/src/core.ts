import type { Installation } from './cli/context.ts';
import { frontPort } from './host/threads.ts';

/** build.mjs defines it. */
declare const VERSION: string;

// The bundle with the engine is the command line and the server's thread. `import()` starts only the part that is used.
const installation = { version: VERSION, workerScript: `${__dirname}/worker.cjs` };
const port = frontPort;
if (port) void import('./lsp/server.ts').then(({ startServer }) => startServer(port, installation));

export async function runCommandLine(serve: Installation['serve']): Promise<void> {
  return (await import('./cli/process.ts')).runAsProcess({ ...installation, serve });
}
