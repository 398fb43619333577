import { programOf } from '../../php/packing.ts';
import { visitProgram } from '../../php/visit-program.ts';
import type { Frame, Loading } from '../frame.ts';
import { LIMITS } from '../limits.ts';
import type { Run } from '../run.ts';
import { withinOf } from '../scopes/frames.ts';
import type { Delta } from '../state/store.ts';
import { addWildcard } from './wildcards.ts';

/** So many nested runs of one file, with no unknown condition between them, count as endless. */
const MOST_NESTED_RUNS = 25;
/** Fewer do where the loop goes through functions, and no more calls can be followed. */
const MOST_NESTED_CALLS = 8;

/** For a running file: the journal's mark when it was entered again, and what had changed since the time before. */
const rounds = new WeakMap<Frame, { mark: number; changes?: Delta }>();

/** A file may include itself, directly or not, for as long as something could end that. */
export function mayEnter(run: Run, file: string, { includedBy }: Loading): boolean {
  const { running, flow } = run;
  const first = running.findIndex((frame) => frame.file === file);
  const isTooDeep = running.length >= LIMITS.includeDepth;
  if (first < 0) {
    if (isTooDeep) addWildcard(run, '*');
    return !isTooDeep;
  }
  const runs = running.filter((frame) => frame.file === file);
  const nested = runs.length;
  const mayEnd = flow.forks > (running[first]?.forks ?? 0) || !flow.followsFrom(0) || running.slice(first).some(({ exit }) => exit?.arrivals.length);
  if (run.endless.has(file) || run.effort === 'spent' || (mayEnd && nested > 1)) return false;
  const isOutOfCalls = nested >= MOST_NESTED_CALLS && flow.callDepth >= LIMITS.callDepth - 1 && runsStraight(run.frame, file);
  if (nested < MOST_NESTED_RUNS && !isTooDeep && !isOutOfCalls && (mayEnd || !repeatsItself(run, runs))) return true;
  if (includedBy && !mayEnd) run.record({ kind: 'cycle', ...includedBy, target: file, byComposer: false, needs: run.store.get(run.state.needed) });
  for (const frame of running.slice(first)) run.endless.add(frame.file);
  return false;
}

/** Whether the code since the file's last run has no condition, which could end the loop in a round that is never walked. */
function runsStraight(innermost: Frame, file: string): boolean {
  let isStraight = true;
  for (let frame: Frame | undefined = innermost; frame; frame = frame.file === file && !frame.function ? undefined : frame.caller) {
    visitProgram(programOf(frame.facts, withinOf(frame)), ({ op }) => {
      isStraight &&= !['if', 'switch', 'loop', 'foreach', 'ternary', 'match', 'and', 'or', 'coalesce'].includes(op);
    });
  }
  return isStraight;
}

/** Whether the way from the file back to itself has twice written just the same, so that it will do so for ever. */
function repeatsItself({ store }: Run, runs: readonly Frame[]): boolean {
  const [previous, last] = [runs.at(-2), runs.at(-1)];
  const earlier = previous && rounds.get(previous);
  const changes = earlier && store.deltaSince(earlier.mark);
  if (last) rounds.set(last, { mark: store.mark(), changes });
  const before = earlier?.changes;
  if (!changes || changes.cells.length !== before?.cells.length) return false;
  return changes.cells.every(({ kind }, index) => {
    const [content, old] = [changes.contents[index], before.contents[index]];
    return before.cells[index]?.kind === kind && (content === old || (content !== undefined && old !== undefined && kind.same(content, old)));
  });
}
