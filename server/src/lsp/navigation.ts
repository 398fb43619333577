import type * as lsp from 'vscode-languageserver';
import type { Description, Location } from '../engine.ts';
import { describeAt, subjectOf, type Context, type Described } from './context.ts';
import { Locator } from './locator.ts';
import type { OpenDocument, Span } from './open-document.ts';

export async function definition(context: Context, params: lsp.DefinitionParams): Promise<lsp.Location[] | lsp.LocationLink[]> {
  const found = context.settings.definition && await describeAt(context, params, { isPatient: true });
  return found ? definitionOf(context, found, new Locator(context.workspace)) : [];
}

export function definitionOf(context: Context, { document, description }: Described, locator: Locator): lsp.Location[] | lsp.LocationLink[] {
  if (!context.settings.definition) return [];
  const targets = targetsOf(description).map((target) => locator.location(target));
  if (!context.editor.capabilities.textDocument?.definition?.linkSupport) return targets;
  const originSelectionRange = document.rangeOf(description);
  return targets.map(({ uri, range }) => ({ originSelectionRange, targetUri: uri, targetRange: range, targetSelectionRange: range }));
}

export async function documentLinks(context: Context, { textDocument }: lsp.DocumentLinkParams): Promise<lsp.DocumentLink[]> {
  const subject = context.settings.definition ? subjectOf(context, textDocument.uri) : undefined;
  if (!subject) return [];
  const { document, analysis } = subject;
  const engine = await analysis.ready();
  return engine.links(document.path)
    .map((link) => ({ range: document.rangeOf(lastString(document, link)), target: context.workspace.uriOf(link.target) }));
}

/** Editors underline a link, and under all of `__DIR__ . '/a.php'` that looks like a squiggle. */
function lastString(document: OpenDocument, span: Span): Span {
  const [, text, rest] = /['"]([^'"]+)(['"][\s)]*)$/.exec(document.textOf(span)) ?? [];
  return text && rest ? { start: span.end - rest.length - text.length, end: span.end - rest.length } : span;
}

/** The copy that PHP loads; where it loads none, the ones that exist. */
function targetsOf(description: Description): Location[] {
  switch (description.about) {
    case 'name': return description.explanation.declaration ? [description.explanation.declaration] : description.explanation.others;
    case 'include': return description.files.map((file) => ({ file, start: 0, end: 0 }));
    case 'variable': return description.assignments.map(({ location }) => location);
    case 'rule': return [];
  }
}
