import type { UnaryOperator } from '../../php/load-program.ts';
import { forEachOption, mapOptions } from './choice.ts';
import { concat, exactly, fromTruth, integerOf, not, numberOf, textOf, type Truth, truthOf } from './conversions.ts';
import { overriddenBy } from './elements.ts';
import { is, isScalar, type Option, PhpArray, type Scalar, UNKNOWN, unknownFrom, type Value } from './value.ts';

export function operate(operator: string, left: Value, right: Value): Value {
  if (operator === '.') return concat([left, right]);
  if (!is(left, 'choice') && !is(right, 'choice')) return operateOnOptions(operator, left, right);
  return forEachOption([left, right], (options) => operateOnOptions(operator, options[0] ?? null, options[1] ?? null));
}

export function convert(operator: UnaryOperator, value: Value): Value {
  switch (operator) {
    case '@': return value;
    case '!': return fromTruth(not(truthOf(value)));
    case 'bool': return fromTruth(truthOf(value));
    case 'string': return concat([value]);
    case 'clone': case 'object': return UNKNOWN;
    case 'array': return mapOptions(value, (option) => (is(option, 'array')
      ? option
      : isScalar(option) ? PhpArray.list(option === null ? [] : [option]) : UNKNOWN));
    default: return mapOptions(value, (option) => (isScalar(option) ? (operator === '-' ? 0 - numberOf(option) : integerOf(option)) : UNKNOWN));
  }
}

function operateOnOptions(operator: string, a: Option, b: Option): Value {
  switch (operator) {
    case '===': return fromTruth(equals(a, b, true));
    case '!==': return fromTruth(not(equals(a, b, true)));
    case '==': return fromTruth(equals(a, b, false));
    case '!=': return fromTruth(not(equals(a, b, false)));
    default:
      if (operator === '+' && is(a, 'array')) return union(a, b);
      return isScalar(a) && isScalar(b) ? calculate(operator, a, b) : UNKNOWN;
  }
}

export function isEquality(operator: string): boolean {
  return operator === '===' || operator === '!==' || operator === '==' || operator === '!=';
}

export function equals(a: Option, b: Option, strict: boolean): Truth {
  if (isScalar(a) && isScalar(b)) return strict ? a === b : looselyEquals(a, b);
  if (isScalar(a)) return equals(b, a, strict);
  if (a.type === 'unknown' || is(b, 'unknown')) return undefined;
  if (!isScalar(b)) return a === b && a.type === 'object' ? true : undefined;
  if (!strict && (b === null || typeof b === 'boolean')) return b ? truthOf(a) : not(truthOf(a));
  if (a.type !== 'pattern') return strict || a.type === 'array' ? false : undefined;
  if (typeof b !== 'string') return strict ? false : undefined;
  return b.startsWith(a.parts[0] ?? '') && b.endsWith(a.parts.at(-1) ?? '') ? undefined : false;
}

function isNumeric(value: Scalar): boolean {
  return typeof value === 'number' || (typeof value === 'string' && /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i.test(value));
}

function looselyEquals(a: Scalar, b: Scalar): Truth {
  if (isNumeric(a) && isNumeric(b)) return numberOf(a) === numberOf(b);
  const types = [typeof a, typeof b];
  if (types.includes('boolean') || !types.includes('string')) return truthOf(a) === truthOf(b);
  // Before PHP 8 a number equals any text that starts with it, and 0 equals any word.
  if (types.includes('number') && numberOf(a) === numberOf(b)) return undefined;
  return textOf(a) === textOf(b);
}

function calculate(operator: string, left: Scalar, right: Scalar): Value {
  if (operator === 'xor') return truthOf(left) !== truthOf(right);
  if ([left, right].some((value) => typeof value === 'string' && !isNumeric(value))) return UNKNOWN;
  // Beside a boolean or null, a comparison is one of truths or of texts; and `&` and `|` of two strings work on their bytes.
  if (/^[<>]/.test(operator) && !(isNumeric(left) && isNumeric(right))) return compareTruths(operator, left, right);
  if (/^[&|]/.test(operator) && typeof left === 'string' && typeof right === 'string') return UNKNOWN;
  const [a, b] = [numberOf(left), numberOf(right)];
  switch (operator) {
    case '+': return exactly(a + b);
    case '-': return exactly(a - b);
    case '*': return exactly(a * b);
    case '/': return exactly(a / b);
    case '%': return Math.trunc(b) === 0 ? UNKNOWN : Math.trunc(a) % Math.trunc(b);
    case '<': return a < b;
    case '<=': return a <= b;
    case '>': return a > b;
    case '>=': return a >= b;
    case '&': return a === (a | 0) && b === (b | 0) ? a & b : UNKNOWN;
    case '|': return a === (a | 0) && b === (b | 0) ? a | b : UNKNOWN;
    default: return UNKNOWN;
  }
}

function compareTruths(operator: string, left: Scalar, right: Scalar): Value {
  if (operator === '<<' || operator === '>>' || ([left, right].includes(null) && [typeof left, typeof right].includes('string'))) return UNKNOWN;
  return calculate(operator, Number(truthOf(left)), Number(truthOf(right)));
}

function union(a: PhpArray, b: Option): PhpArray {
  const entries = new Map(a.entries);
  if (!is(b, 'array')) return new PhpArray(entries, unknownFrom(a.rest ?? null), a.optional);
  for (const [key, value] of overriddenBy(b, a).entries) if (!entries.has(key)) entries.set(key, value);
  return new PhpArray(entries, a.isExact && b.isExact ? undefined : unknownFrom(a.rest ?? null, b.rest ?? null), a.optional);
}
