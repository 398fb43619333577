import { posix } from 'node:path';
import {
  commands, Disposable, EventEmitter, ThemeColor, ThemeIcon, TreeItem, TreeItemCollapsibleState, window,
  type TreeDataProvider, type TreeView,
} from 'vscode';
import type { Location } from 'vscode-languageclient';
import type { LoadedFile, Loading, NamedFile } from '../../server/src/lsp/protocol.ts';
import { count } from './labels.ts';
import { openCommand, openPlace } from './places.ts';
import { isServed, type Server } from './server.ts';

const STATES: Record<LoadedFile['state'], { note?: string; icon: ThemeIcon }> = {
  'loads': { icon: new ThemeIcon('file-code') },
  'may-load': { note: 'maybe', icon: new ThemeIcon('git-branch') },
  'missing': { note: 'missing', icon: new ThemeIcon('error', new ThemeColor('errorForeground')) },
  'unknown': { note: 'path unknown', icon: new ThemeIcon('question') },
};

class Row extends TreeItem {
  site?: Location;
  children: () => Row[] = () => [];
}

/** "PHP Loading": what the active file loads, in order, and which entry points load it. */
export class LoadingView implements TreeDataProvider<Row>, Disposable {
  private readonly changed = new EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view: TreeView<Row>;
  private readonly subscriptions: Disposable;
  private loading: Loading | null = null;
  private latest = 0;

  constructor(private readonly server: Server) {
    this.view = window.createTreeView('loadstone.loading', { treeDataProvider: this, showCollapseAll: true });
    this.subscriptions = Disposable.from(
      this.view,
      this.changed,
      this.view.onDidChangeVisibility(() => this.refresh()),
      window.onDidChangeActiveTextEditor(() => this.refresh()),
      server.onDidChangeActivity(() => server.activity === 'idle' && this.refresh()),
      commands.registerCommand('loadstone.openLoadSite', (row?: Row) => openPlace(row?.site)),
    );
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  getTreeItem(row: Row): TreeItem {
    return row;
  }

  getChildren(row?: Row): Row[] {
    if (row) return row.children();
    if (!this.loading) return [];
    const { loads, loadedBy, isEntryPoint } = this.loading;
    const unloaded = isEntryPoint ? 'nothing: it is an entry point' : 'no known entry point';
    return [
      group('Loads', loads.length > 0 ? 'in this order' : 'nothing', loads.map(loadedRow)),
      group('Loaded by', loadedBy.length > 0 ? count(loadedBy.length, 'entry point') : unloaded,
        loadedBy.map((entry) => fileRow(entry, new ThemeIcon('play'), []))),
    ];
  }

  private async refresh(): Promise<void> {
    if (!this.view.visible) return;
    const turn = ++this.latest;
    const document = window.activeTextEditor?.document;
    const shown = document?.languageId === 'php' && isServed(document) ? document.uri : undefined;
    const loading = shown ? await this.server.request('loadstone/loading', { uri: shown.toString() }) : null;
    if (turn !== this.latest) return;
    this.view.description = shown && posix.basename(shown.path);
    if (JSON.stringify(loading) === JSON.stringify(this.loading)) return;
    this.loading = loading;
    this.changed.fire();
  }
}

function group(label: string, description: string, rows: Row[]): Row {
  const row = new Row(label, rows.length > 0 ? TreeItemCollapsibleState.Expanded : TreeItemCollapsibleState.None);
  // VS Code remembers by id whether a row is open, and takes an empty one for closed.
  row.id = `${label} ${row.collapsibleState}`;
  row.description = description;
  row.children = () => rows;
  return row;
}

function loadedRow(file: LoadedFile): Row {
  const { note, icon } = STATES[file.state];
  const row = fileRow(file, icon, note ? [file.by, note] : [file.by]);
  if (file.children.length > 0) row.collapsibleState = TreeItemCollapsibleState.Collapsed;
  row.children = () => file.children.map(loadedRow);
  if (file.site) {
    row.site = file.site;
    row.contextValue = 'hasSite';
    row.command ??= openCommand(file.site);
  }
  return row;
}

function fileRow({ path, uri }: NamedFile, icon: ThemeIcon, notes: readonly string[]): Row {
  const row = new Row(posix.basename(path));
  const folder = posix.dirname(path);
  row.description = (folder === '.' ? notes : [...notes, folder]).join(' · ');
  row.tooltip = [path, ...notes].join(' · ');
  row.iconPath = icon;
  if (uri) row.command = openCommand({ uri });
  return row;
}
