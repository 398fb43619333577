import { CompletionItemKind, type CompletionItem, type CompletionParams } from 'vscode-languageserver';
import type { Completion } from '../engine.ts';
import { subjectOf, type Context } from './context.ts';

const KINDS: Record<Completion['kind'], CompletionItemKind> = {
  file: CompletionItemKind.File,
  folder: CompletionItemKind.Folder,
  namespace: CompletionItemKind.Module,
  skeleton: CompletionItemKind.Snippet,
};

export function complete(context: Context, { textDocument, position }: CompletionParams): CompletionItem[] {
  const subject = context.settings.completion ? subjectOf(context, textDocument.uri) : undefined;
  if (!subject) return [];
  const { document, analysis } = subject;
  // An editor shows no other extension's suggestions while it waits for these.
  if (!analysis.hasStarted) return [];
  // A client that lists no kinds knows those of the protocol's first version.
  const listsKinds = context.editor.capabilities.textDocument?.completion?.completionItemKind?.valueSet !== undefined;
  return analysis.engine.complete(document.path, document.offsetAt(position)).map((completion) => {
    const { kind, label, text } = completion;
    const range = document.rangeOf(completion);
    const item: CompletionItem = { label, kind: kind === 'folder' && !listsKinds ? KINDS.file : KINDS[kind], filterText: text };
    // The protocol allows the main edit no other line than the cursor's.
    const start = range.start.line < position.line ? { line: position.line, character: 0 } : range.start;
    const end = range.end.line > position.line ? position : range.end;
    item.textEdit = { range: { start, end }, newText: text };
    const rest = [{ start: range.start, end: start }, { start: end, end: range.end }].filter((part) => part.start !== part.end);
    if (rest.length > 0) item.additionalTextEdits = rest.map((part) => ({ range: part, newText: '' }));
    return item;
  });
}
