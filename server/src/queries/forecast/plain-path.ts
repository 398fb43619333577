import { dirname } from '../../host/paths.ts';
import { LIMITS } from '../../runtime/limits.ts';

/** Gives all the values that a constant can have, if they are plain. */
type Constants = (name: string) => readonly string[] | undefined;

const TOKEN = /\s*(?:'[^'\\]*'|"[^"\\$]*"|\\?\w+|\?>|\S)/y;
const MOST_VALUES = 8;
const MOST_TOKENS = 60;

/**
 * All the values of the expression that starts at an offset, if it is plain: made of strings, constants, `__DIR__`, `__FILE__`
 * and `dirname`, so that it needs no run.
 */
export function plainValues(text: string, offset: number, file: string, constants: Constants): readonly string[] | undefined {
  let token = '';
  let position = offset;
  let count = 0;
  const advance = (): string => {
    const passed = token;
    TOKEN.lastIndex = position;
    token = ++count > MOST_TOKENS ? '' : TOKEN.exec(text)?.[0].trimStart() ?? '';
    position = TOKEN.lastIndex;
    return passed;
  };
  const take = (expected: string): boolean => token === expected && advance() !== '';

  function concatenation(): readonly string[] | undefined {
    let values = part();
    while (values && take('.')) {
      const tails = part();
      values = tails && values.length * tails.length <= MOST_VALUES ? values.flatMap((head) => tails.map((tail) => head + tail)) : undefined;
    }
    return values;
  }

  function part(): readonly string[] | undefined {
    const first = advance().replace(/^\\/, '');
    if (first.length > 1 && /^['"]/.test(first)) return [first.slice(1, -1)];
    if (first === '__DIR__') return [dirname(file)];
    if (first === '__FILE__') return [file];
    if (first === 'DIRECTORY_SEPARATOR') return ['/'];
    if (first === 'dirname' && take('(')) return folders();
    if (first !== '(') return /^\w/.test(first) ? constants(first) : undefined;
    const inner = concatenation();
    return take(')') ? inner : undefined;
  }

  function folders(): readonly string[] | undefined {
    let paths = concatenation();
    const levels = take(',') ? Number(/^[1-9]$/.exec(advance())?.[0]) : 1;
    if (!levels || !take(')')) return undefined;
    for (let level = 0; level < levels; level++) paths = paths?.map((path) => dirname(path.replace(/(?<=.)\/+$/, '')));
    return paths;
  }

  advance();
  const values = concatenation();
  return [';', '?>', ')'].includes(token) && values?.every(({ length }) => length <= LIMITS.pathLength) ? values : undefined;
}
