import { basename } from '../host/paths.ts';
import type { IncludeSite, Reference } from '../php/facts.ts';
import { lowerCase, shortName } from '../php/names.ts';
import type { Surveyed } from './surveyed.ts';

/** Whether the name is to come from a file that the code includes and the workspace lacks, so that it is for installations which have that. */
export function isLeftToAbsentInclude(program: Surveyed, file: string, reference: Reference): boolean {
  const { workspace, survey } = program;
  const { start, within, kind, name } = reference;
  const isNamedAfterClass = (path: string): boolean => lowerCase(basename(path)).replace(/^class\.|\..*/g, '') === lowerCase(shortName(name));
  return workspace.facts(file).includes.some((include, site) => {
    if (include.end > start || survey.graph.filesAt(file, site).length > 0) return false;
    const { tried = [], patterns = [], possible = [] } = survey.graph.destinations(file, site) ?? {};
    if (kind === 'class' && [...tried, ...patterns, ...possible].some(isNamedAfterClass) && !isReported(program, file, site)) return true;
    return include.within === within && start < reachOf(program, file, include, site)
      && /\w\.\w+$/.test(include.tail) && survey.patterns.files(`*/${basename(include.tail)}`).length === 0;
  });
}

/** To the end of its branch, or of its function if the folder is a setting. */
function reachOf({ survey }: Surveyed, file: string, { branchEnd, within }: IncludeSite, site: number): number {
  const found = survey.graph.destinations(file, site);
  return branchEnd ?? (within !== 0 && found !== undefined && found.patterns.size + found.possible.size > 0 ? Infinity : 0);
}

function isReported({ happenings }: Surveyed, file: string, site: number): boolean {
  return happenings.in(file, 'missing').some(({ event }) => event.site === site && event.cause === 'absent');
}
