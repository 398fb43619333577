import { dirname, isAbsolute } from '../host/paths.ts';
import { SETTINGS_FILE } from '../runtime/loading/settings-files.ts';
import type { Start } from '../runtime/runtime.ts';
import { usageOf } from '../runtime/scopes/usage.ts';
import type { Missing } from '../runtime/trace.ts';
import type { Location } from '../workspace/location.ts';
import type { Guards } from './guards.ts';
import { isInAbsentSubmodule } from './submodules.ts';
import type { Surveyed } from './surveyed.ts';
import { filesOf, type Route } from './traces.ts';

/** Why names may exist that nothing in the workspace declares. */
export interface Gap {
  /** Completes "It is unknown because …". */
  reason: string;
  location?: Location;
  /** Too little is missing for it to be likely to hold a name that is a slip of one that is here. */
  isNarrow?: boolean;
  /** What is missing is a library or an extra, which does not load the workspace's own files. */
  isLeaf?: boolean;
}

/** By file, and by the root of a project that is affected as a whole. */
export interface Gaps {
  files: Map<string, Gap>;
  projects: Map<string, Gap>;
}

interface Findings extends Gaps {
  /** By file, the gaps that affect all that loads along with it. */
  spreading: Map<string, Gap>;
  /** The runs that need a file from outside the workspace. */
  guests: Map<Start, Gap>;
}

const FEW_FILES = 3;
const CLASS_FILE = /\/[A-Z]\w*\.php$/;

/** How far the files reach that are included and cannot be read. */
export function gapsBehindIncludes(program: Surveyed, guards: Guards): Gaps {
  const { workspace, survey, happenings } = program;
  const gaps: Gaps = { files: new Map(), projects: new Map() };
  const spreading = new Map<string, Gap>();
  const guests = new Map<Start, Gap>();
  const unread = happenings.all('missing').filter(({ event }) => event.template === undefined && (event.cause !== 'optional' || event.isUnseen));
  for (const happening of unread) {
    // Only a foreign file makes guests of the runs that include it.
    const runs = happening.event.cause === 'foreign' ? happenings.inEveryRun([happening]) : [happening];
    for (const { event, route } of runs) weigh(program, guards, event, route, { ...gaps, spreading, guests });
  }
  for (const [start, gap] of guests) {
    if (!isSideline(program, start, spreading)) widen(gaps.projects, start.project.root, gap);
    else for (const file of survey.patterns.files(`${dirname(start.file)}/*`)) widen(gaps.files, file, gap);
  }
  for (const file of workspace.files()) {
    if (workspace.facts(file).skipped !== undefined && workspace.outline(file).declarations.length === 0) {
      spreading.set(file, { reason: `${workspace.relative(file)} was skipped`, location: { file, start: 0, end: 0 } });
    }
  }
  for (const walk of spreading.size > 0 ? survey.walks : []) {
    const loaded = filesOf(walk);
    const gap = [...spreading].flatMap(([file, one]) => (loaded.has(file) ? one : [])).reduce<Gap | undefined>((wider, one) => widerOf(one, wider), undefined);
    if (gap) for (const file of loaded) widen(gaps.files, file, gap);
  }
  return gaps;
}

function weigh(program: Surveyed, guards: Guards, event: Missing, { walk: { start } }: Route, into: Findings): void {
  const { workspace, survey } = program;
  const site = workspace.facts(event.file).includes[event.site];
  if (!site) return;
  const isOptional = event.cause === 'optional' || (event.cause === 'absent' && !event.certain) || guards.surelyCoverInclude(event);
  const isLocal = isOptional || site.within !== 0 || (event.cause !== 'absent' && SETTINGS_FILE.test(event.path));
  const gap: Gap = {
    reason: `the included file ${workspace.relative(event.written)} cannot be read`,
    location: { file: event.file, ...site.path },
    isNarrow: isOptional || event.cause !== 'foreign',
    isLeaf: isLeaf(program, event, site.within),
  };
  if (/vendor\/autoload\.php$/.test(event.path) && !workspace.isTest(event.file)) widen(into.projects, start.project.root, { ...gap, isNarrow: true });
  const isLibrary = event.cause === 'foreign' && isKnownLibrary(program, event);
  for (const file of isOptional || isLibrary ? [event.file] : survey.graph.leadingTo(event.file)) widen(into.files, file, gap);
  if (isLocal) return;
  if (isLibrary) {
    // The code that comes with the includer may know more of that library than its naming rule tells.
    const folder = dirname(event.file);
    for (const file of folder === workspace.projectOf(event.file).root ? [] : survey.patterns.files(`${folder}/*`)) widen(into.files, file, gap);
    return;
  }
  widen(into.spreading, event.file, gap);
  const mayBeFramework = event.cause === 'foreign' || (event.cause === 'installer' && isInAbsentSubmodule(workspace, event.path));
  if (mayBeFramework && !workspace.isTest(start.file) && (start.mode === 'closed' || start.file !== event.file)) {
    into.guests.set(start, widerOf(gap, into.guests.get(start)));
  }
}

/** An excerpt cannot tell, since the path may be a slip of a file that it leaves out. */
function isKnownLibrary({ workspace, frameworks }: Surveyed, { file, written }: Missing): boolean {
  return workspace.listsAll && frameworks.of(workspace.projectOf(file)).some((conventions) => conventions.suppliesLibraries && conventions.suppliesFile?.(written));
}

/** A script deep in a folder needs something from outside, in a project whose other scripts do not. */
function isSideline({ survey }: Surveyed, { file, project }: Start, spreading: ReadonlyMap<string, Gap>): boolean {
  const runs = survey.walks.filter(({ start }) => start.mode === 'closed' && start.project === project).map(filesOf);
  const whole = runs.filter((loaded) => loaded.size > FEW_FILES && ![...spreading.keys()].some((one) => loaded.has(one)));
  return dirname(dirname(file)).length > project.root.length && whole.length * 2 > runs.length;
}

/** A framework, which goes on to load the application, is included by a file's top level and under no condition. */
function isLeaf({ workspace }: Surveyed, { file, site, cause, written }: Missing, within: number): boolean {
  if (cause === 'absent') return false;
  if (within !== 0) return !isAbsolute(written) || workspace.contains(written);
  return CLASS_FILE.test(written) && usageOf(workspace.facts(file), 0).includes.some((include) => include.site === site && include.isConditional);
}

function widen(gaps: Map<string, Gap>, key: string, gap: Gap): void {
  gaps.set(key, widerOf(gap, gaps.get(key)));
}

/** One gap that excuses all that either does. */
export function widerOf(gap: Gap, other: Gap | undefined): Gap {
  if (!other || other === gap) return gap;
  const wider = other.isNarrow && !gap.isNarrow ? gap : other;
  return wider.isLeaf && !(gap.isLeaf && other.isLeaf) ? { ...wider, isLeaf: false } : wider;
}
