import { isMainThread, serverPort, startServerThread } from './host/threads.ts';

/** build.mjs defines it. */
declare const VERSION: string;

// One bundle is the command line, both threads of the language server, and the parsing worker. `import()` starts only the part that is used.
async function main(): Promise<void> {
  const port = serverPort();
  if (port) return (await import('./lsp/server.ts')).startServer(port, { workerScript: __filename, version: VERSION });
  if (!isMainThread) return (await import('./engine.ts')).runWorker();
  const { runAsProcess } = await import('./cli/process.ts');
  return runAsProcess({ version: VERSION, bundle: __filename, serve });
}

async function serve(): Promise<void> {
  // The LSP library acts on --clientProcessId in each thread that has it, and only the server's knows the right exit status.
  const server = startServerThread(__filename, process.argv.splice(2));
  (await import('./lsp/front.ts')).startFront(server);
}

void main();
