import type { Span, SymbolKind } from '../facts.ts';
import { qualify, shortName, withoutLeadingBackslash } from '../names.ts';
import type { Tokens } from './tokens.ts';

/** The span runs from `use` to just after the `;`. */
export interface ImportStatement extends Span {
  /** As written after `use`; the items of a mixed group have their own. */
  kind: SymbolKind;
  /** `A\B` of `use A\B\{C, D}`: the name has no backslash at either end, the span lacks the last one. */
  prefix?: Span & { name: string };
  items: ImportItem[];
}

/** The span is the whole item, as `function c as d`, without a comma. */
export interface ImportItem extends Span {
  kind: SymbolKind;
  /** The name as written: in a group, without the prefix. */
  nameSpan: Span;
  /** Fully qualified, without a leading backslash. */
  name: string;
  /** The name that it goes by: the one after `as`, else its last part. */
  alias: string;
  /** Whether `as` is written. */
  aliased: boolean;
}

const KINDS: ReadonlyMap<string, SymbolKind> = new Map([['function', 'function'], ['const', 'constant']]);

/** Reads the `use` statement at a token. Of a half-typed one it gives the items that are there. */
export function readImport(tokens: Tokens, use: number): { statement: ImportStatement; next: number; isComplete: boolean } {
  let index = use + 1;
  const accept = (type: string): boolean => tokens.type(index) === type && ++index > 0;
  const readKind = (otherwise: SymbolKind): SymbolKind => (KINDS.has(tokens.type(index)) && KINDS.get(tokens.type(index++))) || otherwise;
  const statement: ImportStatement = { start: tokens.start(use), end: 0, kind: readKind('class'), items: [] };
  if (tokens.type(index + 1) === '\\' && tokens.type(index + 2) === '{') {
    statement.prefix = { ...tokens.span(index), name: withoutLeadingBackslash(tokens.text(index)) };
    index += 3;
  }
  do {
    const start = tokens.start(index);
    const kind = readKind(statement.kind);
    if (tokens.type(index) !== 'name' || (index === use + 1 && isNextStatement(tokens, index))) break;
    const nameSpan = tokens.span(index);
    const name = qualify(statement.prefix?.name ?? '', withoutLeadingBackslash(tokens.text(index++)));
    const aliased = accept('as') && accept('name');
    const alias = aliased ? tokens.text(index - 1) : shortName(name);
    statement.items.push({ start, end: tokens.end(index - 1), kind, nameSpan, name, alias, aliased });
  } while (accept(','));
  const isComplete = (!statement.prefix || accept('}')) && accept(';') && statement.items.length > 0;
  statement.end = tokens.end(index - 1);
  return { statement, next: index, isComplete };
}

function isNextStatement(tokens: Tokens, index: number): boolean {
  return tokens.indent(index) >= 0 && ['(', '::'].includes(tokens.type(index + 1));
}
