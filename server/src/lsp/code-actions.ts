import { setTimeout as sleep } from 'node:timers/promises';
import { CodeActionKind, CodeActionTriggerKind, type CodeAction, type CodeActionParams, type Command } from 'vscode-languageserver';
import { FixRefused, preferredOf, type Diagnostic, type Edit, type Fix, type Review } from '../engine.ts';
import { DEBOUNCE } from './analysis.ts';
import { subjectOf, type Context, type Subject } from './context.ts';
import { fixAll } from './fix-all.ts';
import { Locator } from './locator.ts';
import type { Moves } from './moves.ts';
import type { OpenDocument, Span } from './open-document.ts';
import { type ActionNote, inOrder } from './stand-in.ts';
import { toCommand, toWorkspaceEdit, Unsupported } from './workspace-edit.ts';

export const FIX_ALL = `${CodeActionKind.SourceFixAll}.loadstone`;
/** Takes the reason why a fix cannot be applied. Editors fetch a fix when it is merely highlighted, too soon to say so. */
export const REFUSE_COMMAND = 'loadstone.refuseFix';

const MOST_NOTED = 20;

/** Finds a fix again when the editor asks for its edit. */
interface Ticket {
  uri: string;
  version: number;
  /** Absent for `FIX_ALL`. */
  diagnostic?: { code: string; start: number };
}

export class CodeActions {
  constructor(private readonly context: Context, private readonly moves: Moves) {}

  async list({ textDocument, range, context: { only, triggerKind } }: CodeActionParams): Promise<CodeAction[]> {
    const subject = subjectOf(this.context, textDocument.uri);
    if (!subject || !this.context.editor.capabilities.textDocument?.codeAction?.codeActionLiteralSupport) return [];
    const { document } = subject;
    const isAsked = (kind: string): boolean => only?.some((asked) => `${kind}.`.startsWith(`${asked}.`)) === true;
    const span = { start: document.offsetAt(range.start), end: document.offsetAt(range.end) };
    return [
      ...(!only || isAsked(CodeActionKind.QuickFix) ? await this.quickFixes(subject, span, triggerKind === CodeActionTriggerKind.Automatic) : []),
      ...(isAsked(FIX_ALL) ? await this.fixAllAction(subject) : []),
    ];
  }

  /** The quick fixes of a document's first few diagnostics, as far as they are known without a further pass. */
  async *notesOn(subject: Subject): AsyncGenerator<ActionNote> {
    const { document, analysis } = subject;
    if (document.shown.length === 0 || !this.defersEdits || !this.context.editor.capabilities.textDocument?.codeAction?.codeActionLiteralSupport) return;
    const diagnostics = analysis.stage === 'walked' ? analysis.diagnose(document.path)
      : analysis.review(document.path)?.diagnostics ?? await this.previewFixes(subject) ?? [];
    const locator = new Locator(this.context.workspace);
    for (const diagnostic of diagnostics.slice(0, MOST_NOTED)) yield this.actionsOf(subject, diagnostic, locator);
  }

  async resolve(action: CodeAction): Promise<CodeAction> {
    const ticket = action.data as Ticket | undefined;
    if (!ticket) return action;
    const subject = subjectOf(this.context, ticket.uri);
    const find = (diagnostics: readonly Diagnostic[]): (() => Edit) | undefined => subject && findEdit(subject, diagnostics, ticket, action.title);
    const suffices = (review: Review): boolean => (ticket.diagnostic ? find(review.diagnostics) !== undefined : review.isComplete);
    const diagnostics = subject ? await findings(subject, suffices) : [];
    const edit = (): Edit => {
      const found = subject?.document.version === ticket.version && find(diagnostics);
      if (!found) throw new FixRefused('The code has changed since this fix was offered.');
      return found();
    };
    const outcome = this.carryOut(edit);
    if (!(outcome instanceof FixRefused)) return { ...action, ...outcome };
    if (this.context.editor.resolves('command')) return { ...action, command: refusal(outcome) };
    this.context.editor.warn(outcome.message);
    return action;
  }

  /** Only its edit tells whether a fix needs file operations, so an editor without them gets the edits at once. */
  private get defersEdits(): boolean {
    const { editor } = this.context;
    return editor.resolves('edit') && editor.canEditFiles('create') && editor.canEditFiles('rename');
  }

  private async quickFixes(subject: Subject, { start, end }: Span, isAutomatic: boolean): Promise<CodeAction[]> {
    const { document, analysis } = subject;
    const isThere = (span: Span): boolean => span.start <= end && start <= span.end;
    const shown = document.shown.filter(isThere);
    if (shown.length === 0 && analysis.isReading) return [];
    // Editors ask at every move of the cursor, which must not wait for a full pass unless the answer needs one.
    let diagnostics = shown.every(({ early }) => early && this.defersEdits) ? await this.previewFixes(subject) : undefined;
    if (!diagnostics && shown.length > 0) {
      const hasAll = (review: Review): boolean =>
        shown.every((one) => review.diagnostics.some(({ code, location }) => code === one.diagnostic.code && location.start === one.start));
      diagnostics = await findings(subject, hasAll, { isAutomatic });
    }
    const locator = new Locator(this.context.workspace);
    return inOrder((diagnostics ?? []).filter(({ location }) => isThere(location)).map((diagnostic) => this.actionsOf(subject, diagnostic, locator)));
  }

  private async previewFixes({ document, analysis }: Subject): Promise<Diagnostic[] | undefined> {
    await analysis.engine.foreseeFixes(document.path);
    return analysis.isRereading ? undefined : analysis.previewFixes(document.path);
  }

  private actionsOf({ document, analysis }: Subject, diagnostic: Diagnostic, locator: Locator): ActionNote {
    const { publisher, editor } = this.context;
    const { code, location } = diagnostic;
    const mended = publisher.translate(diagnostic, locator);
    const offer = (fix: Fix, isPreferred: boolean): CodeAction[] => {
      const action: CodeAction = { title: fix.title, kind: CodeActionKind.QuickFix, diagnostics: [mended] };
      if (isPreferred && editor.capabilities.textDocument?.codeAction?.isPreferredSupport) action.isPreferred = true;
      return this.offer(action, document, () => fix.edit(), { code, start: location.start });
    };
    const fixes = diagnostic.fixes();
    const [preferred, suppression] = [preferredOf(fixes), analysis.engine.suppress(diagnostic)];
    return {
      range: mended.range,
      fixes: fixes.flatMap((fix) => offer(fix, fix === preferred)),
      suppressions: suppression ? offer(suppression, false) : [],
    };
  }

  private async fixAllAction(subject: Subject): Promise<CodeAction[]> {
    const { document, analysis } = subject;
    // This runs on save, which should not wait for the first reading of the workspace.
    if (!analysis.hasStarted) return [];
    const diagnostics = await findings(subject, ({ isComplete }) => isComplete);
    if (!diagnostics.some((diagnostic) => diagnostic.fixes()[0]?.safe)) return [];
    return this.offer({ title: 'Apply all safe Loadstone fixes', kind: FIX_ALL }, document, () => fixAll(diagnostics));
  }

  private offer(action: CodeAction, { uri, version }: OpenDocument, edit: () => Edit, diagnostic?: Ticket['diagnostic']): CodeAction[] {
    if (this.defersEdits) return [{ ...action, data: { uri, version, diagnostic } satisfies Ticket }];
    const outcome = this.carryOut(edit);
    if (outcome instanceof Unsupported) return [];
    return [outcome instanceof FixRefused ? { ...action, command: refusal(outcome) } : { ...action, ...outcome }];
  }

  private carryOut(work: () => Edit): Pick<CodeAction, 'edit' | 'command'> | FixRefused {
    try {
      const edit = work();
      const outcome = { edit: toWorkspaceEdit(this.context, edit), command: toCommand(this.context, edit) };
      this.moves.noteOffer(edit);
      return outcome;
    } catch (error) {
      if (error instanceof FixRefused) return error;
      this.context.editor.logFailure('Working out a fix', error);
      return new FixRefused('The fix failed, and nothing was changed. The log has the details.');
    }
  }
}

/** The document's diagnostics: from a review if that `suffices`, else from all walks. */
async function findings({ document, analysis }: Subject, suffices: (review: Review) => boolean, { isAutomatic = false } = {}): Promise<Diagnostic[]> {
  const { path, version } = document;
  // Walks that started at once would hold up the next key stroke.
  const isPatient = isAutomatic && !analysis.isSmall;
  if (isPatient && analysis.stage !== 'walked' && !analysis.review(path)) await sleep(DEBOUNCE);
  if (document.version === version) await analysis.retake(path);
  const review = analysis.review(path);
  if (review && suffices(review)) return review.diagnostics;
  await (isPatient ? analysis.nextPass() : analysis.settled());
  return analysis.diagnose(path);
}

function findEdit({ analysis }: Subject, diagnostics: readonly Diagnostic[], { diagnostic: wanted }: Ticket, title: string): (() => Edit) | undefined {
  if (!wanted) return () => fixAll(diagnostics);
  const fix = diagnostics.filter(({ code, location }) => code === wanted.code && location.start === wanted.start)
    .flatMap((diagnostic) => [...diagnostic.fixes(), analysis.engine.suppress(diagnostic)])
    .find((one) => one?.title === title);
  return fix && (() => fix.edit());
}

function refusal({ message }: FixRefused): Command {
  return { title: 'Show why the fix cannot be applied', command: REFUSE_COMMAND, arguments: [message] };
}
