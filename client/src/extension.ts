import { workspace, type ExtensionContext, type TextDocument } from 'vscode';
import { registerCommands } from './commands.ts';
import { LoadingView } from './loading-view.ts';
import { isServed, Server } from './server.ts';
import { StatusItems } from './status-items.ts';

let server: Server | undefined;

export function activate(context: ExtensionContext): void {
  const started = (server = new Server(context.asAbsolutePath('dist/loadstone.cjs')));
  // A composer.json somewhere in the workspace activates the extension, but costs no process until PHP is worked on.
  const startFor = (document: TextDocument): void => {
    if (isServed(document)) void started.start();
  };
  context.subscriptions.push(
    new StatusItems(started),
    new LoadingView(started),
    ...registerCommands(started),
    workspace.onDidOpenTextDocument(startFor),
  );
  workspace.textDocuments.forEach(startFor);
}

export async function deactivate(): Promise<void> {
  await server?.dispose();
}
