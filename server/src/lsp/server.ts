import { createConnection } from 'vscode-languageserver/node';

export interface ServerOptions {
  /** The bundle, which lies in dist/ beside the package's docs/. */
  workerScript: string;
  version: string;
}

/** Serves the Language Server Protocol on standard input and output. */
export function startServer(options: ServerOptions): void {
  const connection = createConnection(process.stdin, process.stdout);
  connection.onInitialize(() => ({ capabilities: {}, serverInfo: { name: 'Loadstone', version: options.version } }));
  connection.listen();
}
