import { isMainThread } from './host/threads.ts';
import { compileQuickly } from './host/v8.ts';

/** build.mjs defines it. */
declare const VERSION: string;

// One bundle is the command line, the language server and the parsing worker. `import()` starts only the part that is used.
async function main(): Promise<void> {
  if (!isMainThread) return (await import('./engine.ts')).runWorker();
  compileQuickly();
  const { runAsProcess } = await import('./cli/process.ts');
  return runAsProcess({
    version: VERSION,
    bundle: __filename,
    serve: async () => (await import('./lsp/server.ts')).startServer({ workerScript: __filename, version: VERSION }),
  });
}

void main();
