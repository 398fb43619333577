import { basename, dirname, join } from '../../host/paths.ts';
import { isCallOf } from '../../php/name-scope.ts';
import type { Happening } from '../../program/happenings.ts';
import type { Program } from '../../program/program.ts';
import { isBarePath } from '../../runtime/loading/include-path.ts';
import type { Missing, Site } from '../../runtime/trace.ts';
import { locate } from '../../workspace/location.ts';
import { codeAfter } from '../../workspace/wording.ts';
import { isForLackOfOwnClass, isTestedByPicker } from './alternatives.ts';
import { includeAt } from './evidence.ts';
import { isCaughtByAnother } from './fallbacks.ts';
import { followsItsLibrary, isLeftToProduct, isLeftToSite } from './guests.ts';

/** Whether a missing file is the code's own fault, and none that a check, a fallback or a host accounts for. */
export function isFault(program: Program, { event, route }: Happening<'missing'>): boolean {
  const { workspace } = program;
  const { path, written, tried, cause, supplier } = event;
  if (!event.certain || cause === 'optional' || cause === 'foreign' || program.guards.coverInclude(event)) return false;
  const file = supplier?.file ?? event.file;
  // Code that is run on its own lacks its context; an entry point that finds the file knows better.
  if (isFoundElsewhere(program, event) && route.walk.start.mode !== 'closed') return false;
  const isBare = isBarePath(written);
  // Packages that are not installed, and hosts, bring folders for the include path.
  if (isBare && written.includes('/') && workspace.host.kind(dirname(path)) === undefined && isHosted(program, file, written)) return false;
  // A stub hands over to its namesake in a shared installation, which lies on the server's include path.
  if (isBare && written.includes('/') && basename(written) === basename(file) && !tried.some((one) => workspace.host.kind(dirname(one)))) return false;
  if (isBare && (isLeftToProduct(program, event) || followsItsLibrary(program, event))) return false;
  if (isLeftToSite(program, event) || isCaughtByAnother(program, event) || isTestedByPicker(program, event)) return false;
  if (route.walk.start.mode !== 'closed' && isForLackOfOwnClass(program, event)) return false;
  if (includeAt(program, event).within !== 0 && route.walk.start.mode !== 'closed' && leadsNextDoor(program, event)) return false;
  return !startsAtHost(program, event);
}

/** A host that only shows in its names explains a test's harness, and a path that leads from the host's root back to one of the project's files. */
function isHosted({ workspace, hosting, names: { excuses } }: Program, file: string, written: string): boolean {
  const steps = written.split('/');
  const leadsBack = (): boolean => [1, 2].some((depth) => workspace.host.kind(join(workspace.projectOf(file).root, steps.slice(depth).join('/'))) === 'file');
  if (hosting.hostOf(file) || (workspace.isTest(file) && excuses.host.of(file))) return true;
  return leadsBack() && (excuses.host.of(file) ?? excuses.library.gapFor(file)) !== undefined;
}

export function isFoundElsewhere(program: Program, { file, site, written, supplier }: Missing): boolean {
  return !supplier && program.includeTargets(file, site).some((target) => target.endsWith(written.slice(written.lastIndexOf('/') + 1)));
}

/** The path starts with a constant that a host defines, as files that guard on it show, and the workspace's fallback leads to no folder. */
function startsAtHost(program: Program, event: Missing): boolean {
  const { workspace, survey } = program;
  const name = event.tried.some((path) => workspace.host.kind(dirname(path)) !== undefined) ? undefined : constantAtStart(program, event);
  if (name === undefined) return false;
  const definitions = workspace.declarationsOf('constant', name);
  const isFallback = definitions.length > 0
    && definitions.every(({ declaration: { conditional, value } }) => conditional && value?.op === 'literal' && String(value.value).startsWith('..'));
  const around = isFallback ? survey.patterns.files(`${dirname(event.file)}/*`) : [];
  const findsFile = (file: string): boolean =>
    workspace.facts(file).includes.some((_, site) => constantAtStart(program, { file, site }) === name && program.includeTargets(file, site).length > 0);
  return around.some((other) => workspace.facts(other).signs.accessGuard === name) && !around.some(findsFile);
}

function constantAtStart(program: Program, site: Site): string | undefined {
  const { path, assignment } = includeAt(program, site);
  const { start } = assignment?.value ?? path;
  const [first, second] = program.workspace.facts(site.file).references.filter((reference) => reference.start >= start);
  const isInCall = first?.start === start && isCallOf(first, 'realpath') && /^\s*\(\s*[\w\\]/.test(codeAfter(program.workspace, locate(site.file, first)));
  const constant = isInCall ? second : first?.start === start ? first : undefined;
  return constant?.kind === 'constant' ? constant.fallback ?? constant.name : undefined;
}

/** From the project's own folder the path leads to another application beside it, and the workspace has no such folder. */
function leadsNextDoor({ workspace }: Program, { file, written, tried }: Missing): boolean {
  const first = /^\.\.\/[^./][^/]*(?=\/)/.exec(written)?.[0];
  const folders = first === undefined ? [] : tried.map((path) => path.slice(0, first.length - written.length));
  return first !== undefined && !workspace.contains(dirname(workspace.projectOf(file).root))
    && !folders.some((folder) => workspace.contains(folder) && workspace.host.kind(folder) === 'folder');
}
