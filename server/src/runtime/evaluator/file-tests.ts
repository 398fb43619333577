import { isAbsolute, normalize } from '../../host/paths.ts';
import type { Location } from '../../workspace/location.ts';
import { markTested } from '../loading/missing-files.ts';
import type { Run } from '../run.ts';
import { mapOptions } from '../values/choice.ts';
import { concat } from '../values/conversions.ts';
import { optionsOf, UNKNOWN, type Value } from '../values/value.ts';
import { argumentsOf } from './arguments.ts';
import { callBuiltin } from './builtin-calls.ts';
import { readProperty, writeProperty } from './members.ts';

/** No PHP code can name this property. */
const PATH = '\0path';
const AS_FUNCTION = new Map([['isfile', 'is_file'], ['isdir', 'is_dir'], ['isreadable', 'is_readable'], ['getrealpath', 'realpath']]);
const NAMED_LIKE_TEST = /^(file_?exists|is_?file|is_?readable)$/i;

/** A method of `SplFileInfo`, by its name in lower case. Undefined for one that tells nothing of the path. */
export function callFileInfo(run: Run, receiver: Value | undefined, method: string, args: readonly Value[], at: Location): Value | undefined {
  if (receiver === undefined) return undefined;
  if (method === '__construct') {
    // PHP drops the slashes at the path's end.
    writeProperty(run, receiver, PATH, mapOptions(concat([args[0] ?? UNKNOWN]), (path) => (typeof path === 'string' ? path.replace(/(?<=[^/])\/+$/, '') : path)));
    return null;
  }
  if (method === 'getpathname') return readProperty(run, receiver, PATH);
  const name = AS_FUNCTION.get(method);
  return name === undefined ? undefined : callBuiltin(run, name, argumentsOf([readProperty(run, receiver, PATH)]), at, undefined);
}

/** A program's own `fileExists` makes the path's include optional, as PHP's does, even if the call is not followed. */
export function noteFileTest(run: Run, callee: string | undefined, subject: Value | undefined): void {
  if (subject === undefined || callee === undefined || !NAMED_LIKE_TEST.test(callee)) return;
  for (const path of optionsOf(subject)) if (typeof path === 'string' && isAbsolute(path)) markTested(run, normalize(path));
}
