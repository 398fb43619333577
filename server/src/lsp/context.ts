import type { TextDocumentPositionParams } from 'vscode-languageserver';
import type { Description } from '../engine.ts';
import type { ActivityReporter } from './activity.ts';
import type { Analysis } from './analysis.ts';
import type { Checker } from './checker.ts';
import type { Editor } from './editor.ts';
import type { OpenDocument } from './open-document.ts';
import type { Publisher } from './publisher.ts';
import type { Settings } from './settings.ts';
import type { Workspace } from './workspace.ts';

/** What the handlers of a connection share. */
export interface Context {
  readonly editor: Editor;
  readonly activity: ActivityReporter;
  readonly workspace: Workspace;
  readonly publisher: Publisher;
  readonly checker: Checker;
  settings: Settings;
}

export interface Subject {
  document: OpenDocument;
  analysis: Analysis;
}

export interface Described {
  document: OpenDocument;
  description: Description;
}

/** The open document that a request names, and the analysis that answers for it. */
export function subjectOf({ workspace }: Context, uri: string): Subject | undefined {
  const path = workspace.pathOf(uri);
  const document = path === undefined ? undefined : workspace.documentAt(path);
  if (document) workspace.touch(document);
  return document && { document, analysis: workspace.analysisOf(document.path) };
}

/**
 * Undefined if nothing stands there, or if the text changed before the engine was ready. While a large workspace is being read,
 * only a patient caller waits for what a glance does not settle.
 */
export async function describeAt(
  context: Context,
  { textDocument, position }: TextDocumentPositionParams,
  { isPatient = false } = {},
): Promise<Described | undefined> {
  const subject = subjectOf(context, textDocument.uri);
  if (!subject) return undefined;
  const { document, analysis } = subject;
  const { version } = document;
  const offset = document.offsetAt(position);
  if (analysis.isReading) {
    const description = analysis.glance(document.path, offset);
    if (!isPatient || (description && isConclusive(description))) return description && { document, description };
  }
  const engine = await analysis.ready();
  const description = document.version === version ? engine.describe(document.path, offset) : undefined;
  return description && { document, description };
}

/** Whether a glance has found where the name comes from. */
export function isConclusive(description: Description): boolean {
  return description.about === 'name' && description.explanation.answer === 'yes';
}
