import { append } from '../host/lists.ts';
import { dirname } from '../host/paths.ts';
import { namesTried } from '../php/names.ts';
import type { Walk } from '../runtime/runtime.ts';
import type { Declared, Workspace } from '../workspace/workspace.ts';
import type { IncludeGraph } from './include-graph.ts';
import { ownEventsOf } from './traces.ts';

/** `doubtful`: all that speaks against the script is that a package, or a path of which nothing is known, could reach any file. */
export type Role = 'entry' | 'doubtful' | 'fragment';

const MANY = 5;

/**
 * The doubtful scripts that are an application's pages: many in one folder start by including the same file, and nearly all of them get by
 * with what they load themselves. Fragments would lean on their includer.
 */
export function pagesAmong(workspace: Workspace, graph: IncludeGraph, roles: ReadonlyMap<Walk, Role>): Set<Walk> {
  const alike = new Map<string, Walk[]>();
  for (const [walk, role] of roles) {
    const bootstrap = role === 'fragment' ? undefined : bootstrapOf(walk);
    if (bootstrap !== undefined) append(alike, `${dirname(walk.start.file)}\0${bootstrap}`, walk);
  }
  const arePages = (walks: readonly Walk[]): boolean => walks.length >= MANY && walks.some((walk) => roles.get(walk) === 'doubtful')
    && walks.filter((walk) => leansOnIncluder(workspace, walk)).length * MANY <= walks.length;
  const entryPoints = new Set([...roles].flatMap(([walk, role]) => (role === 'entry' ? walk.start.file : [])));
  return new Set([...alike.values()].filter(arePages).flat().filter((walk) => !needsItsIncluder(workspace, graph, walk, entryPoints)));
}

/** The first file that the script surely includes, if that goes on to include others. */
function bootstrapOf(walk: Walk): string | undefined {
  const first = ownEventsOf(walk).find((event) => event.kind === 'loaded');
  return first?.sure && first.trace.events.some(({ kind }) => kind === 'loaded') ? first.trace.file : undefined;
}

/** Its own code misses a variable, or one of the workspace's names, with nothing unknown on the way that could bring it. */
function leansOnIncluder(workspace: Workspace, walk: Walk): boolean {
  return ownEventsOf(walk).some((event) => event.kind === 'unset' && event.within === 0 && event.doubt === undefined) || missedBy(workspace, walk).length > 0;
}

/** It misses a name that the very file declares whose dynamic include could reach it. No unseen file on the way is another entry point. */
function needsItsIncluder(workspace: Workspace, graph: IncludeGraph, walk: Walk, entryPoints: ReadonlySet<string>): boolean {
  return missedBy(workspace, walk, (file) => !entryPoints.has(file))
    .some(({ file }) => graph.possibleIncluders(walk.start.file, 'broad').some((site) => site.file === file));
}

function missedBy(workspace: Workspace, walk: Walk, mayRunUnseen: (file: string) => boolean = () => true): Declared[] {
  return ownEventsOf(walk).flatMap((event) => {
    if (event.kind !== 'absent') return [];
    const reference = workspace.facts(event.file).references[event.reference];
    const declared = reference ? namesTried(reference).flatMap((name) => workspace.declarationsOf(reference.kind, name)) : [];
    return event.wildcards.length > 0 && declared.some(({ file }) => mayRunUnseen(file)) ? [] : declared;
  });
}
