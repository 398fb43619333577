import type { Reference } from './facts.ts';
import type { Expression, Scalar } from './load-program.ts';

export function literal(value: Scalar): Expression {
  return { op: 'literal', value };
}

/** Undefined unless it is a number. */
export function negated(value: Expression): Expression | undefined {
  return value.op === 'literal' && typeof value.value === 'number' ? literal(0 - value.value) : undefined;
}

/** Joins the parts of a string, folding neighbouring literals. */
export function concat(pieces: readonly Expression[]): Expression {
  const parts: Expression[] = [];
  for (const piece of pieces) {
    if (piece.op !== 'concat') addPart(parts, piece);
    else for (const part of piece.parts) addPart(parts, part);
  }
  const first = parts[0] ?? literal('');
  return parts.length <= 1 && first.op === 'literal' ? first : { op: 'concat', parts: parts.slice() };
}

function addPart(parts: Expression[], part: Expression): void {
  const text = textOf(part);
  const before = text === undefined ? undefined : textOf(parts.at(-1));
  if (text === undefined) parts.push(part);
  else if (before === undefined) parts.push(literal(text));
  else parts[parts.length - 1] = literal(before + text);
}

/** A literal as PHP would print it. Not a float, which JavaScript prints differently. */
export function textOf(expression: Expression | undefined): string | undefined {
  if (expression?.op !== 'literal') return undefined;
  const { value } = expression;
  if (typeof value === 'number') return Number.isSafeInteger(value) ? String(value) : undefined;
  return value === true ? '1' : value || '';
}

/** The same for a part of a path, where `DIRECTORY_SEPARATOR` is a slash. */
export function fixedTextOf(part: Expression | undefined, references: readonly Reference[]): string | undefined {
  const constant = part?.op === 'constant' ? references[part.reference] : undefined;
  return (constant?.fallback ?? constant?.name) === 'DIRECTORY_SEPARATOR' ? '/' : textOf(part);
}
