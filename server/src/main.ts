import { putHelpersLast, startServerThread } from './host/threads.ts';

/** What editors pass. Any other form gets its help or its error from the command line. */
const PLAIN_LSP = /^lsp(?:\0--stdio|\0--clientProcessId[\0=]\d+)*$/;

// This bundle is small, so that the server's thread starts at once and the front never compiles the engine.
async function main(): Promise<void> {
  putHelpersLast();
  return PLAIN_LSP.test(process.argv.slice(2).join('\0')) ? serve() : (await import('./cli.ts')).runCommandLine(serve);
}

async function serve(): Promise<void> {
  // The LSP library acts on --clientProcessId in each thread that has it, and only the server's knows the right exit status.
  const server = startServerThread(`${__dirname}/server.cjs`, process.argv.splice(2));
  (await import('./lsp/front.ts')).startFront(server);
}

void main();
