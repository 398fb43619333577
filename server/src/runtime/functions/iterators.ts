import { lowerCase } from '../../php/names.ts';
import { concat } from '../values/conversions.ts';
import { is, type Pattern, UNKNOWN, type Value } from '../values/value.ts';
import { anyFileLike } from './glob.ts';

const OVER_FOLDER = new Set(['directoryiterator', 'filesystemiterator', 'recursivedirectoryiterator']);
const OVER_ITERATOR = new Set(['recursiveiteratoriterator', 'regexiterator', 'iteratoriterator']);

/** SPL's folder iterators, as lists of unknown files below a known folder. */
export function constructIterator(className: string, [source]: readonly Value[]): Value | undefined {
  if (source === undefined) return undefined;
  const name = lowerCase(className);
  if (OVER_FOLDER.has(name)) return anyFileLike([concat([source, '/']), '']);
  return OVER_ITERATOR.has(name) && is(source, 'array') && source.entries.size === 0 ? source : undefined;
}

/** A method of the `SplFileInfo` that such an iterator gives. */
export function fileInfoMethod(path: Pattern, method: string): Value {
  return ['getpathname', 'getrealpath', '__tostring'].includes(lowerCase(method)) ? path : UNKNOWN;
}
