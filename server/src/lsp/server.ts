import { availableParallelism } from 'node:os';
import {
  CodeActionKind, createConnection, DidChangeWatchedFilesNotification, PortMessageReader, PortMessageWriter, TextDocumentSyncKind,
  type InitializeParams, type ServerCapabilities,
} from 'vscode-languageserver/node';
import { defaultCacheFolder } from '../host/cache-store.ts';
import { dirname, fromNative, join } from '../host/paths.ts';
import type { MessagePort } from '../host/threads.ts';
import { compileQuickly, keepHeapSmall, keepHeapTight, optimiseLate } from '../host/v8.ts';
import { ActivityReporter } from './activity.ts';
import { Briefer } from './briefer.ts';
import { Checker } from './checker.ts';
import { CodeActions, FIX_ALL, REFUSE_COMMAND } from './code-actions.ts';
import { complete } from './completion.ts';
import { Configuration } from './configuration.ts';
import type { Context } from './context.ts';
import { Editor } from './editor.ts';
import { hover } from './hover.ts';
import { Moves } from './moves.ts';
import { definition, documentLinks } from './navigation.ts';
import { Publisher } from './publisher.ts';
import { serveRequests } from './requests.ts';
import { readSettings, sectionOf } from './settings.ts';
import { isNews } from './stand-in.ts';
import { serveSynchronisation } from './synchronisation.ts';
import { uriOfPath } from './uris.ts';
import { Workspace } from './workspace.ts';

export interface ServerOptions {
  /** It lies in dist/ beside the package's docs/. */
  workerScript: string;
  version: string;
}

const MOST_WORKERS = 4;

/** Serves the Language Server Protocol to the front, which is at the other end of the port. */
export function startServer(port: MessagePort, { workerScript, version }: ServerOptions): void {
  compileQuickly();
  optimiseLate();
  keepHeapSmall();
  let briefer: Briefer | undefined;
  let heard = 0;
  const connection = createConnection(new PortMessageReader(port), new PortMessageWriter(port), {
    messageStrategy: {
      handleMessage(message, handle) {
        const handled = handle(message);
        if (isNews(message)) heard++;
        briefer?.hear(heard);
        return handled;
      },
    },
  });
  connection.onInitialize((params) => {
    const editor = new Editor(connection, params.capabilities);
    briefer = serve(editor, params, port, workerScript);
    return { capabilities: capabilitiesFor(editor), serverInfo: { name: 'Loadstone', version } };
  });
  connection.listen();
}

function serve(editor: Editor, params: InitializeParams, port: MessagePort, script: string): Briefer {
  const { connection } = editor;
  const settings = readSettings(sectionOf(params.initializationOptions));
  const activity = new ActivityReporter(editor);
  const workspace: Workspace = new Workspace({
    // One core stays free for answering the editor.
    workers: { script, count: Math.max(1, Math.min(MOST_WORKERS, availableParallelism() - 1)) },
    cacheFolder: defaultCacheFolder(),
    log: (message) => editor.log(message),
  }, settings.analysis, {
    indexing: (roots, index) => activity.indexing(roots, index),
    advanced() {
      // The user waits for the first walks, and the heap is largest after them.
      if (workspace.main?.hasStarted) keepHeapTight();
      return briefer.renew();
    },
  });
  const publisher = new Publisher(editor, workspace, join(dirname(fromNative(script)), '../docs/rules'));
  const checker = new Checker(editor, activity, workspace, publisher, {
    beforePass: () => briefer.prepare(),
    afterOpenFiles: () => briefer.renew(),
    afterPass(isLast) {
      briefer.withdraw();
      if (!isLast) return;
      configuration.reportProblems();
      workspace.disk.dropLookups();
    },
  });
  const context: Context = { editor, activity, workspace, publisher, checker, settings };
  const configuration = new Configuration(context);
  const moves = new Moves(context);
  const actions = new CodeActions(context, moves);
  const briefer: Briefer = new Briefer(context, actions, (briefing) => port.postMessage(briefing));
  const folders = foldersOf(params);
  workspace.setFolders(folders);
  // The first findings need this work in any case. Done later, it would hold up the editor's first questions.
  editor.attempt('Warming up', () => workspace.main?.isSmall === false && workspace.main.engine.warmUp(script));
  serveSynchronisation(context);
  serveFeatures(context, moves, actions);
  serveRequests(context);

  connection.onInitialized(editor.listener('Starting', async () => {
    checker.schedule();
    if (editor.watchesFiles) {
      // A renamed folder is reported as the folder alone, so no narrower pattern will do.
      const watchers = [{ globPattern: '**/*' }];
      editor.attempt('Watching files', () => connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }));
    }
    if (editor.capabilities.workspace?.workspaceFolders) followFolders(context, folders);
    await configuration.start();
    checker.start();
  }));
  return briefer;
}

function serveFeatures(context: Context, moves: Moves, actions: CodeActions): void {
  const { editor } = context;
  const { connection } = editor;
  connection.onHover(editor.guard('Hover', (params) => hover(context, params)));
  connection.onDefinition(editor.guard('Go to definition', (params) => definition(context, params)));
  connection.onDocumentLinks(editor.guard('Document links', (params) => documentLinks(context, params)));
  connection.onCompletion(editor.guard('Completion', (params) => complete(context, params)));
  connection.onCodeAction(editor.guard('Code actions', (params) => actions.list(params)));
  connection.onCodeActionResolve(async (action) => await editor.guard('A fix', () => actions.resolve(action))(undefined) ?? action);
  connection.workspace.onWillRenameFiles(editor.guard('Following a move', (params) => moves.follow(params)));
  connection.onExecuteCommand(({ command, arguments: [reason] = [] }) => {
    if (command === REFUSE_COMMAND) editor.warn(String(reason));
  });
}

function foldersOf({ workspaceFolders, rootUri, rootPath }: InitializeParams): string[] {
  if (workspaceFolders?.length) return workspaceFolders.map(({ uri }) => uri);
  if (rootUri) return [rootUri];
  return rootPath ? [uriOfPath(fromNative(rootPath))] : [];
}

function followFolders({ editor, workspace, checker }: Context, initial: readonly string[]): void {
  const folders = new Set(initial);
  editor.connection.workspace.onDidChangeWorkspaceFolders(editor.listener('Changing folders', ({ added, removed }) => {
    for (const { uri } of removed) folders.delete(uri);
    for (const { uri } of added) folders.add(uri);
    workspace.setFolders([...folders]);
    checker.schedule();
  }));
}

function capabilitiesFor(editor: Editor): ServerCapabilities {
  const everyFile = { filters: [{ scheme: 'file', pattern: { glob: '**/*' } }] };
  const takesActions = editor.capabilities.textDocument?.codeAction?.codeActionLiteralSupport !== undefined;
  return {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    hoverProvider: true,
    definitionProvider: true,
    documentLinkProvider: {},
    completionProvider: { triggerCharacters: ['/', '\'', '"'] },
    codeActionProvider: takesActions && { codeActionKinds: [CodeActionKind.QuickFix, FIX_ALL], resolveProvider: true },
    executeCommandProvider: { commands: [REFUSE_COMMAND] },
    workspace: {
      workspaceFolders: { supported: true, changeNotifications: true },
      fileOperations: { willRename: everyFile, didRename: everyFile },
    },
  };
}
