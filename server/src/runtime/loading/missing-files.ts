import type { Entry } from '../../host/host.ts';
import { ancestors, basename, child, dirname, isWithin } from '../../host/paths.ts';
import { isInShutFolder } from '../../host/shut-folders.ts';
import { submodulesAbove } from '../../workspace/gitmodules.ts';
import type { Location } from '../../workspace/location.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Frame } from '../frame.ts';
import type { Run } from '../run.ts';
import { stringsOf } from '../values/elements.ts';

const TEMPLATE_WORD = /[-_.](dist|distrib|example|sample|default|template|tpl)\b|^(dist|example|sample|default)[-_.]|\.(in|new)$/i;

/** Programs write such files as they run. */
const GENERATED = /(^|\/)(cache|tmp|temp|var|generated|compiled|templates_c)\/|(^|\/)\.[^/.][^/]*$|\.(tmp|cache)$/;

const BY_LOADER = 'loader\0';

/** By a folder's listing, its entries that are named like templates. */
const templates = new WeakMap<readonly Entry[], Entry[]>();

/** The file that the installer copies to make this missing one: beside it, as `config.php.dist`, or in a folder such as `site.sample` for `site`. */
export function templateOf(workspace: Workspace, path: string): string | undefined {
  const { host } = workspace;
  const folder = host.kind(dirname(path)) === undefined ? sampleOf(workspace, dirname(path), 'folder') : undefined;
  const template = folder === undefined ? sampleOf(workspace, path, 'file') : child(folder, basename(path));
  return template !== undefined && host.kind(template) === 'file' ? host.realPath(template) : undefined;
}

export function isTemplateName(name: string): boolean {
  return TEMPLATE_WORD.test(name);
}

function sampleOf(workspace: Workspace, path: string, kind: Entry['kind']): string | undefined {
  const { host } = workspace;
  if (host.kind(dirname(path)) !== 'folder' || !workspace.isInSight(dirname(path))) return undefined;
  const entries = host.list(dirname(path));
  const inFolder = templates.get(entries) ?? entries.filter(({ name }) => isTemplateName(name));
  templates.set(entries, inFolder);
  const entry = inFolder.find((one) => one.kind === kind && one.name.replace(TEMPLATE_WORD, '') === basename(path));
  return entry && child(dirname(path), entry.name);
}

/** Where a path names a folder, it is meant for the places that have that folder. */
export function likeliestOf({ host }: Workspace, written: string, tried: readonly string[]): readonly string[] {
  const fitting = /\w\//.test(written) ? tried.filter((path) => host.kind(dirname(path)) === 'folder') : [];
  return fitting.length > 0 ? fitting : tried;
}

/** Whether a missing file is one that a checkout lacks, or does not show, and an installation has. */
export function isWrittenLater(workspace: Workspace, path: string): boolean {
  return workspace.isIgnoredByGit(path) || templateOf(workspace, path) !== undefined || GENERATED.test(workspace.relative(path))
    || isInAwaitedFolder(workspace, path) || isInShutFolder(workspace.host, path);
}

/** A git submodule that is not checked out, or a folder that the installer copies from one like `external-example`. */
function isInAwaitedFolder(workspace: Workspace, path: string): boolean {
  const { host } = workspace;
  const above = [...ancestors(dirname(path))].filter((folder) => workspace.contains(folder));
  const bare = above.findLast((folder) => host.list(folder).length === 0);
  if (bare === undefined) return false;
  const name = basename(bare);
  return submodulesAbove(workspace, path).some((folder) => isWithin(folder, path))
    || (workspace.contains(dirname(bare)) && host.list(dirname(bare)).some((other) => other.name !== name && other.name.replace(TEMPLATE_WORD, '') === name));
}

/** Notes a test of the path, behind which its include is optional. */
export function markTested(run: Run, path: string): void {
  // A folder that exists passes the test, so it can vouch only for the includes near the test.
  const key = run.workspace.host.kind(path) === 'folder' ? `${run.frame.file}\0${path}` : path;
  noteTest(run, key);
}

/** An autoloader tests a path for any name that it is given, which says nothing of the includes outside it. */
function noteTest({ autoloading, store, state }: Run, key: string): void {
  store.set(state.checked.cell(autoloading?.isCallbackRunning ? BY_LOADER + key : key), true);
}

function hasTest({ autoloading, store, state }: Run, key: string): boolean {
  return store.get(state.checked.cell(key)) === true || (autoloading?.isCallbackRunning === true && store.get(state.checked.cell(BY_LOADER + key)) === true);
}

/** Notes a test of a file outside the workspace. The server's include path may lead there, so an include of its bare name is optional too. */
export function markTestedOutside(run: Run, path: string): void {
  noteTest(run, `*/${basename(path)}`);
}

export function wasTestedOutside(run: Run, written: string): boolean {
  return !written.includes('/') && hasTest(run, `*/${written}`);
}

/** Notes that the run creates a file, or ends unless an installation has it. Its content is then unknown. */
export function markWritten(run: Run, path: string): void {
  run.store.set(run.state.checked.cell(`\0${path}`), true);
}

export function wasWritten(run: Run, paths: readonly string[]): boolean {
  return paths.some((path) => run.store.get(run.state.checked.cell(`\0${path}`)) === true);
}

export function wasTested(run: Run, paths: readonly string[]): boolean {
  return paths.some((path) => [...ancestors(path)].some((above) => hasTest(run, above) || hasTest(run, `${run.frame.file}\0${above}`)));
}

/** The outermost call that handed a part of this path down to the running function. */
export function supplierOf(run: Run, written: string): Location | undefined {
  const path = written.toLowerCase();
  const mentions = (text: string): boolean => {
    const word = /(\w+)\W*$/.exec(text.toLowerCase().replace(/\.(php|inc|phtml)$/, '').slice(-200))?.[1];
    return word !== undefined && path.slice(path.lastIndexOf('/', path.lastIndexOf('/') - 1) + 1).includes(word);
  };
  let supplier: Location | undefined;
  for (let frame: Frame | undefined = run.frame; frame?.args?.flatMap(stringsOf).some(mentions); frame = frame.caller) supplier = frame.at;
  return supplier;
}
