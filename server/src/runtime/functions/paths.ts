import { forEachOption } from '../values/choice.ts';
import { concat, numberOf, textOf } from '../values/conversions.ts';
import { is, isScalar, type Key, type Option, patternOf, PhpArray, UNKNOWN, type Value } from '../values/value.ts';
import { type Models, pure } from './model.ts';

/** PHP's own, which work on the text alone and leave `..` where it is. */
function dirnameOf(path: string): string {
  const trimmed = withoutEndSlashes(path);
  const cut = trimmed.lastIndexOf('/');
  if (cut < 0) return path === '' ? '' : trimmed === '' ? '/' : '.';
  return withoutEndSlashes(trimmed.slice(0, cut)) || '/';
}

function basenameOf(path: string, suffix = ''): string {
  const trimmed = withoutEndSlashes(path);
  const name = trimmed.slice(trimmed.lastIndexOf('/') + 1);
  return suffix !== '' && name !== suffix && name.endsWith(suffix) ? name.slice(0, -suffix.length) : name;
}

function withoutEndSlashes(path: string): string {
  let end = path.length;
  while (end > 0 && path[end - 1] === '/') end--;
  return path.slice(0, end);
}

function parentOf(path: Option): Option {
  if (isScalar(path)) return dirnameOf(textOf(path));
  const last = is(path, 'pattern') ? (path.parts.at(-1) ?? '') : '';
  const cut = withoutEndSlashes(last).lastIndexOf('/');
  return is(path, 'pattern') && cut >= 0 ? (concat([patternOf([...path.parts.slice(0, -1), last.slice(0, cut)], path.input)]) as Option) : UNKNOWN;
}

export const PATH_FUNCTIONS: Models = {
  dirname: (args) => forEachOption(args, ([path = '', levels = 1]) => {
    if (!isScalar(levels)) return UNKNOWN;
    let above = path;
    for (let left = Math.min(numberOf(levels), 64); left >= 1; left--) above = parentOf(above);
    return above;
  }),
  basename: pure((path = '', suffix = '') => basenameOf(textOf(path), textOf(suffix))),
  pathinfo: pure((path = '', flag = 0) => {
    const name = basenameOf(textOf(path));
    const dot = name.lastIndexOf('.');
    const parts: [Key, Value][] = [
      ['dirname', dirnameOf(textOf(path))], ['basename', name], ['extension', dot < 0
        ? ''
        : name.slice(dot + 1)], ['filename', dot < 0 ? name : name.slice(0, dot)],
    ];
    if (flag) return parts[Math.log2(numberOf(flag))]?.[1] ?? UNKNOWN;
    return new PhpArray(new Map(parts.filter(([key]) => (key !== 'extension' || dot >= 0) && (key !== 'dirname' || path !== ''))));
  }),
};
