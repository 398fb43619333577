import {
  CodeActionKind, Message, type CodeAction, type CodeActionParams, type Hover, type Location, type LocationLink, type Position,
  type PublishDiagnosticsParams, type Range, type ResponseMessage, type TextDocumentPositionParams,
} from 'vscode-languageserver';

/** What the server tells the front before long work. Each one replaces the last. */
export interface Briefing {
  /** How many of the editor's notifications it takes into account. */
  heard: number;
  /** The first walks are over. */
  hasStarted: boolean;
  documents: DocumentNotes[];
}

export interface DocumentNotes {
  uri: string;
  /** Where two overlap, the first counts. */
  places: PlaceNote[];
  /** The server has nothing to say of any other place. */
  isComplete: boolean;
  /** Not every diagnostic has a note. */
  actions: ActionNote[];
}

export interface PlaceNote {
  range: Range;
  hover: Hover | null;
  /** Absent where it is worth waiting for. */
  definition?: Location[] | LocationLink[];
}

/** The quick fixes of one diagnostic. */
export interface ActionNote {
  range: Range;
  fixes: CodeAction[];
  suppressions: CodeAction[];
}

export function inOrder(notes: readonly ActionNote[]): CodeAction[] {
  return [...notes.flatMap(({ fixes }) => fixes), ...notes.flatMap(({ suppressions }) => suppressions)];
}

/** The notifications that may change an answer. Both threads count them. */
export function isNews(message: Message): boolean {
  return Message.isNotification(message) && !message.method.startsWith('$/');
}

/** Gives the answers that the server would give if it were free. It answers nothing from notes that the editor's news has overtaken. */
export class StandIn {
  private heard = 0;
  private briefing: Briefing = { heard: 0, hasStarted: false, documents: [] };
  /** By URI, where the editor shows diagnostics. */
  private readonly marks = new Map<string, Range[]>();

  brief(briefing: Briefing): void {
    this.briefing = briefing;
  }

  fromServer(message: Message): void {
    if (!Message.isNotification(message) || message.method !== 'textDocument/publishDiagnostics') return;
    const { uri, diagnostics } = message.params as PublishDiagnosticsParams;
    if (diagnostics.length === 0) this.marks.delete(uri);
    else this.marks.set(uri, diagnostics.map(({ range }) => range));
  }

  /** Undefined if the message is for the server. */
  fromEditor(message: Message): ResponseMessage | undefined {
    if (isNews(message)) this.heard++;
    if (!Message.isRequest(message) || this.heard === 0) return undefined;
    try {
      const result = this.answer(message.method, message.params);
      return result === undefined ? undefined : { jsonrpc: message.jsonrpc, id: message.id, result };
    } catch {
      // The server reports parameters of the wrong shape.
      return undefined;
    }
  }

  private answer(method: string, params: unknown): object | null | undefined {
    switch (method) {
      case 'textDocument/hover': return this.hover(params as TextDocumentPositionParams);
      case 'textDocument/definition': return this.placeAt(params as TextDocumentPositionParams)?.definition;
      case 'textDocument/codeAction': return this.actions(params as CodeActionParams);
      case 'textDocument/completion': return this.briefing.hasStarted ? undefined : [];
      default: return undefined;
    }
  }

  private hover(params: TextDocumentPositionParams): Hover | null | undefined {
    const place = this.placeAt(params);
    if (place) return place.hover;
    return this.notesOn(params.textDocument.uri)?.isComplete ? null : undefined;
  }

  /** Every quick fix belongs to a diagnostic. */
  private actions({ textDocument: { uri }, range, context: { only } }: CodeActionParams): CodeAction[] | undefined {
    const { hasStarted } = this.briefing;
    const marks = this.marks.get(uri) ?? [];
    const notes = this.notesOn(uri);
    if (hasStarted && only?.some((kind) => kind.startsWith('source'))) return undefined;
    if (!notes) return !hasStarted && marks.length === 0 ? [] : undefined;
    const shown = marks.filter((mark) => meet(mark, range));
    if (shown.length === 0) return [];
    const noted = notes.actions.filter((note) => meet(note.range, range));
    const isEachNoted = JSON.stringify(shown) === JSON.stringify(noted.map((note) => note.range));
    return isEachNoted && (!only || only.join() === CodeActionKind.QuickFix) ? inOrder(noted) : undefined;
  }

  private placeAt({ textDocument, position }: TextDocumentPositionParams): PlaceNote | undefined {
    return this.notesOn(textDocument.uri)?.places.find(({ range }) => meet(range, { start: position, end: position }));
  }

  private notesOn(uri: string): DocumentNotes | undefined {
    return this.briefing.heard === this.heard ? this.briefing.documents.find((notes) => notes.uri === uri) : undefined;
  }
}

function meet(a: Range, b: Range): boolean {
  return !isAfter(a.start, b.end) && !isAfter(b.start, a.end);
}

function isAfter(a: Position, b: Position): boolean {
  return a.line > b.line || (a.line === b.line && a.character > b.character);
}
