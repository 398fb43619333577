import { emptyFunction } from '../empty-facts.ts';
import type { ClassFacts, Declaration, Span } from '../facts.ts';
import { qualify } from '../names.ts';
import { ownString } from '../own-string.ts';
import { Code } from '../packing/codes.ts';
import { readImport } from '../tokens/imports.ts';
import { tableOf, Token, TYPES } from '../tokens/token.ts';
import { type Attributes, referToAttributes } from './attributes.ts';
import { CLOSING_BRACE, readUntil } from './blocks.ts';
import { type ClassKeyword, hoistingOf, readClass } from './classes.ts';
import { SYNTAX_ERROR } from './cursor.ts';
import type { FileBuilder } from './file-builder.ts';
import { readFunction } from './functions.ts';
import { readKeptValue } from './signatures.ts';

const CLASS_MODIFIERS = tableOf(['abstract', 'final', 'readonly']);

export function readNamespace(file: FileBuilder): void {
  const { start, facts: { namespaces, signs } } = file;
  if (file.nesting + file.depth > 0) throw SYNTAX_ERROR;
  file.next();
  const name = file.token === Token.name ? ownString(file.written()) : '';
  if (name !== '') file.next();
  const body = { start: file.stop, end: file.text.length };
  const { end } = file;
  const hasBraces = name === '' || file.token === Token['{'];
  file.take(hasBraces ? Token['{'] : Token[';']);
  const previous = namespaces.at(-1);
  if (previous && previous.body.end > start) previous.body.end = start;
  namespaces.push({ name, start, end, body });
  signs.mustComeFirst = true;
  file.enterNamespace(name);
  if (!hasBraces) return;
  file.descend();
  readUntil(file, CLOSING_BRACE);
  file.depth--;
  file.take(Token['}']);
  body.end = file.end - 1;
}

export function readUse(file: FileBuilder): void {
  const { statement, next, isComplete } = readImport(file.tokens, file.index);
  if (!isComplete) file.facts.hasSyntaxError = true;
  if (file.frame.index === 0) for (const item of statement.items) file.addImport(item);
  file.seek(next);
}

export function declareClass(file: FileBuilder, start: number, attributes: Attributes): void {
  const hasModifiers = CLASS_MODIFIERS[file.token] !== 0;
  while (CLASS_MODIFIERS[file.token] !== 0) file.next();
  const keyword = TYPES[file.token] as ClassKeyword;
  file.take(hasModifiers ? Token.class : file.token);
  const declaration = declareName(file, 'class', keyword, { start, end: start });
  declaration.definition = readClass(file, keyword, declaration.name, attributes);
  declaration.statement.end = file.end;
  if (file.frame.blocks === 0) declaration.hoisted = hoistingOf(file.facts, keyword, file.facts.classes[declaration.definition] as ClassFacts);
}

export function declareFunction(file: FileBuilder, start: number, attributes: Attributes): void {
  file.next();
  file.accept(Token['&']);
  const declaration = declareName(file, 'function', 'function', { start, end: start });
  declaration.definition = readFunction(file, emptyFunction('function', declaration.name, start, 0), attributes, 'whole');
  declaration.statement.end = file.end;
  if (file.frame.blocks === 0) declaration.hoisted = 'always';
}

export function declareConstants(file: FileBuilder, start: number, attributes: Attributes): void {
  const statement = { start, end: start };
  // PHP refuses it inside a function or a block. It is kept, since a half-typed line above may have left that open.
  if (file.frame.blocks > 0) file.facts.hasSyntaxError = true;
  referToAttributes(file, attributes);
  do {
    file.next();
    const declaration = declareName(file, 'constant', 'const', statement);
    file.take(Token['=']);
    declaration.value = readKeptValue(file);
  } while (file.token === Token[',']);
  file.take(Token[';']);
  statement.end = file.end;
}

function declareName(file: FileBuilder, kind: Declaration['kind'], keyword: Declaration['keyword'], statement: Span): Declaration {
  if (file.token !== Token.name) throw SYNTAX_ERROR;
  const [index, declaration] = file.declare(kind, keyword, qualify(file.names.namespace, file.written()), file.tokens.span(file.index), statement);
  file.next();
  file.out.codeWith(Code.declare, index);
  return declaration;
}
