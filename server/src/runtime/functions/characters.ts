import { matchesPieces } from '../../host/wildcard.ts';
import { LIMITS } from '../limits.ts';
import { isAscii } from '../values/bytes.ts';
import { textOf } from '../values/conversions.ts';
import { PhpArray, UNKNOWN } from '../values/value.ts';
import { charge } from '../work.ts';
import { piecesOf } from './glob.ts';
import { bytewise, type Model, type Models, pure } from './model.ts';

const STR_PAD_LEFT = 0;
const STR_PAD_RIGHT = 1;

function consistsOf(characters: RegExp): Model {
  return pure((text = '') => (typeof text === 'string' ? characters.test(text) : UNKNOWN));
}

/** The functions that test or rearrange single characters, as a loop over a folder does to pick its files. */
export const CHARACTER_FUNCTIONS: Models = {
  ctype_digit: consistsOf(/^\d+$/), ctype_alpha: consistsOf(/^[a-z]+$/i), ctype_alnum: consistsOf(/^[a-z\d]+$/i),
  ctype_upper: consistsOf(/^[A-Z]+$/), ctype_lower: consistsOf(/^[a-z]+$/),
  is_numeric: pure((value = null) => (typeof value !== 'string' ? typeof value === 'number'
    : /\s$/.test(value) ? UNKNOWN : /^[ \t\n\r\v\f]*[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(value))),
  strrev: bytewise((text) => [...text].reverse().join('')),
  str_split: pure((text = '', length = 1) => (typeof text === 'string' && text !== '' && isAscii(text) && Number.isInteger(length) && Number(length) > 0
    ? PhpArray.list(text.match(new RegExp(`[^]{1,${Math.min(Number(length), text.length)}}`, 'g')) ?? []) : UNKNOWN)),
  str_pad: bytewise((text, length = 0, filler = ' ', side = STR_PAD_RIGHT) => {
    if (typeof length !== 'number' || length > LIMITS.stringLength) return UNKNOWN;
    return side === STR_PAD_LEFT ? text.padStart(length, textOf(filler)) : side === STR_PAD_RIGHT ? text.padEnd(length, textOf(filler)) : UNKNOWN;
  }),
  fnmatch: pure((pattern = '', name = '', flags = 0) => {
    if (typeof pattern !== 'string' || typeof name !== 'string' || flags !== 0 || pattern.includes('[:')) return UNKNOWN;
    if (!isAscii(pattern + name) || pattern.length + name.length > LIMITS.pathLength) return UNKNOWN;
    charge((pattern.length * name.length) >> 3);
    return matchesPieces(piecesOf(pattern), name);
  }),
};
