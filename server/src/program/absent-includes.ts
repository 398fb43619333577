import { basename } from '../host/paths.ts';
import { ALL_VERSIONS, builtin } from '../php/builtins/builtins.ts';
import type { FileFacts, IncludeSite, Reference } from '../php/facts.ts';
import { lowerCase, namesTried, shortName } from '../php/names.ts';
import { leaves } from '../php/notes/checks.ts';
import { programToRead } from '../php/packing.ts';
import { visitProgram } from '../php/visit-program.ts';
import { SETTINGS_FILE } from '../runtime/loading/settings-files.ts';
import { codeIn } from '../workspace/wording.ts';
import { includesIn, referencesIn, sharesFileTest } from './conditions.ts';
import { isEvaluatedByInclude } from './evaluated-names.ts';
import { isMisspelling, isOfAnotherMaker, lacksImport } from './slips.ts';
import type { Surveyed } from './surveyed.ts';

/** In characters, with the comments between. */
export const NEXT_STATEMENT = 2_000;
/** Its semicolon ends no statement of its own. */
const BLOCK_END = /\bend(?:if|for|foreach|while|switch)\s*;|\}\s*while\s*\([^;{]*;/gi;

/** Whether the name is to come from a file that the code includes and the workspace lacks, so that it is for installations which have that. */
export function isLeftToAbsentInclude(program: Surveyed, file: string, reference: Reference): boolean {
  const { workspace, survey } = program;
  const { start, within, kind, name } = reference;
  const isUndeclared = namesTried(reference).every((one) => workspace.declarationsOf(kind, one).length === 0);
  const isNamedAfterClass = (path: string): boolean => lowerCase(basename(path)).replace(/^class\.|\..*/g, '') === lowerCase(shortName(name))
    || path.endsWith(`/${name.replaceAll('_', '/')}.php`);
  return workspace.facts(file).includes.some((include, site) => {
    if (isUndeclared && kind === 'class' && isInBridge(program, file, site, reference)) return true;
    if (include.end > start) return false;
    const isBridge = (other: string): boolean => bridgesToHost(program, other);
    if (isUndeclared && include.within === 0 && (startsHost(program, file, site) || survey.graph.filesAt(file, site).some(isBridge))) return true;
    if (isUndeclared && include.within === within && isEvaluatedByInclude(program, file, site, reference)) return true;
    if (survey.graph.namesAnyFile(file, site)) return false;
    const { tried = [], patterns = [], possible = [] } = survey.graph.destinations(file, site) ?? {};
    if (kind === 'class' && [...tried, ...patterns, ...possible].some(isNamedAfterClass) && !isReported(program, file, site)) return true;
    if (include.within !== within) return false;
    const isKnownPath = [...tried].length > 0 && [...patterns, ...possible].length === 0;
    return (start < reachOf(program, file, include, site) && namesAbsentFile(program, include))
      || (isUndeclared && (isKnownPath || namesAbsentFile(program, include)) && sharesFileTest(workspace.facts(file), site, reference))
      || (isUndeclared && within !== 0 && isWhollyUnknown(program, file, site) && (isHook(reference) || isGenerated(program, file, include, reference))
        && goesOnTo(workspace.facts(file), site, reference));
  });
}

function namesAbsentFile({ survey }: Surveyed, { tail }: IncludeSite): boolean {
  return /\w\.\w+$/.test(tail) && survey.patterns.files(`*/${basename(tail)}`).length === 0;
}

/** One method of the class starts another application from a folder that is a setting, and the other methods use that one's classes. */
function isInBridge(program: Surveyed, file: string, site: number, { within, name }: Reference): boolean {
  const { workspace } = program;
  const { functions, includes } = workspace.facts(file);
  const [include, owner] = [includes[site], functions[within]?.owner];
  return include !== undefined && owner !== undefined && include.within !== within && functions[include.within]?.owner === owner
    && requiresFromSetting(program, file, site) && isOfAnotherMaker(workspace, file, name);
}

/** A function that an installation's own script may declare, which none of PHP's former ones is. */
function isHook({ kind, name, fallback = name }: Reference): boolean {
  return kind === 'function' && !builtin(kind, fallback, ALL_VERSIONS);
}

/** As in `require $cache->path(); new CompiledRoutes()`: the class is made in the next statement, and resembles none of the workspace's. */
function isGenerated({ workspace }: Surveyed, file: string, { keyword, end }: IncludeSite, reference: Reference): boolean {
  const { kind, name, use, start } = reference;
  return use === 'new' && keyword.startsWith('require') && start - end < NEXT_STATEMENT
    && /^[^;]*;[^;]*$/.test(codeIn(workspace, { file, start: end, end: start }).replace(BLOCK_END, ''))
    && !isMisspelling(workspace, file, kind, name) && !lacksImport(workspace, kind, name) && !builtin(kind, shortName(name), ALL_VERSIONS);
}

/** No branch around the include leaves before it comes to the reference. */
function goesOnTo(facts: FileFacts, site: number, reference: Reference): boolean {
  let goesOn = true;
  visitProgram(programToRead(facts, reference.within), (node) => {
    const branch = node.op === 'if' ? [node.then, node.otherwise].find((code) => includesIn(code).includes(site)) : undefined;
    if (branch && leaves(branch) && !referencesIn(facts, branch).includes(reference)) goesOn = false;
  });
  return goesOn;
}

function isWhollyUnknown({ survey }: Surveyed, file: string, site: number): boolean {
  const found = survey.graph.destinations(file, site);
  return found?.targets.size === 0 && found.tried.size === 0 && [...found.patterns, ...found.possible].every((pattern) => pattern === '*');
}

/** As `require $settings['blog'] . '/wp-load.php'`: another application's file, from a folder that is a setting. */
function startsHost(program: Surveyed, file: string, site: number): boolean {
  return program.workspace.facts(file).includes[site]?.within === 0 && requiresFromSetting(program, file, site);
}

function requiresFromSetting(program: Surveyed, file: string, site: number): boolean {
  const include = program.workspace.facts(file).includes[site];
  return include !== undefined && include.keyword.startsWith('require') && include.tail.includes('/') && !SETTINGS_FILE.test(include.tail)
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
