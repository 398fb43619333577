import { commands, ShellExecution, Task, tasks, TaskScope, Uri, window, workspace } from 'vscode';
import type { Server } from './server.ts';

/** Runs Composer as a task, in the given folder or else in the active file's project. */
export async function runComposer(server: Server, subcommand: 'dump-autoload' | 'install', folderUri: unknown): Promise<void> {
  if (!workspace.isTrusted) {
    const manage = 'Manage Workspace Trust';
    const reason = 'Composer runs a project\'s scripts and plugins, so it needs a trusted workspace.';
    const answer = await window.showWarningMessage(reason, manage);
    if (answer === manage) await commands.executeCommand('workbench.trust.manage');
    return;
  }
  const folder = typeof folderUri === 'string' ? Uri.parse(folderUri) : await chooseProject(server);
  if (!folder) return;
  // On Windows `composer` is a batch file, which only a shell can start.
  const execution = new ShellExecution('composer', [subcommand], { cwd: folder.fsPath });
  const scope = workspace.getWorkspaceFolder(folder) ?? TaskScope.Workspace;
  await tasks.executeTask(new Task({ type: 'shell' }, scope, subcommand, 'composer', execution, []));
}

async function chooseProject(server: Server): Promise<Uri | undefined> {
  const active = window.activeTextEditor?.document.uri.toString();
  const status = active ? await server.request('loadstone/status', { uri: active }) : null;
  if (status?.manifestUri) return Uri.joinPath(Uri.parse(status.manifestUri), '..');
  const manifests = await workspace.findFiles('**/composer.json', '**/{vendor,node_modules}/**');
  if (manifests.length === 0) {
    void window.showInformationMessage('This workspace has no composer.json.');
    return undefined;
  }
  const items = manifests.map((uri) => ({ label: workspace.asRelativePath(uri), uri })).sort((a, b) => a.label.length - b.label.length);
  const picked = items.length === 1 ? items[0] : await window.showQuickPick(items, { placeHolder: 'The project to run Composer in' });
  return picked && Uri.joinPath(picked.uri, '..');
}
