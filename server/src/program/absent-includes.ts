import { basename } from '../host/paths.ts';
import type { IncludeSite, Reference } from '../php/facts.ts';
import { lowerCase, namesTried, shortName } from '../php/names.ts';
import { SETTINGS_FILE } from './gaps.ts';
import type { Surveyed } from './surveyed.ts';

/** Whether the name is to come from a file that the code includes and the workspace lacks, so that it is for installations which have that. */
export function isLeftToAbsentInclude(program: Surveyed, file: string, reference: Reference): boolean {
  const { workspace, survey } = program;
  const { start, within, kind, name } = reference;
  const isUndeclared = namesTried(reference).every((one) => workspace.declarationsOf(kind, one).length === 0);
  const isNamedAfterClass = (path: string): boolean => lowerCase(basename(path)).replace(/^class\.|\..*/g, '') === lowerCase(shortName(name));
  return workspace.facts(file).includes.some((include, site) => {
    if (include.end > start) return false;
    const isBridge = (other: string): boolean => bridgesToHost(program, other);
    if (isUndeclared && include.within === 0 && (startsHost(program, file, site) || survey.graph.filesAt(file, site).some(isBridge))) return true;
    if (survey.graph.namesAnyFile(file, site)) return false;
    const { tried = [], patterns = [], possible = [] } = survey.graph.destinations(file, site) ?? {};
    if (kind === 'class' && [...tried, ...patterns, ...possible].some(isNamedAfterClass) && !isReported(program, file, site)) return true;
    return include.within === within && start < reachOf(program, file, include, site) && namesAbsentFile(program, include);
  });
}

function namesAbsentFile({ survey }: Surveyed, { tail }: IncludeSite): boolean {
  return /\w\.\w+$/.test(tail) && survey.patterns.files(`*/${basename(tail)}`).length === 0;
}

/** As `require $settings['blog'] . '/wp-load.php'`: another application's file, from a folder that is a setting. */
function startsHost(program: Surveyed, file: string, site: number): boolean {
  const include = program.workspace.facts(file).includes[site];
  return include?.within === 0 && include.keyword.startsWith('require') && include.tail.includes('/') && !SETTINGS_FILE.test(include.tail)
    && isPartlyKnown(program, file, site) && namesAbsentFile(program, include);
}

function bridgesToHost(program: Surveyed, file: string): boolean {
  return program.workspace.isOwn(file) && program.workspace.facts(file).includes.some((_, site) => startsHost(program, file, site));
}

function isPartlyKnown({ survey }: Surveyed, file: string, site: number): boolean {
  const found = survey.graph.destinations(file, site);
  return found?.targets.size === 0 && found.patterns.size + found.possible.size > 0;
}

/** To the end of its branch, or of its function if the folder is a setting. */
function reachOf(program: Surveyed, file: string, { branchEnd, within }: IncludeSite, site: number): number {
  return branchEnd ?? (within !== 0 && isPartlyKnown(program, file, site) ? Infinity : 0);
}

function isReported({ happenings }: Surveyed, file: string, site: number): boolean {
  return happenings.in(file, 'missing').some(({ event }) => event.site === site && event.cause === 'absent');
}
