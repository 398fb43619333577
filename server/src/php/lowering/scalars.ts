import type { Span } from '../facts.ts';
import type { Expression, Scalar } from '../load-program.ts';
import type { ExpressionNode, Interpolation } from '../syntax.ts';
import { unescape } from '../tokens/literals.ts';
import type { FileBuilder } from './file-builder.ts';

export function literal(value: Scalar): Expression {
  return { op: 'literal', value };
}

export function unknown(parts: Expression[] = []): Expression {
  return { op: 'unknown', parts };
}

/** Joins the parts of a string, folding neighbouring literals. */
export function concat(pieces: Expression[]): Expression {
  const parts: Expression[] = [];
  const add = (part: Expression): void => {
    const text = textOf(part);
    const before = textOf(parts.at(-1));
    if (part.op === 'concat') part.parts.forEach(add);
    else if (text === undefined) parts.push(part);
    else if (before === undefined) parts.push(literal(text));
    else parts[parts.length - 1] = literal(before + text);
  };
  pieces.forEach(add);
  const [first = literal('')] = parts;
  return parts.length <= 1 && first.op === 'literal' ? first : { op: 'concat', parts };
}

/** A literal as PHP would print it. Not a float, which JavaScript prints differently. */
export function textOf(expression: Expression | undefined): string | undefined {
  if (expression?.op !== 'literal') return undefined;
  const { value } = expression;
  if (typeof value === 'number') return Number.isSafeInteger(value) ? String(value) : undefined;
  return value === true ? '1' : value || '';
}

function stringSource(file: FileBuilder, node: Span): string {
  return file.spelled(file.source(node));
}

export function lowerInterpolation(file: FileBuilder, node: Interpolation): Expression {
  const quote = file.text.charAt(node.end - 1);
  const pieces = node.value.map((part) => part.expression);
  if (quote === '`') return unknown(pieces.filter((piece) => piece.kind !== 'string').map((piece) => file.expression(piece)));
  if (quote !== '"') return lowerHeredoc(file, node, pieces);
  return concat(pieces.map((piece) => (piece.kind === 'string' ? literal(unescape(stringSource(file, piece), quote)) : file.expression(piece))));
}

/** Every line loses the indentation of the closing label, and the last one its line end. */
function lowerHeredoc(file: FileBuilder, node: Interpolation, pieces: ExpressionNode[]): Expression {
  const source = file.source(node);
  const isNowdoc = /^b?<<<[ \t]*'/i.test(source);
  const indent = source.slice(Math.max(source.lastIndexOf('\n'), source.lastIndexOf('\r')) + 1).search(/[^ \t]/);
  return concat(pieces.map((piece, index) => {
    if (piece.kind !== 'string') return file.expression(piece);
    let text = stringSource(file, piece);
    if (indent > 0) text = text.replace(new RegExp(`(${index === 0 ? '^|' : ''}[\\r\\n])[ \\t]{1,${indent}}`, 'g'), '$1');
    if (index === pieces.length - 1) text = text.slice(0, text.endsWith('\r\n') ? -2 : -1);
    return literal(isNowdoc ? text : unescape(text, ''));
  }));
}

export function lowerMagic(file: FileBuilder, node: Span): Expression {
  const { owner } = file;
  const { kind, name } = file.frame.facts;
  const functionName = kind === 'closure' || kind === 'arrow' ? '{closure}' : name;
  switch (file.source(node).toUpperCase()) {
    case '__FILE__':
      return { op: 'file' };
    case '__DIR__':
      return { op: 'dir' };
    case '__NAMESPACE__':
      return literal(file.names.namespace);
    case '__CLASS__':
      // In a trait it is the class that uses the trait.
      if (owner && (owner.isTrait || owner.name === '')) return { op: 'classConstant', owner: 'self', name: 'class' };
      return literal(owner?.name ?? '');
    case '__TRAIT__':
      return literal(owner?.isTrait ? owner.name : '');
    case '__FUNCTION__':
      return literal(functionName);
    case '__METHOD__':
      return literal(kind === 'method' && owner ? `${owner.name}::${name}` : functionName);
    case '__LINE__':
      return literal(lineAt(file, node.start));
    default:
      return unknown();
  }
}

function lineAt(file: FileBuilder, offset: number): number {
  const from = file.line.offset <= offset ? file.line : { offset: 0, number: 1 };
  file.line = { offset, number: from.number + (file.text.slice(from.offset, offset).match(/\r\n?|\n/g)?.length ?? 0) };
  return file.line.number;
}
