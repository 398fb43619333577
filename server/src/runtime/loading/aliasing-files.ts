import { shortName, symbolKey } from '../../php/names.ts';
import type { Autoloading, Run } from '../run.ts';
import type { Cell } from '../state/store.ts';

/** Notes that loading the class has declared a name which is not known, as an alias that its file computes. */
export function noteAliasing(run: Run, { name, lookup }: Autoloading): void {
  if (!lookup.madeUp) return;
  run.store.set(cellOf(run, name), true);
  heedAliasing(run, name);
}

/** A callback that is asked for `Kit\Cart` may have `Kit\Cart\Cart` loaded. The unknown name of that class's file may then be the wanted one. */
export function heedAliasing(run: Run, name: string): void {
  const { autoloading: question, store } = run;
  if (!question?.isCallbackRunning || name === question.name || !name.includes(shortName(question.name))) return;
  if (store.get(cellOf(run, name))) question.lookup.madeUp = true;
}

function cellOf({ state }: Run, name: string): Cell<true> {
  return state.checked.cell(`aliasing\0${symbolKey('class', name)}`);
}
