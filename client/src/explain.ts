import { QuickPickItemKind, window } from 'vscode';
import type { Explained } from '../../server/src/lsp/protocol.ts';
import { withoutIcons } from './labels.ts';
import { pickPlace, type PlaceItem } from './places.ts';
import type { Server } from './server.ts';

const ANSWERS: Record<Explained['answer'], string> = {
  yes: '$(pass) It loads',
  no: '$(error) It does not load',
  unknown: '$(question) Whether it loads is unknown',
};

const ROLES: Record<Explained['places'][number]['role'], { heading: string; icon: string }> = {
  declaration: { heading: 'declared in', icon: 'symbol-class' },
  source: { heading: 'brought by', icon: 'references' },
  tried: { heading: 'tried', icon: 'search' },
  other: { heading: 'declared, but not loaded', icon: 'circle-slash' },
};

/** Explains the name at the cursor, or asks for one. */
export async function explain(server: Server): Promise<void> {
  const editor = window.activeTextEditor;
  const uri = editor?.document.uri.toString();
  const cursor = editor && { line: editor.selection.active.line, character: editor.selection.active.character };
  let explained = cursor && await server.request('loadstone/explain', { uri, subject: cursor });
  if (!explained) {
    const prompt = 'The full name of a class, function or constant';
    const name = (await window.showInputBox({ prompt, placeHolder: 'Shop\\Cart' }))?.trim();
    if (!name) return;
    explained = await server.request('loadstone/explain', { uri, subject: name });
  }
  if (explained) await pickPlace(`How ${explained.name} loads`, itemsOf(explained));
  else void window.showWarningMessage('Loadstone has no answer. Open a PHP file or its folder, or see the log.');
}

function itemsOf({ answer, reason, places }: Explained): PlaceItem[] {
  const items: PlaceItem[] = [{ label: ANSWERS[answer], detail: withoutIcons(reason), location: places[0]?.location }];
  places.forEach(({ role, path, note, location }, index) => {
    const { heading, icon } = ROLES[role];
    if (role !== places[index - 1]?.role) items.push({ label: heading, kind: QuickPickItemKind.Separator });
    items.push({ label: `$(${icon}) ${withoutIcons(path)}`, description: withoutIcons(note), location });
  });
  return items;
}
