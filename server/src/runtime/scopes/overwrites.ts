import { bisect } from '../../php/bisect.ts';
import { locate, type Location } from '../../workspace/location.ts';
import type { Run } from '../run.ts';
import { rewritten } from '../state/scope.ts';
import type { Cell } from '../state/store.ts';
import type { Event } from '../trace.ts';
import { truthOf } from '../values/conversions.ts';
import { isScalar, type Slot, type Value } from '../values/value.ts';
import { charge } from '../work.ts';
import { withinOf } from './frames.ts';
import { accessesOf, scratchOf, usageOf } from './usage.ts';

interface Watched {
  name: string;
  cell: Cell<Slot>;
  before: Slot;
}

/**
 * Runs an include, and marks each of the includer's variables that it used as scratch. The includer does the comparing, so that
 * the included file's recording does not depend on what it overwrites.
 */
export function watchInclude(run: Run, site: number, include: () => Value): Value {
  if (run.mode === 'explore') return include();
  const { frame, trace: { events }, store } = run;
  const watched = variablesAtStake(run);
  const firstEvent = events.length;
  const value = include();
  for (const variable of run.flow.alive ? watched : []) {
    const { cell, before } = variable;
    const after = cell.value ?? undefined;
    if (after?.origins === before.origins && !run.isBlind) continue;
    const found = findOverwrite(run, variable, after, events.slice(firstEvent));
    if (!found) continue;
    const overwrite = { ...found, include: { file: frame.file, site }, scope: frame.scope, clouded: store.get(frame.scope.clouded) };
    store.set(cell, Object.assign(rewritten(after, after?.value ?? null, after?.sure ?? false, after?.time ?? store.clock), { overwrite }));
  }
  return value;
}

/** Looks at the cells and not through the store, since no value depends on it. */
function variablesAtStake({ frame }: Run): Watched[] {
  const { variables, loopVariables } = usageOf(frame.facts, withinOf(frame));
  const watched: Watched[] = [];
  charge(variables.size);
  for (const name of variables.keys()) {
    const own = frame.scope.variables.cells.get(name);
    const cell = own?.value?.alias ?? own;
    const before = cell?.value;
    if (!cell || !before?.origins) continue;
    const isPlaceholder = truthOf(before.value) === false && !loopVariables.has(name);
    if (!isPlaceholder) watched.push({ name, cell, before });
  }
  return watched;
}

function findOverwrite(
  run: Run, { name, before }: Watched, after: Slot | undefined, events: readonly Event[],
): { set: Location; by: Location; through: Location[] } | undefined {
  const { workspace } = run;
  if (after && !run.isBlind && isScalar(after.value) && after.value === before.value) return undefined;
  const isLeftOver = ({ file }: Location): boolean => file !== run.frame.file && scratchOf(workspace.facts(file), name) !== undefined
    && !run.running.some((frame) => frame.file === file);
  const set = before.origins?.find((origin) => !isLeftOver(origin));
  if (!set) return undefined;
  // A shared recording has the place where the first entry point had set the same value.
  const isFromBefore = (origin: Location): boolean => origin === set || !pathTo(run, events, (file) => file === origin.file);
  const overwrites = (file: string): boolean => {
    if (file === set.file) return false;
    const hasWritten = after?.origins?.some((origin) => origin.file === file);
    if (after && !hasWritten && !run.isBlind) return false;
    const facts = workspace.facts(file);
    const usage = usageOf(facts, 0);
    const scratch = scratchOf(facts, name);
    if (!scratch) return false;
    // An unknown condition around an assignment may be one that this includer never meets.
    const isLikely = !scratch.isConditional || usage.loopVariables.has(name);
    if (hasWritten) return isLikely || !after?.origins?.some(isFromBefore);
    // The file has unset its scratch, or has run in an earlier walk and is passed over in this one.
    return after ? isLikely : accessesOf(usage, name).some(({ kind }) => kind === 'unset');
  };
  const path = pathTo(run, events, overwrites);
  const scratch = path && scratchOf(workspace.facts(path.file), name);
  return path && scratch && { set, by: locate(path.file, scratch), through: path.through };
}

/** The includes that lead, within one scope, to the first file that fits. */
function pathTo(run: Run, events: readonly Event[], fits: (file: string) => boolean, from?: string): { file: string; through: Location[] } | undefined {
  for (const event of events) {
    if (event.kind !== 'loaded' || event.at?.file !== (from ?? run.frame.file) || !/^(include|require)/.test(event.by)) continue;
    const { at, trace } = event;
    const { includes } = run.workspace.facts(at.file);
    const site = includes[bisect(includes.length, (index) => (includes[index]?.start ?? 0) >= at.start) - 1];
    if (site?.path.start !== at.start || site.within !== (from === undefined ? withinOf(run.frame) : 0)) continue;
    const rest = fits(trace.file) ? { file: trace.file, through: [] } : pathTo(run, trace.events, fits, trace.file);
    if (rest) return { file: rest.file, through: [at, ...rest.through] };
  }
  return undefined;
}
