import { lowerCase } from '../../php/names.ts';
import { LIMITS } from '../limits.ts';
import { builtinValue } from '../loading/constants.ts';
import { forEachOption } from '../values/choice.ts';
import { concat, numberOf, textOf } from '../values/conversions.ts';
import { listOf } from '../values/elements.ts';
import { is, isScalar, type Option, PhpArray, type Scalar, UNKNOWN, unknownFrom, type Value } from '../values/value.ts';
import { type Model, type Models, pure } from './model.ts';

const WHITE_SPACE = ' \n\r\t\v\0';

const upperCase = (text: string): string => text.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
const position = (index: number): Value => (index < 0 ? false : index);
const compare = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** A function of strings. Missing arguments are empty. */
function texts(compute: (a: string, b: string, third: Scalar | undefined) => Value): Model {
  return pure((a = '', b = '', third?: Scalar) => compute(textOf(a), textOf(b), third));
}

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
  return concat([{ ...subject, parts }]);
}

function trim(text: string, characters: string, start: boolean, end: boolean): string {
  let [from, to] = [0, text.length];
  while (start && from < to && characters.includes(text.charAt(from))) from++;
  while (end && to > from && characters.includes(text.charAt(to - 1))) to--;
  return text.slice(from, to);
}

function replace(ignoreCase: boolean): Model {
  return (args, { places }) => {
    places?.get(3)?.set(UNKNOWN);
    return forEachOption(args.slice(0, 3), ([search = null, replacement = null, subject = null]) => {
      const replacements = listOf(replacement);
      return (listOf(search) ?? [search]).reduce<Value>((result, needle, index) => {
        const insert = replacements ? (replacements[index] ?? '') : replacement;
        if (!isScalar(needle) || is(result, 'choice')) return UNKNOWN;
        const split = (text: string): string[] => (needle === '' ? [text] : text.split(ignoreCase ? new RegExp(escapeRegex(textOf(needle)), 'i') : textOf(needle)));
        if (isScalar(result)) return joinWith(insert, split(textOf(result)));
        // Taking dots or slashes out of request data is a check of sorts.
        const cleaned = is(result, 'pattern') && /[./]/.test(textOf(needle)) ? { ...result, input: undefined } : result;
        if (is(cleaned, 'unknown')) return /[./]/.test(textOf(needle)) ? UNKNOWN : cleaned;
        return isScalar(insert) && textOf(insert).length < 256 ? mapParts(cleaned, (text) => split(text).join(textOf(insert))) : UNKNOWN;
      }, subject);
    });
  };
}

export function escapeRegex(text: string): string {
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
  return concat(template.split(/(%(?:\d+\$)?[-+ 0'\d.]*[a-zA-Z%])/).map((piece, index) => {
    if (index % 2 === 0) return piece;
    if (piece === '%%') return '%';
    const [, number, kind] = /^%(?:(\d+)\$)?(.*)$/.exec(piece) ?? [];
    const value = values[number === undefined ? next++ : Number(number) - 1];
    if (value === undefined) return UNKNOWN;
    return kind === 's' ? value : kind === 'd' && isScalar(value) ? Math.trunc(numberOf(value)) : UNKNOWN;
  }));
}

function substring(text: string, start: number, length: Scalar | undefined): string {
  const rest = text.slice(start);
  return length === undefined || length === null ? rest : rest.slice(0, numberOf(length));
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
  const order = Math.sign(a.localeCompare(b, 'en', { numeric: true }));
  if (operator === undefined) return order;
  const holdsFor = [['<', 'lt', '<=', 'le', '!=', '<>', 'ne'], ['<=', 'le', '>=', 'ge', '==', 'eq'], ['>', 'gt', '>=', 'ge', '!=', '<>', 'ne']];
  return holdsFor[order + 1]?.includes(textOf(operator)) ?? UNKNOWN;
}

const after = (text: string, index: number, before: Scalar | undefined): Value => (index < 0 ? false : before ? text.slice(0, index) : text.slice(index));
const unchanged = eachPart((text) => text);
const escaped: Model = ([text = null]) => unknownFrom(text);
const lower = eachPart(lowerCase);
const substr = pure((text = '', start = 0, length?: Scalar) => substring(textOf(text), numberOf(start), length));
const strlen = texts((text) => text.length);
const strpos = texts((text, needle, from) => position(text.indexOf(needle, numberOf(from ?? 0))));

export const STRING_FUNCTIONS: Models = {
  strtolower: lower, mb_strtolower: lower, strtoupper: eachPart(upperCase),
  ucfirst: eachPart((text, { isFirst }) => (isFirst ? upperCase(text.slice(0, 1)) + text.slice(1) : text)),
  lcfirst: eachPart((text, { isFirst }) => (isFirst ? lowerCase(text.slice(0, 1)) + text.slice(1) : text)),
  ucwords: texts((text, marks) => [...text].map((letter, index, all) => ((marks || WHITE_SPACE).includes(all[index - 1] ?? '') ? upperCase(letter) : letter)).join('')),
  trim: eachPart((text, { isFirst, isLast }, characters = WHITE_SPACE) => trim(text, characters, isFirst, isLast)),
  ltrim: eachPart((text, { isFirst }, characters = WHITE_SPACE) => trim(text, characters, isFirst, false)),
  rtrim: eachPart((text, { isLast }, characters = WHITE_SPACE) => trim(text, characters, false, isLast)),
  strval: unchanged,
  // None of these takes `../` out of request data.
  urldecode: escaped, rawurldecode: escaped, stripslashes: escaped, addslashes: escaped, strip_tags: escaped, htmlspecialchars: escaped, htmlentities: escaped,
  str_replace: replace(false), str_ireplace: replace(true), strtr,
  implode, join: implode, explode: texts(explode),
  sprintf: ([template, ...values]) => format(template, values),
  vsprintf: ([template, values]) => format(template, listOf(values) ?? []),
  substr, mb_substr: substr, strlen, mb_strlen: strlen, strpos, mb_strpos: strpos,
  substr_replace: pure((subject = '', insert = '', start = 0, length?: Scalar) => {
    const [text, head] = [textOf(subject), textOf(subject).slice(0, numberOf(start))];
    return concat([head, insert, text.slice(head.length + substring(text, head.length, length).length)]);
  }),
  substr_count: texts((text, needle) => text.split(needle).length - 1),
  stripos: texts((text, needle, from) => position(lowerCase(text).indexOf(lowerCase(needle), numberOf(from ?? 0)))),
  strrpos: texts((text, needle, from) => (from ? UNKNOWN : position(text.lastIndexOf(needle)))),
  strripos: texts((text, needle, from) => (from ? UNKNOWN : position(lowerCase(text).lastIndexOf(lowerCase(needle))))),
  strstr: texts((text, needle, before) => after(text, text.indexOf(needle), before)),
  stristr: texts((text, needle, before) => after(text, lowerCase(text).indexOf(lowerCase(needle)), before)),
  strrchr: texts((text, needle, before) => after(text, text.lastIndexOf(needle.charAt(0)), before)),
  str_starts_with: texts((text, start) => text.startsWith(start)),
  str_ends_with: texts((text, end) => text.endsWith(end)),
  str_contains: texts((text, needle) => text.includes(needle)),
  strcmp: texts(compare),
  strcasecmp: texts((a, b) => compare(lowerCase(a), lowerCase(b))),
  strncmp: texts((a, b, length) => compare(substring(a, 0, length), substring(b, 0, length))),
  strncasecmp: texts((a, b, length) => compare(lowerCase(substring(a, 0, length)), lowerCase(substring(b, 0, length)))),
  str_repeat: texts((text, times) => (text.length * Number(times) <= LIMITS.stringLength && Number(times) >= 0 ? text.repeat(Number(times)) : UNKNOWN)),
  preg_quote: texts((text, delimiter) => (delimiter && escapeRegex(delimiter) === delimiter ? escapeRegex(text).replaceAll(delimiter, `\\${delimiter}`) : escapeRegex(text))),
  chr: pure((code = 0) => String.fromCharCode(numberOf(code) & 255)),
  intval: pure((value = 0) => Math.trunc(numberOf(value))),
  version_compare: texts(compareVersions),
  phpversion: (args, { run }) => (args.length === 0 ? builtinValue(run, 'PHP_VERSION') : UNKNOWN),
};
