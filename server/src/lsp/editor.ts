import {
  MessageType, ShowMessageNotification, type ClientCapabilities, type Connection, type ResourceOperationKind, type ShowMessageParams,
} from 'vscode-languageserver';
import { withoutLinks, type Extensions } from './protocol.ts';

/** The other end of the connection: what it supports, and how to tell its user something. */
export class Editor {
  readonly extensions: Extensions;

  constructor(readonly connection: Connection, readonly capabilities: ClientCapabilities) {
    this.extensions = (capabilities.experimental as { loadstone?: Extensions } | undefined)?.loadstone ?? {};
  }

  get watchesFiles(): boolean {
    return this.capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration === true;
  }

  canEditFiles(operation: ResourceOperationKind): boolean {
    return this.capabilities.workspace?.workspaceEdit?.resourceOperations?.includes(operation) === true;
  }

  /** Whether it asks for this part of a code action later. */
  resolves(property: 'edit' | 'command'): boolean {
    const actions = this.capabilities.textDocument?.codeAction;
    return actions?.dataSupport === true && actions.resolveSupport?.properties.includes(property) === true;
  }

  warn(message: string): void {
    const params: ShowMessageParams = { type: MessageType.Warning, message: withoutLinks(`Loadstone: ${message}`) };
    this.attempt('Showing a message', () => this.connection.sendNotification(ShowMessageNotification.type, params));
  }

  log(message: string): void {
    this.connection.console.info(message);
  }

  logFailure(what: string, error: unknown): void {
    this.connection.console.error(`${what} failed: ${error instanceof Error ? error.stack : String(error)}`);
  }

  /** Runs work that nobody waits for. */
  attempt(what: string, work: () => unknown): void {
    this.listener(what, work)(undefined);
  }

  /** As `guard`, for a notification. */
  listener<P>(what: string, handler: (params: P) => unknown): (params: P) => void {
    return (params) => void this.guard(what, handler)(params);
  }

  /** A handler that throws is logged and answers null, so that the server goes on. */
  guard<P, R>(what: string, handler: (params: P) => R | Promise<R>): (params: P) => Promise<R | null> {
    return async (params) => {
      try {
        return await handler(params);
      } catch (error) {
        this.logFailure(what, error);
        return null;
      }
    };
  }
}
