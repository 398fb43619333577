import { LIMITS } from '../limits.ts';
import { charge } from '../work.ts';
import { forEachOption, isChoice } from './choice.ts';
import { fromRequest, inputOf, is, isScalar, type Key, type Option, patternOf, type Scalar, UNKNOWN, unknownFrom, type Value } from './value.ts';

/** Yes, no or unknown. */
export type Truth = boolean | undefined;

export function truthOf(value: Value): Truth {
  if (isScalar(value)) return value !== '0' && Boolean(value);
  switch (value.type) {
    case 'choice': return agreedOn(value.options, truthOf);
    case 'array': return value.entries.size > (value.optional?.size ?? 0) ? true : value.isExact ? false : undefined;
    case 'pattern': return value.parts.some((part) => part !== '' && part !== '0') || undefined;
    case 'unknown': return undefined;
    default: return true;
  }
}

export function fromTruth(truth: Truth): Value {
  return truth ?? UNKNOWN;
}

export function not(truth: Truth): Truth {
  return truth === undefined ? undefined : !truth;
}

/** The answer that all give. */
export function agreed(truths: readonly Truth[]): Truth {
  return truths.every((truth) => truth === truths[0]) ? truths[0] : undefined;
}

function agreedOn(options: readonly Option[], ask: (option: Option) => Truth): Truth {
  const first = ask(options[0] ?? null);
  for (let index = 1; first !== undefined && index < options.length; index++) if (ask(options[index] ?? null) !== first) return undefined;
  return first;
}

export function isNull(value: Value): Truth {
  if (typeof value !== 'object' || value === null) return value === null;
  return value.type === 'choice' ? agreedOn(value.options, isNull) : value.type === 'unknown' ? undefined : false;
}

export function textOf(value: Scalar): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number' && !Number.isSafeInteger(value)) return floatText(value);
  return value === true ? '1' : value === false || value === null ? '' : String(value);
}

/** PHP prints 14 digits, with an exponent where they do not suffice. */
function floatText(value: number): string {
  const [digits = '', exponent = ''] = value.toExponential(13).split('e');
  if (Number(exponent) >= -4 && Number(exponent) < 15) return String(Number(value.toPrecision(14)));
  return `${digits.replace(/(?<=\.\d+?)0+$/, '')}E${exponent}`;
}

export function numberOf(value: Scalar): number {
  return typeof value === 'string' ? (value.includes('Infinity') ? 0 : Number.parseFloat(value) || 0) : Number(value);
}

/** PHP's integers have 64 bits, and JavaScript's numbers hold only 53 of them. */
export function exactly(number: number): Value {
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number : UNKNOWN;
}

export function integerOf(value: Scalar): Value {
  return exactly(Math.trunc(numberOf(value)));
}

/** PHP turns decimal integer strings, booleans and floats into integer keys. */
export function keyOf(value: Scalar): Key {
  if (typeof value !== 'string') return value === null ? '' : Math.trunc(Number(value));
  return value.charCodeAt(0) <= 57 && /^(0|-?[1-9]\d{0,14})$/.test(value) ? Number(value) : value;
}

export function concat(values: readonly Value[]): Value {
  if (!values.some(isChoice)) return concatOptions(values as readonly Option[]);
  // Alternatives multiply, and those of markup, SQL or a list of words are of no use.
  return forEachOption(values.map((value) => (is(value, 'choice') && value.options.some(isProse) ? unknownFrom(value) : value)), concatOptions);
}

const PROSE = /[<>"\n=]|^ | $/;

function isProse(option: Option): boolean {
  return typeof option === 'string' ? PROSE.test(option) : is(option, 'pattern') && option.parts.some(isProse);
}

/** Patterns with more holes than this tell nothing more about a path. */
const MOST_PARTS = 8;
const NO_HOLE = [''];
const ONE_HOLE = ['', ''];

function concatOptions(options: readonly Option[]): Value {
  const parts: string[] = [];
  let last = '';
  let input: string | undefined;
  for (const option of options) {
    const pieces = isScalar(option) ? NO_HOLE : option.type === 'pattern' ? option.parts : ONE_HOLE;
    input ??= inputOf(option);
    last += isScalar(option) ? textOf(option) : pieces[0] ?? '';
    for (let index = 1; index < pieces.length; index++) {
      if (parts.length === 0 || (last !== '' && parts.length < MOST_PARTS)) parts.push(last);
      last = pieces[index] ?? '';
    }
    if (last.length > LIMITS.stringLength) return UNKNOWN;
  }
  charge(options.length + (last.length >> 6));
  if (parts.length === 0) return last;
  parts.push(last);
  return parts.every((part) => part === '') ? fromRequest(input) : patternOf(parts, input);
}
