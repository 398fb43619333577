import type { Engine, Explanation, LoadNode, Location } from '../engine.ts';
import { basename } from '../host/paths.ts';
import { subjectOf, type Context } from './context.ts';
import { Locator } from './locator.ts';
import { OUTCOMES } from './outcomes.ts';
import type { Explained, LoadedFile, Loading, Requests, Status, Totals } from './protocol.ts';

type Handler<M extends keyof Requests> = (params: Requests[M]['params']) => Promise<Requests[M]['result']>;

/** Answers Loadstone's own requests, which feed the client's status item, view and commands. */
export function serveRequests(context: Context): void {
  const { editor } = context;

  function serve<M extends keyof Requests>(method: M, handler: Handler<M>): void {
    editor.connection.onRequest(method, editor.guard(method, handler));
  }

  async function about<R>(uri: string, answer: (context: Context, engine: Engine, file: string) => R): Promise<R | null> {
    const subject = subjectOf(context, uri);
    return subject ? answer(context, await subject.analysis.settled(), subject.document.path) : null;
  }

  serve('loadstone/status', ({ uri }) => about(uri, status));
  serve('loadstone/loading', ({ uri }) => about(uri, loading));
  serve('loadstone/explain', (params) => explain(context, params));
  serve('loadstone/check', () => check(context));
}

function status({ workspace }: Context, engine: Engine, file: string): Status {
  const { root, manifest, phpVersions, unknowns } = engine.status(file);
  const locator = new Locator(workspace);
  return {
    project: basename(root) || root,
    manifestUri: manifest && workspace.uriOf(manifest),
    phpVersions,
    unknowns: unknowns.map(({ message, location }) => ({ message, location: location && locator.location(location) })),
  };
}

function loading({ workspace }: Context, engine: Engine, file: string): Loading {
  const locator = new Locator(workspace);
  const translate = ({ file: path, by, state, site, children }: LoadNode): LoadedFile => ({
    path: workspace.labelOf(path),
    uri: state === 'loads' || state === 'may-load' ? workspace.uriOf(path) : undefined,
    by,
    state,
    site: site && locator.location(site),
    children: children.map(translate),
  });
  return {
    loads: engine.graph(file).children.map(translate),
    loadedBy: engine.loadedBy(file).filter((entry) => entry !== file)
      .map((entry) => ({ path: workspace.labelOf(entry), uri: workspace.uriOf(entry) })),
    isEntryPoint: engine.entryPoints().includes(file),
  };
}

async function explain(context: Context, { uri, subject }: Requests['loadstone/explain']['params']): Promise<Explained | null> {
  const { workspace } = context;
  workspace.catchUp();
  const document = uri === undefined ? undefined : subjectOf(context, uri)?.document;
  const engine = await (document ? workspace.analysisOf(document.path) : workspace.analyses()[0])?.settled();
  if (!engine) return null;
  if (typeof subject === 'string') return explained(context, engine.explain(subject, document?.path));
  const description = document && engine.describe(document.path, document.offsetAt(subject));
  return description?.about === 'name' ? explained(context, description.explanation) : null;
}

function explained({ workspace }: Context, explanation: Explanation): Explained {
  const { name, answer, reason, declaration, source, package: installed, tried, others } = explanation;
  const locator = new Locator(workspace);
  const place = (role: Explained['places'][number]['role'], path: string, note: string, at?: Location): Explained['places'][number] =>
    ({ role, path: workspace.labelOf(path), note, location: at && locator.location(at) });
  const origin = installed ? `${installed.name} ${installed.version}` : '';
  const places = [
    ...(declaration ? [place('declaration', declaration.file, origin, declaration)] : []),
    ...(source ? [place('source', source.file, '', source)] : []),
    ...tried.map((attempt) => place('tried', attempt.path, `${OUTCOMES[attempt.outcome]} (${attempt.loader})`, attempt.source)),
    ...others.map((other) => place('other', other.file, '', other)),
  ];
  return { name, answer, reason, places };
}

async function check({ workspace, checker, activity, publisher }: Context): Promise<Totals> {
  workspace.noteChanged(workspace.analyses().flatMap(({ roots }) => roots));
  checker.schedule(0);
  await activity.idle();
  const files = (await workspace.main?.settled())?.files().length ?? workspace.documents().length;
  return { files, errors: publisher.count('error'), warnings: publisher.count('warning') };
}
