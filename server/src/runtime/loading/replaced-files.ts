import type { Run } from '../run.ts';

/** No test has this key. Its cell spares nearly all runs a cell for each included file. */
const REPLACED = '\0replaced';

/** Notes that the run copies one file of the workspace over another, as a test does to put a stub in its place. */
export function markReplaced({ store, state, workspace }: Run, file: string, source: string): void {
  if (!workspace.isOwn(file) || !workspace.isOwn(source)) return;
  store.set(state.outcomes.cell(REPLACED), REPLACED);
  store.set(state.outcomes.cell(REPLACED + file), source);
}

/** The file is written again, as when the test puts the original back. */
export function forgetReplacement({ store, state }: Run, file: string): void {
  if (store.get(state.outcomes.cell(REPLACED)) !== undefined) store.set(state.outcomes.cell(REPLACED + file), undefined);
}

/** The file whose code every path to here has put in the place of one that has not run yet. */
export function replacementOf({ store, state }: Run, file: string): string | undefined {
  if (store.get(state.outcomes.cell(REPLACED)) === undefined || store.get(state.files.cell(file)) !== undefined) return undefined;
  return store.get(state.outcomes.cell(REPLACED + file));
}
