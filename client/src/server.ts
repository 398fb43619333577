import { commands, EventEmitter, languages, window, workspace, type TextDocument, type WorkspaceEdit } from 'vscode';
import { LanguageClient, RevealOutputChannelOn, State, TransportKind, type StaticFeature } from 'vscode-languageclient/node';
import { ACTIVITY, type Activity, type Extensions, type Requests } from '../../server/src/lsp/protocol.ts';

export const SERVED_DOCUMENTS = [
  { scheme: 'file', language: 'php' },
  { scheme: 'untitled', language: 'php' },
  { scheme: 'file', pattern: '**/composer.json' },
];

export function isServed(document: TextDocument): boolean {
  return languages.match(SERVED_DOCUMENTS, document) > 0;
}

/** The language server's process, and what it is doing. */
export class Server {
  readonly log = window.createOutputChannel('Loadstone', { log: true });
  private readonly changed = new EventEmitter<void>();
  readonly onDidChangeActivity = this.changed.event;
  activity: Activity | 'starting' | 'stopped' = 'starting';
  private client?: LanguageClient;
  private starting?: Promise<void>;

  constructor(private readonly module: string) {}

  start(): Promise<void> {
    return (this.starting ??= this.launch());
  }

  async restart(): Promise<void> {
    this.starting = this.stop().then(() => this.launch());
    await this.starting;
  }

  /** Null if the server is not running. */
  async request<M extends keyof Requests>(method: M, params: Requests[M]['params']): Promise<Requests[M]['result'] | null> {
    await this.start();
    if (!this.client?.isRunning()) return null;
    try {
      return await this.client.sendRequest<Requests[M]['result']>(method, params);
    } catch (error) {
      this.log.error(`${method} failed: ${String(error)}`);
      return null;
    }
  }

  async dispose(): Promise<void> {
    await this.stop();
    this.changed.dispose();
    this.log.dispose();
  }

  private async launch(): Promise<void> {
    const program = { module: this.module, args: ['lsp'], transport: TransportKind.stdio };
    const client = new LanguageClient('loadstone', 'Loadstone', program, {
      documentSelector: SERVED_DOCUMENTS,
      diagnosticCollectionName: 'loadstone',
      outputChannel: this.log,
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      middleware: { workspace: { willRenameFiles: async (event, next) => confirmOrApply(await next(event)) } },
    });
    this.client = client;
    client.registerFeature(declaring({ activity: true, commands: true, confirmsMoves: true }));
    client.onNotification(ACTIVITY, ({ activity }: { activity: Activity }) => this.announce(activity));
    client.onDidChangeState(({ newState }) => {
      if (newState !== State.Running) this.announce(newState === State.Starting ? 'starting' : 'stopped');
    });
    void commands.executeCommand('setContext', 'loadstone.started', true);
    // The library tells the user and the log why a start failed.
    await client.start().catch(() => this.announce('stopped'));
  }

  private async stop(): Promise<void> {
    await this.starting;
    await this.client?.dispose().catch((error: unknown) => this.log.warn(`The server did not stop by itself: ${String(error)}`));
  }

  private announce(activity: Server['activity']): void {
    this.activity = activity;
    this.changed.fire();
  }
}

/** VS Code asks before it applies an edit that is handed back for a move, and offers a preview. */
async function confirmOrApply(edit: WorkspaceEdit | null | undefined): Promise<WorkspaceEdit | null | undefined> {
  if (!edit || workspace.getConfiguration('loadstone').get('updateOnMove') !== 'always') return edit;
  return (await workspace.applyEdit(edit, { isRefactoring: true })) ? undefined : edit;
}

function declaring(loadstone: Extensions): StaticFeature {
  return {
    fillClientCapabilities: (capabilities) => {
      capabilities.experimental = { ...capabilities.experimental, loadstone };
    },
    initialize: () => undefined,
    getState: () => ({ kind: 'static' }),
    clear: () => undefined,
  };
}
