import { isAbsolute } from '../../host/paths.ts';
import type { Expression } from '../../php/load-program.ts';
import { withinRealpath } from '../../php/name-scope.ts';
import type { Location } from '../../workspace/location.ts';
import type { Run } from '../run.ts';
import { mapOptions } from '../values/choice.ts';
import { concat } from '../values/conversions.ts';
import type { Value } from '../values/value.ts';
import { isDotRelative } from './include-path.ts';
import { shadowsBuiltin } from './presence.ts';
import { resolveInclude } from './resolve-include.ts';

/** What PHP's `realpath` is given, if that call is the whole of an include's operand. A namespace may have a function of that name. */
export function innerPathOf(run: Run, operand: Expression): Expression | undefined {
  const { facts } = run.frame;
  const inner = withinRealpath(operand, facts.references);
  const callee = inner && operand.op === 'call' && typeof operand.callee === 'number' ? facts.references[operand.callee] : undefined;
  return callee && shadowsBuiltin(run, callee.name, callee.fallback) ? undefined : inner;
}

/**
 * A path from `/`, `./` or `../` leads an include to the same file. It stays as written, since the `false` for a missing file would not say which.
 * So does a bare one that leads nowhere either way. One that only an include would find counts from the working directory, as one from `./`.
 */
export function realOrMeant(run: Run, path: Value, at: Location): Value {
  const isAlike = (option: Value): boolean => typeof option === 'string' && (isAbsolute(option) || isDotRelative(option.replaceAll('\\', '/')));
  return mapOptions(path, (option) => {
    // An empty one is what a failed call has left, and no path that anyone wrote.
    if (isAlike(option) || option === '') return option;
    const real = run.machine.call(run, 'realpath', [option], at);
    if (real !== false || typeof option !== 'string') return concat([real]);
    return resolveInclude(run, option).outcome === 'found' ? `./${option}` : option;
  });
}
