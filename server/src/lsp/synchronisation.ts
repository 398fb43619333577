import { FileChangeType, type FileEvent } from 'vscode-languageserver';
import { DiskHost } from '../host/disk-host.ts';
import type { Context } from './context.ts';
import { entryPathOf, pathOfUri } from './uris.ts';

const VERSION_CONTROL = /\/\.(?:git|hg|svn|jj)(?:\/|$)/;
/** A running application or a bundler writes these all the time, and their content means nothing to PHP's loading. */
const NEVER_PHP = /\.(?:log|sqlite3?|db|css|[cm]?js|map|png|jpe?g|gif|svg|webp|swp)$/i;
/** In milliseconds: when a new folder is looked at again, and how often an unwatched one is read at most. */
const NEW_FOLDER_DELAY = 1000;
const REREAD_INTERVAL = 5000;

/** Keeps the workspace in step with the editor's buffers and with the disk. */
export function serveSynchronisation(context: Context): void {
  const { editor, workspace, checker } = context;
  const { connection } = editor;
  let lastReread = performance.now();

  /** With no events to go by, opening and saving are the moments to look at the disk. */
  function rereadIfUnwatched(file: string, interval: number): void {
    const analysis = workspace.analysisOf(file);
    if ((editor.watchesFiles && analysis === workspace.main) || !analysis.hasStarted) return;
    if (performance.now() - lastReread < interval) return;
    lastReread = performance.now();
    workspace.noteChanged(analysis.roots);
  }

  connection.onDidOpenTextDocument(editor.listener('Opening a document', ({ textDocument }) => {
    const document = workspace.open(textDocument);
    if (!document) return;
    rereadIfUnwatched(document.path, REREAD_INTERVAL);
    checker.preview(document.path, { isNew: true });
  }));
  connection.onDidChangeTextDocument(editor.listener('Editing a document', ({ textDocument, contentChanges }) => {
    const document = workspace.edit(textDocument.uri, contentChanges, textDocument.version);
    if (document) checker.preview(document.path);
  }));
  connection.onDidSaveTextDocument(editor.listener('Saving a document', ({ textDocument }) => {
    const path = workspace.pathOf(textDocument.uri);
    if (path === undefined || !workspace.documentAt(path)) return;
    rereadIfUnwatched(path, 0);
    workspace.noteChanged([path]);
    checker.schedule();
  }));
  connection.onDidCloseTextDocument(editor.listener('Closing a document', ({ textDocument }) => {
    workspace.close(textDocument.uri);
    checker.schedule();
  }));
  connection.onDidChangeWatchedFiles(editor.listener('Taking in file events', ({ changes }) => takeEvents(context, changes)));
  connection.workspace.onDidRenameFiles(editor.listener('Taking in renamed files', ({ files }) => {
    takeEvents(context, files.flatMap(({ oldUri, newUri }) => [
      { uri: oldUri, type: FileChangeType.Deleted },
      { uri: newUri, type: FileChangeType.Created },
    ]));
  }));
}

function takeEvents({ workspace, checker }: Context, events: readonly FileEvent[]): void {
  const disk = new DiskHost();
  const changed: string[] = [];
  const newFolders: string[] = [];
  for (const { uri, type } of events) {
    const given = pathOfUri(uri);
    if (given === undefined || VERSION_CONTROL.test(given) || (type === FileChangeType.Changed && NEVER_PHP.test(given))) continue;
    const path = entryPathOf(disk, given);
    changed.push(path, disk.realPath(path) ?? path);
    if (type === FileChangeType.Created && disk.kind(path) === 'folder') newFolders.push(path);
  }
  const note = (paths: readonly string[]): void => {
    workspace.noteChanged(paths);
    checker.schedule();
  };
  if (changed.length > 0) note(changed);
  checker.previewer.noteFiles(new Set(changed.filter((path) => disk.kind(path) === 'file')));
  // What is written into a folder before the watcher has reached it gives no event.
  if (newFolders.length > 0) setTimeout(() => note(newFolders), NEW_FOLDER_DELAY);
}
