import { dirname } from '../host/paths.ts';
import { namesTried } from '../php/names.ts';
import type { Walk } from '../runtime/runtime.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { append } from './include-graph.ts';

/** `doubtful`: all that speaks against the script is that a package, or a path of which nothing is known, could reach any file. */
export type Role = 'entry' | 'doubtful' | 'fragment';

const MANY = 5;

/**
 * The doubtful scripts that are an application's pages: many in one folder start by including the same file, and nearly all of them get by
 * with what they load themselves. Fragments would lean on their includer.
 */
export function pagesAmong(workspace: Workspace, roles: ReadonlyMap<Walk, Role>): Set<Walk> {
  const alike = new Map<string, Walk[]>();
  for (const [walk, role] of roles) {
    const bootstrap = role === 'fragment' ? undefined : bootstrapOf(walk);
    if (bootstrap !== undefined) append(alike, `${dirname(walk.start.file)}\0${bootstrap}`, walk);
  }
  const arePages = (walks: readonly Walk[]): boolean => walks.length >= MANY && walks.some((walk) => roles.get(walk) === 'doubtful')
    && walks.filter((walk) => leansOnIncluder(workspace, walk)).length * MANY <= walks.length;
  return new Set([...alike.values()].filter(arePages).flat());
}

function eventsOf({ trace, start }: Walk): Walk['trace']['events'] {
  return trace.events.flatMap((event) => (event.kind === 'loaded' && event.trace.file === start.file ? event.trace.events : []));
}

/** The first file that the script surely includes, if that goes on to include others. */
function bootstrapOf(walk: Walk): string | undefined {
  const first = eventsOf(walk).find((event) => event.kind === 'loaded');
  return first?.sure && first.trace.events.some(({ kind }) => kind === 'loaded') ? first.trace.file : undefined;
}

/** Its own code misses a variable, or one of the workspace's names, with nothing unknown on the way that could bring it. */
function leansOnIncluder(workspace: Workspace, walk: Walk): boolean {
  return eventsOf(walk).some((event) => {
    if (event.kind === 'unset') return event.within === 0 && event.doubt === undefined;
    const reference = event.kind === 'absent' && event.wildcards.length === 0 ? workspace.facts(event.file).references[event.reference] : undefined;
    return reference !== undefined && namesTried(reference).some((name) => workspace.declarationsOf(reference.kind, name).length > 0);
  });
}
