import type { CodeToken } from '../../php/code-tokens.ts';
import type { Span } from '../../php/facts.ts';
import type { SourceFile } from '../source-file.ts';

/** One operand of the dots that make up a path, or one stretch of an interpolated string. */
export type Piece = Literal | Separator | Anchor | (Span & { kind: 'other' });

/** The span is that of the characters between the quotes. */
export interface Literal extends Span {
  kind: 'literal';
  value: string;
  token: CodeToken;
}

export interface Separator extends Span {
  kind: 'separator';
}

/** `__DIR__`, `dirname(__FILE__)`, or `dirname` of either. */
export interface Anchor extends Span {
  kind: 'anchor';
  /** How many folders above the file's own it names. */
  up: number;
}

/** The pieces of the expression in a span. One that is more than a chain of dots is a single `other`. */
export function piecesIn(source: SourceFile, span: Span): Piece[] {
  const { pieces, next } = chainAt(source.code, source.codeIndexAt(span.start));
  return source.code[next - 1]?.end === span.end ? pieces : [{ kind: 'other', start: span.start, end: span.end }];
}

/** All the literal text in a span, at any depth. */
export function literalsIn({ code }: SourceFile, span: Span): Literal[] {
  return code.filter((token) => token.kind === 'string' && token.start >= span.start && token.end <= span.end)
    .flatMap(stringPieces).filter((piece) => piece.kind === 'literal');
}

/** Every chain of the file that starts with an anchor. */
export function anchoredChains({ code }: SourceFile): Piece[][] {
  const chains: Piece[][] = [];
  for (let index = 0; index < code.length; index++) {
    const anchor = ['->', '::'].includes(code[index - 1]?.text ?? '') ? undefined : anchorAt(code, index);
    if (!anchor || anchor.up < 0) continue;
    chains.push(chainAt(code, index).pieces);
    index = anchor.next - 1;
  }
  return chains;
}

export function isFixed(piece: Piece | undefined): piece is Literal | Separator {
  return piece?.kind === 'literal' || piece?.kind === 'separator';
}

/** The literals and separators that the pieces end in. */
export function fixedTail(pieces: readonly Piece[]): (Literal | Separator)[] {
  return pieces.slice(pieces.findLastIndex((piece) => !isFixed(piece)) + 1).filter(isFixed);
}

/** The anchor of a path that is nothing but an anchor and fixed text. */
export function soleAnchor([first, ...rest]: readonly Piece[]): Anchor | undefined {
  return first?.kind === 'anchor' && rest.every(isFixed) ? first : undefined;
}

export function valueOf(pieces: readonly (Literal | Separator)[]): string {
  return pieces.map((piece) => (piece.kind === 'literal' ? piece.value : '/')).join('');
}

function chainAt(code: readonly CodeToken[], first: number): { pieces: Piece[]; next: number } {
  const pieces: Piece[] = [];
  for (let index = first; ; index++) {
    const next = operandEnd(code, index);
    const [token, last] = [code[index], code[next - 1]];
    if (!token || !last || next === index) return { pieces, next };
    const span = { start: token.start, end: last.end };
    const anchor = anchorAt(code, index);
    if (anchor?.next === next && anchor.up >= 0) pieces.push({ kind: 'anchor', ...span, up: anchor.up });
    else if (token === last && token.kind === 'string') pieces.push(...stringPieces(token));
    else pieces.push({ kind: token === last && /^\\?(?:DIRECTORY_SEPARATOR|DS)$/.test(token.text) ? 'separator' : 'other', ...span });
    if (code[next]?.text !== '.') return { pieces, next };
    index = next;
  }
}

/** Passes over one value with its calls, members and indexes. */
function operandEnd(code: readonly CodeToken[], first: number): number {
  let depth = 0;
  let expectsValue = true;
  for (let index = first; index < code.length; index++) {
    const { kind, text } = code[index] ?? { kind: 'symbol', text: '' };
    const isAccess = ['->', '?->', '::'].includes(text);
    if (text === '(' || text === '[') depth++;
    else if (depth > 0) depth -= Number(text === ')' || text === ']');
    else if (!isAccess && !(expectsValue && ['word', 'variable', 'string', 'heredoc'].includes(kind))) return index;
    expectsValue = isAccess;
  }
  return code.length;
}

/** `__FILE__` is one step below the folder. */
function anchorAt(code: readonly CodeToken[], index: number): { up: number; next: number } | undefined {
  const word = code[index]?.kind === 'word' ? code[index].text.toLowerCase() : '';
  if (word === '__dir__' || word === '__file__') return { up: word === '__dir__' ? 0 : -1, next: index + 1 };
  const inner = /^\\?dirname$/.test(word) && code[index + 1]?.text === '(' ? anchorAt(code, index + 2) : undefined;
  if (!inner) return undefined;
  const [after, levels, closing] = code.slice(inner.next, inner.next + 3).map((token) => token.text);
  if (after === ')') return { up: inner.up + 1, next: inner.next + 1 };
  return after === ',' && /^\d+$/.test(levels ?? '') && closing === ')'
    ? { up: inner.up + Number(levels), next: inner.next + 3 }
    : undefined;
}

function stringPieces(token: CodeToken): Piece[] {
  const pieces: Piece[] = [];
  const escapes = token.text[0] === '"' ? /\\([\\"$])/g : /\\([\\'])/g;
  let start = token.start + 1;
  for (const hole of [...token.holes ?? [], undefined]) {
    const end = hole?.start ?? token.end - 1;
    const value = token.text.slice(start - token.start, end - token.start).replace(escapes, '$1');
    if (value !== '' || !token.holes?.length) pieces.push({ kind: 'literal', start, end, value, token });
    if (hole) pieces.push({ kind: 'other', ...hole });
    start = hole?.end ?? end;
  }
  return pieces;
}
