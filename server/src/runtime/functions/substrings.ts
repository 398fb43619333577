import { dirname } from '../../host/paths.ts';
import { lowerCase } from '../../php/names.ts';
import { isAscii } from '../values/bytes.ts';
import { concat, numberOf, textOf } from '../values/conversions.ts';
import { type Scalar, UNKNOWN, type Value } from '../values/value.ts';
import { bytewise, type Model, type Models, passingInput, pure, texts } from './model.ts';

const PLUGINS = /^\/?(plugins|modules|extensions|addons)\/?$/;

const position = (index: number): Value => (index < 0 ? false : index);
const compare = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);
const after = (text: string, index: number, before: Scalar | undefined): Value => (index < 0 ? false : before ? text.slice(0, index) : text.slice(index));

function substring(text: string, start: Scalar = 0, length: Scalar = null): string {
  const rest = text.slice(numberOf(start));
  return length === null ? rest : rest.slice(0, numberOf(length));
}

function find(text: string, needle: Scalar = '', offset: Scalar = 0): Value {
  const from = numberOf(offset);
  return position(text.indexOf(textOf(needle), from < 0 ? text.length + from : from));
}

function findLast(text: string, needle: Scalar = '', offset: Scalar = 0): Value {
  return offset ? UNKNOWN : position(text.lastIndexOf(textOf(needle)));
}

/** In UTF-8, as long as each character is one code unit. */
function characterwise(compute: (a: string, ...rest: Scalar[]) => Value): Model {
  return pure((a = '', ...rest) => (/[\ud800-\udfff]/.test(textOf(a)) ? UNKNOWN : compute(textOf(a), ...rest)));
}

/** Only the form with two arguments, since the other goes on from a place that PHP keeps. */
const strtok: Model = (args, context) => (args.length === 2 ? texts((text, separators) => {
  const letters = [...text];
  const rest = letters.slice(letters.findIndex((letter) => !separators.includes(letter)));
  const end = rest.findIndex((letter) => separators.includes(letter));
  return isAscii(separators) ? rest.slice(0, end < 0 ? undefined : end).join('') || false : UNKNOWN;
})(args, context) : undefined);

/** A plugin's script asks whether it lies in a folder of plugins. On an installation it may, above the root of the workspace. */
function searching(model: Model): Model {
  return (args, context) => {
    const [text, needle] = args;
    const { file } = context.run.frame;
    const asksForPlace = typeof needle === 'string' && PLUGINS.test(needle) && (text === file || text === dirname(file)) && !file.includes(needle);
    return asksForPlace ? UNKNOWN : model(args, context);
  };
}

/** The functions that measure, search, cut and compare strings. */
export const SUBSTRING_FUNCTIONS: Models = {
  substr: passingInput(bytewise(substring)), mb_substr: passingInput(characterwise(substring)),
  strlen: bytewise((text) => text.length), mb_strlen: characterwise((text) => text.length),
  strpos: searching(bytewise(find)), mb_strpos: characterwise(find), strrpos: bytewise(findLast),
  stripos: bytewise((text, needle = '', from = 0) => find(lowerCase(text), lowerCase(textOf(needle)), from)),
  strripos: bytewise((text, needle = '', from = 0) => findLast(lowerCase(text), lowerCase(textOf(needle)), from)),
  substr_replace: bytewise((text, insert = '', start = 0, length = null) => {
    const head = text.slice(0, numberOf(start));
    return concat([head, insert, text.slice(head.length + substring(text, head.length, length).length)]);
  }),
  substr_count: bytewise((text, needle = '', start = 0, length = null) => substring(text, start, length).split(textOf(needle)).length - 1),
  strtok,
  strstr: texts((text, needle, before) => after(text, text.indexOf(needle), before)),
  stristr: texts((text, needle, before) => after(text, lowerCase(text).indexOf(lowerCase(needle)), before)),
  strrchr: bytewise((text, needle = '', before = false) => after(text, text.lastIndexOf(textOf(needle).charAt(0) || '\0'), before)),
  str_starts_with: texts((text, start) => text.startsWith(start)),
  str_ends_with: texts((text, end) => text.endsWith(end)),
  str_contains: searching(texts((text, needle) => text.includes(needle))),
  substr_compare: bytewise((text, other = '', start = 0, length = null, ignoresCase = false) => {
    const [a = '', b = ''] = [substring(text, start, length), substring(textOf(other), 0, length)].map((part) => (ignoresCase ? lowerCase(part) : part));
    return compare(a, b);
  }),
  strcmp: texts(compare),
  strcasecmp: texts((a, b) => compare(lowerCase(a), lowerCase(b))),
  strncmp: bytewise((a, b = '', length = null) => compare(substring(a, 0, length), substring(textOf(b), 0, length))),
  strncasecmp: bytewise((a, b = '', length = null) => compare(lowerCase(substring(a, 0, length)), lowerCase(substring(textOf(b), 0, length)))),
};
