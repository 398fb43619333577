import { LIMITS } from '../limits.ts';
import { forEachOption } from './choice.ts';
import { inputOf, is, isScalar, isVague, type Key, type Option, optionsOf, type Scalar, UNKNOWN, unknownFrom, type Value } from './value.ts';

/** Yes, no or unknown. */
export type Truth = boolean | undefined;

export function truthOf(value: Value): Truth {
  if (isScalar(value)) return value !== '0' && Boolean(value);
  switch (value.type) {
    case 'choice': return agreed(value.options.map(truthOf));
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

export function isNull(value: Value): Truth {
  return agreed(optionsOf(value).map((option) => (is(option, 'unknown') ? undefined : option === null)));
}

export function textOf(value: Scalar): string {
  return value === true ? '1' : value === false || value === null ? '' : String(value);
}

export function numberOf(value: Scalar): number {
  return typeof value === 'string' ? Number.parseFloat(value) || 0 : Number(value);
}

/** PHP turns decimal integer strings, booleans and floats into integer keys. */
export function keyOf(value: Scalar): Key {
  if (typeof value !== 'string') return value === null ? '' : Math.trunc(Number(value));
  return value.charCodeAt(0) <= 57 && /^(0|-?[1-9]\d{0,14})$/.test(value) ? Number(value) : value;
}

export function concat(values: readonly Value[]): Value {
  // Alternatives multiply, and those of markup or SQL are of no use.
  return forEachOption(values.map((value) => (is(value, 'choice') && value.options.some(isProse) ? unknownFrom(value) : value)), concatOptions);
}

function isProse(option: Option): boolean {
  const texts = is(option, 'pattern') ? option.parts : [option];
  return texts.some((text) => typeof text === 'string' && /[<>"\n=]/.test(text));
}

/** Patterns with more holes than this tell nothing more about a path. */
const MOST_PARTS = 8;

function concatOptions(options: readonly Option[]): Value {
  const parts: string[] = [];
  let last = '';
  let input: string | undefined;
  for (const option of options) {
    const pieces = isScalar(option) ? [textOf(option)] : option.type === 'pattern' ? option.parts : ['', ''];
    if (isVague(option)) input ??= inputOf(option);
    for (const [index, piece] of pieces.entries()) {
      if (index > 0 && (parts.length === 0 || (last !== '' && parts.length < MOST_PARTS))) parts.push(last);
      last = index > 0 ? piece : last + piece;
    }
    if (last.length > LIMITS.stringLength) return UNKNOWN;
  }
  if (parts.length === 0) return last;
  parts.push(last);
  if (parts.every((part) => part === '')) return input === undefined ? UNKNOWN : { type: 'unknown', input };
  return input === undefined ? { type: 'pattern', parts } : { type: 'pattern', parts, input };
}
