import type * as lsp from 'vscode-languageserver';
import { FixRefused, type Edit } from '../engine.ts';
import { hasStrayBytes } from '../host/stray-bytes.ts';
import type { Context } from './context.ts';
import { Locator } from './locator.ts';
import { CLIENT_COMMANDS } from './protocol.ts';

/** The fix is sound, but this editor cannot carry it out. */
export class Unsupported extends FixRefused {}

const FILE_START = { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } };

/** Throws `FixRefused` unless the editor can apply all of the edit. */
export function toWorkspaceEdit(context: Context, { changes, creations = [], moves = [] }: Edit): lsp.WorkspaceEdit | undefined {
  const { editor, workspace } = context;
  if (creations.length > 0 && !editor.canEditFiles('create')) throw new Unsupported('This editor cannot create files for a fix.');
  if (moves.length > 0 && !editor.canEditFiles('rename')) throw new Unsupported('This editor cannot move files for a fix.');
  if (moves.some(({ from }) => workspace.documentAt(from)?.isUntitled)) throw new FixRefused('Save the file before it is moved.');
  if ([...creations.map(({ file }) => file), ...moves.map(({ to }) => to)].some(hasStrayBytes)) throw new FixRefused('The new file’s name would not be UTF-8.');
  const locator = new Locator(workspace);
  const edits = new Map<string, lsp.TextEdit[]>();
  for (const change of changes) {
    if (!edits.has(change.file)) edits.set(change.file, []);
    edits.get(change.file)?.push({ range: locator.range(change), newText: change.text });
  }
  for (const file of edits.keys()) refuseIfUndecodable(context, file);

  if (creations.length + moves.length === 0) {
    if (edits.size === 0) return undefined;
    if (!editor.capabilities.workspace?.workspaceEdit?.documentChanges) {
      return { changes: Object.fromEntries([...edits].map(([file, list]) => [workspace.uriOf(file), list])) };
    }
  }
  const editOf = (file: string, list: lsp.TextEdit[]): lsp.TextDocumentEdit =>
    ({ textDocument: { uri: workspace.uriOf(file), version: workspace.documentAt(file)?.version ?? null }, edits: list });
  return {
    documentChanges: [
      ...[...edits].map(([file, list]) => editOf(file, list)),
      ...creations.flatMap(({ file, text }) =>
        [{ kind: 'create' as const, uri: workspace.uriOf(file) }, editOf(file, [{ range: FILE_START, newText: text }])]),
      ...moves.map(({ from, to }) => ({ kind: 'rename' as const, oldUri: workspace.uriOf(from), newUri: workspace.uriOf(to) })),
    ],
  };
}

/** The part of an edit that the protocol has no words for. */
export function toCommand({ editor, workspace }: Context, { command, saveAsUtf8 = [] }: Edit): lsp.Command | undefined {
  if (command) {
    if (!editor.extensions.commands) throw new Unsupported(`Run \`${command.name}\` in ${command.folder}.`);
    return { title: command.name, command: CLIENT_COMMANDS[command.name], arguments: [workspace.uriOf(command.folder)] };
  }
  if (saveAsUtf8.length === 0) return undefined;
  if (!editor.extensions.commands) throw new Unsupported('Save the file as UTF-8 without a byte order mark.');
  return { title: 'Save as UTF-8', command: CLIENT_COMMANDS.saveAsUtf8, arguments: saveAsUtf8.map((file) => workspace.uriOf(file)) };
}

/** An editor would open such a file as UTF-8 to apply the edit, and lose its other characters on saving. */
function refuseIfUndecodable({ workspace }: Context, file: string): void {
  if (workspace.documentAt(file)) return;
  const source = workspace.host.read(file);
  if ('text' in source && source.encoding === 'latin1') {
    throw new FixRefused(`${workspace.labelOf(file)} is not UTF-8. Open it in its own encoding first, or use \`loadstone fix\`.`);
  }
}
