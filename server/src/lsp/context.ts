import type { Engine } from '../engine.ts';
import type { Checker } from './checker.ts';
import type { Editor } from './editor.ts';
import type { OpenDocument } from './open-document.ts';
import type { Publisher } from './publisher.ts';
import type { Settings } from './settings.ts';
import type { Workspace } from './workspace.ts';

/** What the handlers of a connection share. */
export interface Context {
  readonly editor: Editor;
  readonly workspace: Workspace;
  readonly publisher: Publisher;
  readonly checker: Checker;
  settings: Settings;
}

/** The open document that a request names, and the engine that answers for it. */
export function subjectOf({ workspace }: Context, uri: string): { document: OpenDocument; engine: Engine } | undefined {
  const path = workspace.pathOf(uri);
  const document = path === undefined ? undefined : workspace.documentAt(path);
  return document && { document, engine: workspace.analysisOf(document.path).engine };
}
