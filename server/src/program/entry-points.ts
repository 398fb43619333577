import { basename, dirname, join } from '../host/paths.ts';
import type { Span } from '../php/facts.ts';
import type { Walk } from '../runtime/runtime.ts';
import { accessesOf, usageOf } from '../runtime/scopes/usage.ts';
import type { Site } from '../runtime/trace.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { IncludeGraph } from './include-graph.ts';
import { pagesAmong, type Role } from './pages.ts';
import { isDeclaredEntryPoint, LIBRARY_FOLDER } from './scripts.ts';
import type { Surroundings } from './surroundings.ts';
import { filesOf, ownEventsOf } from './traces.ts';

/** So many folders with a file of one name show a convention. */
const SERIES = 4;

/** The walks that stand, now that all includes are known: the open ones, and those of the scripts that are entry points. When in doubt a script is none. */
export function standingWalks(surroundings: Surroundings, graph: IncludeGraph, walks: readonly Walk[], isAutoloaded: (file: string) => boolean): Walk[] {
  const roles = new Map(walks.filter(({ start }) => start.mode === 'closed').map((walk) => [walk, roleOf(surroundings, graph, walk, isAutoloaded)]));
  const pages = pagesAmong(surroundings.workspace, graph, roles);
  return walks.filter((walk) => (roles.get(walk) ?? 'entry') === 'entry' || pages.has(walk));
}

function roleOf(surroundings: Surroundings, graph: IncludeGraph, walk: Walk, isAutoloaded: (file: string) => boolean): Role {
  const { workspace, composers } = surroundings;
  const { file } = walk.start;
  if (isDeclaredEntryPoint(surroundings, file)) return 'entry';
  if (graph.preloaded.has(file) || isAutoloaded(file) || graph.includers(file).some((site) => site.file !== file)) return 'fragment';
  if (lacksParent(workspace, walk)) return 'fragment';
  const loaded = filesOf(walk);
  const [narrow, broad] = [graph.possibleIncluders(file, 'narrow'), graph.possibleIncluders(file, 'broad')];
  if (narrow.length + broad.length > 0) {
    if (expectsContext(surroundings, walk, narrow.some((site) => !loaded.has(site.file)))) return 'fragment';
    if (readsPickersVariable(workspace, walk, broad) || isUnpreparedHook(workspace, walk)) return 'fragment';
    // A script that loads a dynamic include is the application around it, not one of the files that it picks from.
    const isAround = [...narrow, ...broad].some((site) => loaded.has(site.file))
      || (narrow.length === 0 && loaded.size > 1 && graph.leadsToBroadIncluder(file));
    if (!isAround) return narrow.length > 0 || workspace.isTest(file) ? 'fragment' : 'doubtful';
  }
  const projects = composers.loading(file);
  if (projects.some(({ autoloadFile }) => loaded.has(autoloadFile))) return 'entry';
  // A package or a test runner can reach any file that does not set itself up.
  if (workspace.isTest(file)) return 'fragment';
  if (projects.some((project) => project.packageOf(file))) return 'doubtful';
  const hasPackages = projects.some((project) => project.packages().length > 0 || project.missingPackages().length > 0);
  return !hasPackages || (basename(file) === 'index.php' && loaded.size > 1) ? 'entry' : 'doubtful';
}

/** Before it includes anything, it uses a name from a file that it never loads, or a variable that the include which aims at it could supply. */
function expectsContext({ workspace }: Surroundings, walk: Walk, isAimedAt: boolean): boolean {
  const first = walk.trace.events.findLast((event) => event.kind === 'loaded')?.trace.events
    .find(({ kind }) => kind === 'absent' || kind === 'loaded' || (kind === 'unset' && isAimedAt));
  if (first?.kind === 'unset') return true;
  const reference = first?.kind === 'absent' ? workspace.facts(first.file).references[first.reference] : undefined;
  const declared = reference ? workspace.declarationsOf(reference.kind, reference.fallback ?? reference.name) : [];
  return declared.length > 0 && !declared.some(({ file }) => filesOf(walk).has(file));
}

/** A library's file whose class extends one that its users are to include first. */
function lacksParent(workspace: Workspace, walk: Walk): boolean {
  const { file } = walk.start;
  const { references } = workspace.facts(file);
  return LIBRARY_FOLDER.test(workspace.relative(file))
    && ownEventsOf(walk).some((event) => event.kind === 'absent' && event.file === file && references[event.reference]?.use === 'extends');
}

/** Several folders side by side have a file of its name, and it starts by using a name that it has not loaded. */
function isUnpreparedHook(workspace: Workspace, walk: Walk): boolean {
  const { host } = workspace;
  const [name, above] = [basename(walk.start.file), dirname(dirname(walk.start.file))];
  return name !== 'index.php' && workspace.contains(above) && ownEventsOf(walk).find(({ kind }) => kind === 'absent' || kind === 'loaded')?.kind === 'absent'
    && host.list(above).filter((entry) => host.kind(join(above, entry.name, name)) === 'file').length >= SERIES;
}

/** It reads a variable that it has not set, and from which one of the dynamic includes makes its path. */
function readsPickersVariable(workspace: Workspace, walk: Walk, sites: readonly Site[]): boolean {
  const unset = ownEventsOf(walk).flatMap((event) => (event.kind === 'unset' && event.within === 0 ? event.name : []));
  return unset.length > 0 && sites.some(({ file, site }) => {
    const facts = workspace.facts(file);
    const { within = 0, path, assignment } = facts.includes[site] ?? {};
    const isInPath = ({ start }: Span): boolean => [path, assignment?.value].some((span) => span && span.start <= start && start < span.end);
    return unset.some((name) => accessesOf(usageOf(facts, within), name).some(isInPath));
  });
}
