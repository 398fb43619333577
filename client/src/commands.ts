import { commands, ProgressLocation, Uri, window, workspace, type Disposable } from 'vscode';
import { CLIENT_COMMANDS } from '../../server/src/lsp/protocol.ts';
import { runComposer } from './composer.ts';
import { explain } from './explain.ts';
import { count } from './labels.ts';
import type { Server } from './server.ts';

export function registerCommands(server: Server): Disposable[] {
  return [
    commands.registerCommand('loadstone.explain', () => explain(server)),
    commands.registerCommand('loadstone.checkWorkspace', () => checkWorkspace(server)),
    commands.registerCommand('loadstone.restart', () => server.restart()),
    commands.registerCommand('loadstone.showLog', () => server.log.show()),
    commands.registerCommand(CLIENT_COMMANDS['composer dump-autoload'], (folder) => runComposer(server, 'dump-autoload', folder)),
    commands.registerCommand(CLIENT_COMMANDS['composer install'], (folder) => runComposer(server, 'install', folder)),
    commands.registerCommand(CLIENT_COMMANDS.saveAsUtf8, saveAsUtf8),
  ];
}

async function checkWorkspace(server: Server): Promise<void> {
  const progress = { location: ProgressLocation.Window, title: 'Loadstone: checking the workspace' };
  const totals = await window.withProgress(progress, () => server.request('loadstone/check', {}));
  if (!totals) {
    void window.showWarningMessage('Loadstone could not check the workspace.');
    server.log.show();
    return;
  }
  const { files, errors, warnings } = totals;
  const found = `${count(errors, 'error')} and ${count(warnings, 'warning')}`;
  void window.showInformationMessage(`Loadstone found ${found} in ${count(files, 'file')}.`);
  if (errors + warnings > 0) await commands.executeCommand('workbench.panel.markers.view.focus');
}

/** VS Code saves a file in the encoding that it came in, and detects the new one when the file changes on disk. */
async function saveAsUtf8(...uris: string[]): Promise<void> {
  for (const uri of uris) {
    const document = await workspace.openTextDocument(Uri.parse(uri));
    if (document.isDirty && !(await document.save())) continue;
    await workspace.fs.writeFile(document.uri, new TextEncoder().encode(document.getText()));
  }
}
