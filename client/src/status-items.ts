import { commands, Disposable, languages, LanguageStatusSeverity, window, type LanguageStatusItem } from 'vscode';
import { withoutLinks, type Status } from '../../server/src/lsp/protocol.ts';
import { count, withoutIcons } from './labels.ts';
import { pickPlace } from './places.ts';
import { isServed, SERVED_DOCUMENTS, type Server } from './server.ts';

const SHOW_UNKNOWNS = 'loadstone.showUnknowns';
const LONGEST_DETAIL = 36;

/** Behind the `{}` of the status bar: what the server is doing, the file's project, and what is unknown there. */
export class StatusItems implements Disposable {
  private readonly main = languages.createLanguageStatusItem('loadstone.project', SERVED_DOCUMENTS);
  private readonly unknown = languages.createLanguageStatusItem('loadstone.unknown', []);
  private readonly subscriptions: Disposable;
  private unknowns: Status['unknowns'] = [];
  private latest = 0;

  constructor(private readonly server: Server) {
    this.main.name = 'Loadstone';
    this.unknown.name = 'Loadstone: unknowns';
    this.unknown.command = { title: 'Show', command: SHOW_UNKNOWNS };
    this.subscriptions = Disposable.from(
      this.main,
      this.unknown,
      server.onDidChangeActivity(() => this.refresh()),
      window.onDidChangeActiveTextEditor(() => this.refresh()),
      commands.registerCommand(SHOW_UNKNOWNS, () => pickPlace('What Loadstone cannot know here, and so keeps silent about',
        this.unknowns.map(({ message, location }) => ({ label: withoutIcons(message), location })))),
    );
    void this.refresh();
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private async refresh(): Promise<void> {
    const { main, server } = this;
    const { activity } = server;
    // A check follows every key stroke, and would make the item flicker.
    if (activity === 'checking') return;
    const turn = ++this.latest;
    main.busy = activity === 'starting' || activity === 'indexing';
    main.severity = activity === 'stopped' ? LanguageStatusSeverity.Error : LanguageStatusSeverity.Information;
    main.command = activity === 'stopped'
      ? { title: 'Restart', command: 'loadstone.restart' }
      : { title: 'Show Log', command: 'loadstone.showLog' };
    const document = window.activeTextEditor?.document;
    const canAsk = activity === 'idle' && document && isServed(document);
    const status = canAsk ? await server.request('loadstone/status', { uri: document.uri.toString() }) : null;
    if (turn !== this.latest) return;
    const kind = status?.manifestUri ? 'Composer' : 'no composer.json';
    if (status) describe(main, `Loadstone: ${status.project}`, `${kind}, PHP ${status.phpVersions}`);
    else describe(main, activity === 'idle' ? 'Loadstone' : `Loadstone: ${activity}`, '');
    this.unknowns = status?.unknowns ?? [];
    const [first] = this.unknowns;
    this.unknown.selector = first ? SERVED_DOCUMENTS : [];
    if (first) describe(this.unknown, `Loadstone: ${count(this.unknowns.length, 'unknown')}`, shorten(first.message));
  }
}

/** The item is one line, and a long detail pushes its command out of sight. */
function shorten(text: string): string {
  return text.length > LONGEST_DETAIL ? `${text.slice(0, LONGEST_DETAIL).replace(/\s+\S*$/, '')} …` : text;
}

function describe(item: LanguageStatusItem, text: string, detail: string): void {
  item.text = withoutLinks(withoutIcons(text));
  item.detail = withoutLinks(withoutIcons(detail));
}
