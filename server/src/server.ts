import { frontPort } from './host/threads.ts';
import { startServer } from './lsp/server.ts';

/** build.mjs defines it. */
declare const VERSION: string;

// The server's thread.
if (frontPort) startServer(frontPort, { version: VERSION, workerScript: `${__dirname}/worker.cjs` });
