import { dirname } from '../../host/paths.ts';
import { abandon } from '../evaluator/abandon.ts';
import type { Loading } from '../frame.ts';
import type { Run } from '../run.ts';
import { UNKNOWN, type Value } from '../values/value.ts';

const DEPENDS_ON_PLACE = /__(?:DIR|FILE)__|\b(?:include|require)/i;

/** Notes that the run copies one file of the workspace over another, as a unit test does to put a stub in its place. */
export function markReplaced({ store, state, workspace }: Run, file: string, source: string): void {
  if (!workspace.isOwn(file) || !workspace.isOwn(source)) return;
  store.set(state.hasReplaced, true);
  store.set(state.replacements.cell(file), source);
}

/** The file is written again, as when the test puts the original back. */
export function forgetReplacement({ store, state }: Run, file: string): void {
  if (store.get(state.hasReplaced)) store.set(state.replacements.cell(file), undefined);
}

/** Runs the code that every path to here has put in the place of a file that has not run yet. Undefined if there is none. */
export function loadReplacement(run: Run, file: string, loading: Loading): Value | undefined {
  const { store, state, workspace } = run;
  if (!store.get(state.hasReplaced) || store.get(state.files.cell(file)) !== undefined) return undefined;
  const source = store.get(state.replacements.cell(file));
  if (source === undefined) return undefined;
  // A walk would run it where it has come from.
  if (dirname(source) !== dirname(file) && workspace.matches(source, DEPENDS_ON_PLACE)) return abandon(run);
  run.machine.load(run, source, { ...loading, isStandIn: true });
  return UNKNOWN;
}
