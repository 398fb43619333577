import { frontPort } from './host/threads.ts';
import { INSTALLATION } from './installation.ts';
import { startServer } from './lsp/server.ts';

// The server's thread.
if (frontPort) startServer(frontPort, INSTALLATION);
