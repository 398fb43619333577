import { lowerCase } from '../../php/names.ts';
import { LIMITS } from '../limits.ts';
import { builtinValue } from '../loading/constants.ts';
import { fromBytes } from '../values/bytes.ts';
import { forEachOption } from '../values/choice.ts';
import { concat, integerOf, numberOf, textOf } from '../values/conversions.ts';
import { listOf } from '../values/elements.ts';
import { is, isScalar, type Option, patternOf, PhpArray, type Scalar, UNKNOWN, unknownFrom, type Value } from '../values/value.ts';
import { isExhausted } from '../work.ts';
import { bytewise, type Model, type Models, passingInput, pure, texts } from './model.ts';

const WHITE_SPACE = ' \n\r\t\v\0';

const upperCase = (text: string): string => text.replace(/[a-z]+/g, (letters) => letters.toUpperCase());

/** A function that changes each known part of its first argument, and lets request data through. */
function eachPart(change: (text: string, place: { isFirst: boolean; isLast: boolean }, ...rest: string[]) => string): Model {
  return (args) => forEachOption(args, ([subject = null, ...rest]) => {
    if (!rest.every(isScalar)) return UNKNOWN;
    return mapParts(subject, (text, place) => change(text, place, ...rest.map(textOf)));
  });
}

function mapParts(subject: Option, change: (text: string, place: { isFirst: boolean; isLast: boolean }) => string): Value {
  if (isScalar(subject)) return concat([change(textOf(subject), { isFirst: true, isLast: true })]);
  if (subject.type !== 'pattern') return unknownFrom(subject);
  const parts = subject.parts.map((part, index) => change(part, { isFirst: index === 0, isLast: index === subject.parts.length - 1 }));
  return concat([patternOf(parts, subject.input)]);
}

/** In a list of characters, `a..z` is a range. */
function characterSet(list: string): Set<string> {
  return new Set(!list.includes('..') ? list : list.replace(/([ -~])\.\.([ -~])/g, (range, from: string, to: string) => (
    from > to ? range : String.fromCharCode(...Array.from({ length: to.charCodeAt(0) - from.charCodeAt(0) + 1 }, (_, index) => from.charCodeAt(0) + index)))));
}

function ucwords(text: string, marks: Scalar = WHITE_SPACE): string {
  const separators = characterSet(textOf(marks));
  let before: string | undefined;
  return [...text].map((letter) => (before = before === undefined || separators.has(before) ? upperCase(letter) : letter)).join('');
}

function trim(text: string, list: string, start: boolean, end: boolean): string {
  const characters = characterSet(list);
  let [from, to] = [0, text.length];
  while (start && from < to && characters.has(text.charAt(from))) from++;
  while (end && to > from && characters.has(text.charAt(to - 1))) to--;
  return text.slice(from, to);
}

function replace(ignoreCase: boolean): Model {
  return (args, { places }) => {
    places?.get(3)?.set(UNKNOWN);
    return forEachOption(args.slice(0, 3), ([search = null, replacement = null, subject = null]) => {
      const replacements = listOf(replacement);
      return (listOf(search) ?? [search]).reduce<Value>((result, needle, index) => {
        const insert = replacements ? (replacements[index] ?? '') : replacement;
        if (!isScalar(needle) || is(result, 'choice') || isExhausted()) return UNKNOWN;
        const split = (text: string): string[] => splitAt(text, textOf(needle), ignoreCase);
        if (isScalar(result)) return joinWith(insert, split(textOf(result)));
        // Taking dots or slashes out of request data is a check of sorts.
        const cleaned = is(result, 'pattern') && /[./]/.test(textOf(needle)) ? patternOf(result.parts, undefined) : result;
        if (is(cleaned, 'unknown')) return /[./]/.test(textOf(needle)) ? UNKNOWN : cleaned;
        return isScalar(insert) && textOf(insert).length < 256 ? mapParts(cleaned, (text) => split(text).join(textOf(insert))) : UNKNOWN;
      }, subject);
    });
  };
}

function splitAt(text: string, needle: string, ignoreCase: boolean): string[] {
  if (needle === '') return [text];
  if (!ignoreCase) return text.split(needle);
  let end = -needle.length;
  return lowerCase(text).split(lowerCase(needle)).map(({ length }) => text.slice(end + needle.length, (end += needle.length + length)));
}

function escapeRegex(text: string): string {
  return text.replace(/[.\\+*?[^\]$(){}=!<>|:#-]/g, '\\$&');
}

function joinWith(glue: Value, pieces: readonly Value[]): Value {
  return concat(pieces.flatMap((piece, index) => (index === 0 ? [piece] : [glue, piece])));
}

const implode: Model = (args) => forEachOption(args, ([a = '', b = '']) => {
  const [glue, array] = is(a, 'array') ? [b, a] : [a, b];
  const pieces = listOf(array);
  return pieces ? joinWith(glue, pieces) : UNKNOWN;
});

function format(template: Value | undefined, values: readonly Value[]): Value {
  if (typeof template !== 'string') return UNKNOWN;
  let next = 0;
  return concat(template.split(/(%(?:\d+\$)?[-+ '\d.]*[a-zA-Z%])/).map((piece, index) => {
    if (index % 2 === 0) return piece;
    if (piece === '%%') return '%';
    const [, number, kind] = /^%(?:(\d+)\$)?(.*)$/.exec(piece) ?? [];
    const value = values[number === undefined ? next++ : Number(number) - 1];
    if (value === undefined) return UNKNOWN;
    const width = /^0(\d\d?)d$/.exec(kind ?? '')?.[1];
    if (width !== undefined && Number.isSafeInteger(value) && Number(value) >= 0) return String(value).padStart(Number(width), '0');
    return kind === 's' ? value : kind === 'd' && isScalar(value) ? integerOf(value) : UNKNOWN;
  }));
}

const strtr: Model = (args, context) => {
  const pairs = args[1];
  if (args.length > 2) return eachPart((text, _, from = '', to = '') => [...text].map((letter) => to[from.indexOf(letter)] ?? letter).join(''))(args, context);
  if (!is(pairs, 'array') || !listOf(pairs)?.every((value) => isScalar(value) && textOf(value).length < 1024)) return UNKNOWN;
  const table = new Map([...pairs.entries].filter(([key]) => key !== '').map(([key, value]) => [String(key), textOf(value as Scalar)]));
  const longestFirst = new RegExp([...table.keys()].sort((a, b) => b.length - a.length).map(escapeRegex).join('|'), 'g');
  return eachPart((text) => text.replace(longestFirst, (found) => table.get(found) ?? found))(args.slice(0, 1), context);
};

function explode(separator: string, text: string, limit: Scalar | undefined): Value {
  if (separator === '') return UNKNOWN;
  const pieces = text.split(separator);
  const most = limit === undefined ? Infinity : numberOf(limit) || 1;
  if (most < 0) return PhpArray.list(pieces.slice(0, most));
  return PhpArray.list(pieces.length > most ? [...pieces.slice(0, most - 1), pieces.slice(most - 1).join(separator)] : pieces);
}

function compareVersions(a: string, b: string, operator: Scalar | undefined): Value {
  if (![a, b].every((version) => /^\d+(\.\d+)*$/.test(version))) return UNKNOWN;
  const [left, right] = [a.split('.').map(Number), b.split('.').map(Number)];
  const order = Math.sign(left.map((part, index) => part - (right[index] ?? -1)).find((gap) => gap !== 0) ?? left.length - right.length);
  if (operator === undefined) return order;
  const holdsFor = [['<', 'lt', '<=', 'le', '!=', '<>', 'ne'], ['<=', 'le', '>=', 'ge', '==', '=', 'eq'], ['>', 'gt', '>=', 'ge', '!=', '<>', 'ne']];
  return holdsFor[order + 1]?.includes(textOf(operator)) ?? UNKNOWN;
}

const rtrim = eachPart((text, { isLast }, characters = WHITE_SPACE) => trim(text, characters, false, isLast));
const unchanged = eachPart((text) => text);
const escaped: Model = ([text = null]) => unknownFrom(text);

export const STRING_FUNCTIONS: Models = {
  strtolower: eachPart(lowerCase), mb_strtolower: eachPart((text) => text.toLowerCase()), strtoupper: eachPart(upperCase),
  ucfirst: eachPart((text, { isFirst }) => (isFirst ? upperCase(text.slice(0, 1)) + text.slice(1) : text)),
  lcfirst: eachPart((text, { isFirst }) => (isFirst ? lowerCase(text.slice(0, 1)) + text.slice(1) : text)),
  ucwords: bytewise(ucwords),
  trim: eachPart((text, { isFirst, isLast }, characters = WHITE_SPACE) => trim(text, characters, isFirst, isLast)),
  ltrim: eachPart((text, { isFirst }, characters = WHITE_SPACE) => trim(text, characters, isFirst, false)),
  rtrim, chop: rtrim,
  strval: unchanged,
  // None of these takes `../` out of request data.
  urldecode: escaped, rawurldecode: escaped, stripslashes: escaped, addslashes: escaped, strip_tags: escaped, htmlspecialchars: escaped, htmlentities: escaped,
  base64_decode: escaped,
  str_replace: replace(false), str_ireplace: replace(true), strtr,
  implode, join: implode,
  // No piece between slashes or dots can climb out of a folder.
  explode: (args, context) => (args[0] === '/' || args[0] === '.' ? texts(explode) : passingInput(texts(explode), 1))(args, context),
  sprintf: ([template, ...values]) => format(template, values),
  vsprintf: ([template, values]) => format(template, listOf(values) ?? []),
  str_repeat: texts((text, times) => (text.length * Number(times) <= LIMITS.stringLength && Number(times) >= 0 ? text.repeat(Number(times)) : UNKNOWN)),
  preg_quote: bytewise((text, delimiter = '') =>
    [...text].map((letter) => (letter === textOf(delimiter).charAt(0) ? `\\${letter}` : escapeRegex(letter))).join('')),
  chr: pure((code = 0) => fromBytes(String.fromCharCode(numberOf(code) & 255))),
  intval: pure((value = 0, base = 10) => (base === 10 ? integerOf(value) : UNKNOWN)),
  version_compare: texts(compareVersions),
  phpversion: (args, { run }) => (args.length === 0 ? builtinValue(run, 'PHP_VERSION') : UNKNOWN),
};
