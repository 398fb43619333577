import { commands, Range, Uri, window, type Command, type QuickPickItem } from 'vscode';
import type { Location } from 'vscode-languageclient';

export interface PlaceItem extends QuickPickItem {
  location?: Location;
}

/** Lists the items, and goes to the one that is picked. */
export async function pickPlace(title: string, items: readonly PlaceItem[]): Promise<void> {
  const picked = await window.showQuickPick(items, { title, placeHolder: 'Pick a place to open it', matchOnDescription: true });
  await openPlace(picked?.location);
}

export async function openPlace(location: Location | undefined): Promise<void> {
  if (!location) return;
  const { command, arguments: values = [] } = openCommand(location);
  await commands.executeCommand(command, ...values);
}

export function openCommand({ uri, range }: Pick<Location, 'uri'> & Partial<Location>): Command {
  const selection = range && new Range(range.start.line, range.start.character, range.end.line, range.end.character);
  return { title: 'Open', command: 'vscode.open', arguments: [Uri.parse(uri), { selection }] };
}
