import { lazy } from '../../host/lazy.ts';
import { basename, dirname, isAbsolute } from '../../host/paths.ts';
import type { Expression } from '../../php/load-program.ts';
import { uncheckedInput } from '../evaluator/input.ts';
import { cloudScope } from '../evaluator/variables.ts';
import type { Goal, Run } from '../run.ts';
import type { Site } from '../trace.ts';
import { isVague, optionsOf, UNKNOWN, type Value } from '../values/value.ts';
import { exhaust, isExhausted } from '../work.ts';
import { type Resolutions, underRealRoot } from './doubtful-roots.ts';
import { includeForLoader } from './include-for-loader.ts';
import { includeFound, includeMissing, type Including } from './include-outcomes.ts';
import { withoutMixes } from './mixed-paths.ts';
import { innerPathOf, realOrMeant } from './real-paths.ts';
import { type Resolution, resolveInclude } from './resolve-include.ts';
import { mayBeFiltered, mayBeRuledOut } from './ruled-out-paths.ts';
import { makingOf } from './way-back.ts';
import { addWildcard, wildcardOf } from './wildcards.ts';
import { assumePath, evaluatePath, meantPath, spellingOf } from './written-path.ts';

const NAMELESS = ['.php', '.inc.php', '.class.php'];
const NO_PATTERNS: string[] = [];

/** Evaluates an include: each path that it may have is one branch. */
export function include(run: Run, expression: Extract<Expression, { op: 'include' }>): Value {
  const { file, facts, forks } = run.frame;
  const site = facts.includes[expression.site];
  if (!site) return UNKNOWN;
  const where: Site = { file, site: expression.site };
  const operand = meantPath(site, expression.path);
  const at = run.locate(site.path);
  const inner = innerPathOf(run, operand);
  const path = inner ? realOrMeant(run, evaluatePath(run, inner), at) : evaluatePath(run, operand);
  if (!run.flow.alive) return UNKNOWN;
  const input = uncheckedInput(run, path);
  if (input !== undefined && run.mode !== 'explore') run.record({ kind: 'unsafe', ...where, input });
  const spelling = spellingOf(run, site, inner ?? operand);
  const { known, patterns } = underRealRoot(run, spelling, resolveAll(run, where.site, path));
  const including: Including = { where, site, at, isCertain: true, operand };
  if (run.autoloading?.isCallbackRunning) {
    const value = includeForLoader(run, run.autoloading, including, known, patterns);
    if (value !== undefined) return value;
  }
  const only = known.length === 1 && patterns.length === 0 ? known[0] : undefined;
  const targets = only?.outcome === 'found' ? [only.file] : known.flatMap((resolution) => (resolution.outcome === 'found' ? [resolution.file] : []));
  const hasAbsolute = known.some(({ written }) => isAbsolute(written));
  run.record({ kind: 'resolved', file, site: where.site, targets, patterns, tried: only?.tried ?? known.flatMap(({ tried }) => tried), hasAbsolute });
  if (run.flow.callDepth > 0) run.machine.budget.repeats.notePaths(site, [...known.map(({ written }) => written), ...patterns]);
  if (run.mode === 'explore') return UNKNOWN;
  if (run.goal?.file === file) noteArrival(run, run.goal, where.site, targets);
  if (only?.outcome === 'found') return includeFound(run, including, only);
  // One of several paths may be one that a condition rules out, or a wrong guess at a value that is not known.
  const isInDoubt = (): boolean => mayBeFiltered(run, spelling) || (targets.length > 0 && (optionsOf(path).some(isVague) || mayBeRuledOut(run, where.site)));
  including.isCertain = patterns.length === 0 && (targets.length === 0 || run.flow.forks === forks) && (targets.length === known.length || !isInDoubt());
  const branches = known.flatMap((resolution): (() => Value)[] => {
    if (resolution.outcome === 'found') return [() => (assumePath(run, spelling, resolution, known), includeFound(run, including, resolution))];
    return resolution.outcome === 'missing' ? [() => includeMissing(run, including, resolution)] : [];
  });
  if (patterns.length > 0) branches.push(() => includeUnknown(run, patterns));
  const [first] = branches;
  return first && branches.length === 1 ? first() : run.flow.fork(branches);
}

function noteArrival({ flow, frame, store, state }: Run, goal: Goal, site: number, targets: readonly string[]): void {
  const { sites, arrivals } = goal;
  // A path that the end of the run has cut into is no answer.
  if (isExhausted() || !sites.includes(site)) return;
  arrivals.set(site, { targets: [...arrivals.get(site)?.targets ?? [], ...targets], isUnconditional: flow.forks === 0 && !frame.exit?.arrivals.length });
  const { keyword = '', valueUsed = false } = frame.facts.includes[site] ?? {};
  goal.goesOn ||= (valueUsed || !keyword.endsWith('_once')) && targets.some((target) => store.get(state.files.cell(target)) !== undefined);
  if (!goal.goesOn && sites.every((one) => arrivals.has(one))) exhaust();
}

function includeUnknown(run: Run, patterns: readonly string[]): Value {
  for (const pattern of patterns) addWildcard(run, pattern);
  cloudScope(run);
  run.loseTrack();
  return UNKNOWN;
}

function resolveAll(run: Run, site: number, path: Value): Resolutions {
  const options = optionsOf(path);
  // An empty name is what an unset variable or a failed `realpath` leaves; that is no path that anyone wrote.
  const isBlank = (text: string): boolean => text === '' || NAMELESS.includes(basename(text)) || (options.length > 1 && text.endsWith('/'));
  const known = options.filter((option): option is string => typeof option === 'string' && !isBlank(option)).map((option) => resolveInclude(run, option));
  if (options.length === 1 && known[0]?.outcome === 'found') return { known, patterns: NO_PATTERNS };
  const vague = options.filter(isVague).map(wildcardOf).filter((pattern) => !known.some((resolution) => explains(run, resolution, pattern)));
  const patterns = [...new Set([...vague, ...known.flatMap((resolution) => (resolution.outcome === 'pattern' ? [resolution.pattern] : []))])];
  const mayMiss = run.frame.facts.includes[site]?.silenced === true || run.autoloading?.isCallbackRunning === true;
  const likely = mayMiss ? known : withoutMixes(known, lazy(() => makingOf(run, site).spelt));
  const distinct = new Map<string, Resolution>();
  for (const resolution of likely) {
    const key = resolution.outcome === 'found' ? resolution.file : resolution.written;
    // Of two spellings for one file, the one that works stands.
    if (!distinct.has(key) || resolution.outcome !== 'found' || !resolution.fault) distinct.set(key, resolution);
  }
  return { known: [...distinct.values()], patterns: known.length === 0 && patterns.length === 0 ? ['*'] : patterns };
}

/** Where only the base folder is in doubt, and the known one fits, the unknown one adds nothing. */
function explains(run: Run, resolution: Resolution, pattern: string): boolean {
  const tail = /^\*([^*]+\.\w+)$/.exec(pattern)?.[1];
  if (tail === undefined || !resolution.written.endsWith(tail.replace(/^\//, ''))) return false;
  if (resolution.outcome !== 'missing') return true;
  return run.workspace.host.kind(dirname(resolution.path)) === 'folder' && run.machine.world.filesMatching(pattern).length === 0;
}
