import type { Span } from '../../php/facts.ts';
import type { TopStatement } from '../../php/top-statements.ts';
import type { SourceFile } from '../source-file.ts';
import { changedSlice, insert, replace, type Change } from './changes.ts';
import {
  indentAt, indentUnitOf, insertAbove, insertBelow, isBlankLineBelow, joinLines, lineStart, newlineOf, startsLine,
} from './layout.ts';

/** A statement that is nothing but one expression. */
export interface ExpressionStatement extends Span {
  /** False where a closing tag stands in for its `;`. */
  terminated: boolean;
  /** It is the body of an `if` or a loop that has no braces. */
  isBare: boolean;
}

const HEAD = new Set(['declare', 'namespace', 'use']);
const ACCESS_GUARD = /^(?:if\s*\(\s*!\s*)?\\?defined\s*\([^()]*\)\s*(?:\)\s*\{?|or|\|\|)\s*(?:die|exit|return)\b/i;

export function topStatementAt(source: SourceFile, offset: number): TopStatement | undefined {
  return source.statements.find((statement) => statement.start <= offset && offset < statement.end);
}

/** The statement that consists of the expression, perhaps behind `@`, if there is one. */
export function statementOf(source: SourceFile, expression: Span): ExpressionStatement | undefined {
  const { code } = source;
  let first = source.codeIndexAt(expression.start);
  if (code[first - 1]?.text === '@') first--;
  const [before, after] = [code[first - 1], code[source.codeIndexAt(expression.end)]];
  const isBare = /^(?:\)|else|do)$/i.test(before?.text ?? '');
  const isFirst = !before || before.kind === 'markup' || /^(?:[;{}]|\?>)$/.test(before.text)
    || (before.text === ':' && endsLabel(source, first - 1));
  if (!(isBare || isFirst) || (after?.text !== ';' && after?.text !== '?>')) return undefined;
  const terminated = after.text === ';';
  return { start: code[first]?.start ?? expression.start, end: terminated ? after.end : expression.end, terminated, isBare };
}

/** The top-level statements of the namespace that holds the offset, up to the one that holds it. */
export function statementsBefore(source: SourceFile, offset: number): TopStatement[] {
  const before = source.statements.filter((statement) => statement.end <= offset);
  return before.slice(Math.max(0, before.findLastIndex(({ keyword }) => keyword === 'namespace')));
}

/** Whether the statement belongs to the head of a file, which other code has to come after. */
export function isHead(source: SourceFile, statement: TopStatement): boolean {
  if (HEAD.has(statement.keyword)) return true;
  const isFirstCode = source.statements.find(({ keyword }) => !HEAD.has(keyword)) === statement;
  return (isFirstCode && source.facts.signs.accessGuard !== undefined && /^(?:if|!|\(|\\?defined)$/.test(statement.keyword))
    || ACCESS_GUARD.test(source.slice(statement));
}

/** Adds a top-level statement below another, or else as the first of the file. */
export function addStatement(source: SourceFile, below: TopStatement | undefined, line: string): Change[] {
  const { text } = source;
  if (below && !below.terminated) return [insert(below.end, `; ${line}`)];
  if (below) {
    const isSetApart = (isHead(source, below) || text[below.end - 1] === '}') && isBlankLineBelow(text, below.end);
    const indent = indentAt(text, below.start) + (text[below.end - 1] === '{' ? indentUnitOf(text) : '');
    return [insertBelow(text, below.end, isSetApart ? ['', line] : [line], indent)];
  }
  const { namespaceOffset } = source.names;
  const [first] = source.statements;
  if (namespaceOffset !== undefined && (!first || namespaceOffset <= first.start)) {
    const lines = isBlankLineBelow(text, namespaceOffset) ? ['', line] : [line];
    return [insertBelow(text, namespaceOffset, lines, indentAt(text, first?.start ?? 0))];
  }
  if (first && first.keyword !== '<?=') return [insertAbove(text, source.withComments(first).start, [line])];
  // PHP swallows the line end after a closing tag, so the output stays the same.
  return [insert(source.tokens[0]?.start ?? 0, `<?php ${line} ?>${newlineOf(text)}`)];
}

/** Wraps code in an `if`, and indents it, apart from the insides of its strings and markup. */
export function wrapInIf(
  source: SourceFile, span: Span, test: string, above: readonly string[] = [], inner: readonly Change[] = [],
): Change {
  const { text } = source;
  const body = changedSlice(text, span, [...inner, ...startsLine(text, span.start) ? indentation(source, span) : []]);
  const closed = /[;}]$/.test(body) ? body : `${body};`;
  if (!startsLine(text, span.start)) return replace(span, [...above, `if (${test}) {`, closed, '}'].join(' '));
  return replace(span, joinLines(text, [...above, `if (${test}) {`, indentUnitOf(text) + closed, '}'], indentAt(text, span.start)));
}

function indentation(source: SourceFile, span: Span): Change[] {
  const verbatim = source.code.filter(({ kind }) => kind === 'string' || kind === 'heredoc' || kind === 'markup');
  const unit = indentUnitOf(source.text);
  return [...source.slice(span).matchAll(/(?<=[\r\n])[ \t]*\S/g)].map(({ index }) => lineStart(source.text, span.start + index))
    .filter((line) => !verbatim.some(({ kind, start, end }) => (
      kind === 'markup' ? start <= line && line <= end : start < line && line < end)))
    .map((start) => insert(start, unit));
}

/** Tells the colon of `case 1:` or `if (…):` from that of `? :`. */
function endsLabel({ code }: SourceFile, colon: number): boolean {
  for (let index = colon - 1; index >= 0; index--) {
    const text = code[index]?.text ?? '';
    if (text === '?') return false;
    if (/^(?:[;{}]|\?>)$/.test(text)) break;
  }
  return true;
}
