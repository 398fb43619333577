import type { Run } from '../run.ts';
import { inputOf, type Value } from '../values/value.ts';

/** The code has compared, looked up or tested this value, so any request data in it counts as checked from here on. */
export function markChecked(run: Run, value: Value): void {
  const input = inputOf(value);
  if (input !== undefined) run.store.set(run.state.checked.cell(input), true);
}

/** The request data in a value that nothing has checked. */
export function uncheckedInput(run: Run, value: Value): string | undefined {
  const input = inputOf(value);
  return input !== undefined && !standInsOf(input).some((one) => run.store.get(run.state.checked.cell(one))) ? input : undefined;
}

/** A loop may check each element of a request's array, and `$_REQUEST` has those of `$_GET` and `$_POST`. */
function standInsOf(input: string): string[] {
  const [, array, key] = /^(\$_(?:GET|POST|COOKIE|REQUEST))(\[.*)$/s.exec(input) ?? [];
  return array === undefined ? [input] : [input, array, ...array === '$_COOKIE' ? [] : [`$_REQUEST${key}`, '$_REQUEST']];
}
