import type { Reference, Use } from '../facts.ts';
import type { Expression } from '../load-program.ts';
import { withName } from '../notes/effects.ts';
import { CLASS_KEYWORDS, Code } from '../packing/codes.ts';
import { tableOf, Token } from '../tokens/token.ts';
import { readArguments, readMethodCall, writeCall } from './calls.ts';
import { SYNTAX_ERROR } from './cursor.ts';
import type { FileBuilder } from './file-builder.ts';
import { Role } from './roles.ts';
import { Feature } from './features.ts';

const LINKS = tableOf(['->', '?->', '::', '[', '(', '{']);

/** Also `$$name` and `${…}`. */
export function readVariable(file: FileBuilder): Feature {
  if (file.token === Token.variable) return readPlainVariable(file, 1);
  readComputedName(file);
  file.out.code(Code.dynamicVariable);
  return Feature.none;
}

/** @param dollars 0 for the name in `"${name}"` */
export function readPlainVariable(file: FileBuilder, dollars: number): Feature {
  const { out, frame } = file;
  const word = file.word(dollars);
  const start = file.start + dollars - 1;
  if (word.text !== 'this') file.variables.note(word, start, true);
  else if (frame.index === 0) file.facts.signs.usesThis = true;
  out.code(Code.variable);
  file.takeText(dollars);
  out.whole(start);
  return word.text === 'GLOBALS' ? Feature.variable | Feature.globals : Feature.variable;
}

/** What follows a `$` that stands by itself. */
function readComputedName(file: FileBuilder): void {
  const outer = file.enter();
  file.take(Token.$);
  if (file.token === Token['{']) readBraced(file);
  else readVariable(file);
  file.leave(outer);
}

function readBraced(file: FileBuilder): void {
  file.take(Token['{']);
  file.expression();
  file.take(Token['}']);
}

/** A name that is no reference, as a string. */
export function readIdentifier(file: FileBuilder, skipped = 0): void {
  file.out.code(Code.string);
  file.takeText(skipped);
}

/**
 * The members, elements and calls that follow an operand.
 * @param mayCall false in the name of a class, where the parentheses belong to `new`
 */
export function readChain(file: FileBuilder, first: Feature, start: number, mayCall: boolean): Feature {
  const { out } = file;
  let features = first;
  for (let token = file.token; LINKS[token] !== 0; token = file.token) {
    if (token === Token['->'] || token === Token['?->']) {
      file.next();
      features = readMember(file, start, mayCall);
    } else if (token === Token['::']) {
      features = readAfterColons(file, start, mayCall);
    } else if (token === Token['(']) {
      if (!mayCall) break;
      readArguments(file);
      writeCall(file, start, undefined);
      features = Feature.none;
    } else {
      // PHP 7 took `$text{0}`. After a default, a brace opens a property's hooks.
      if (token === Token['{'] && file.frame.defaults > 0) break;
      const mark = out.length;
      file.next();
      if (token === Token['['] && file.isAt(Token[']'])) out.code(Code.nothing);
      else file.expression();
      file.take(token === Token['['] ? Token[']'] : Token['}']);
      features = writeIndex(file, features, mark);
    }
    file.link();
  }
  return features;
}

/** @param mark where the key starts */
export function writeIndex(file: FileBuilder, base: Feature, mark: number): Feature {
  const { out, frame: { facts } } = file;
  const key = base & Feature.globals ? out.readBack<Expression | undefined>(mark) : undefined;
  if (key?.op === 'literal') facts.globalsUsed = withName(facts.globalsUsed, String(key.value));
  out.code(Code.index);
  if (base & Feature.globals) return Feature.none;
  return base & (Feature.variable | Feature.element) ? Feature.element : base & Feature.member;
}

function readMember(file: FileBuilder, start: number, mayCall: boolean): Feature {
  const { token, index, out: { length: mark } } = file;
  if (token === Token.name) readIdentifier(file);
  else if (token === Token['{']) readBraced(file);
  else readVariable(file);
  if (mayCall && file.token === Token['(']) return readMethodCall(file, Code.methodCall, start, index, mark);
  file.out.code(Code.property);
  return Feature.member;
}

/** A class's name or keyword, the `::` and what follows it. */
export function readStaticMember(file: FileBuilder, mayCall = true): Feature {
  const { start, tokens, index } = file;
  const isNameOnly = file.peek(2) === Token.name && tokens.end(index + 2) - tokens.start(index + 2) === 'class'.length && file.peek(3) !== Token['(']
    && tokens.text(index + 2).toLowerCase() === 'class';
  const mark = file.out.length;
  const reference = readOwner(file, isNameOnly ? 'class-name' : 'static');
  if (!isNameOnly || reference === undefined) return readAfterColons(file, start, mayCall);
  file.out.length = mark;
  file.out.string((file.facts.references[reference] as Reference).name);
  file.seek(index + 3);
  return Feature.none;
}

/** Returns the index of the reference, unless it is a keyword. */
function readOwner(file: FileBuilder, use: Use): number | undefined {
  const word = file.token === Token.name ? file.word() : undefined;
  if (word && !(word.role & (Role.self | Role.parent))) {
    const reference = file.refer('class', file.meaningOf('class', word), use);
    file.out.codeWith(Code.number, reference);
    return reference;
  }
  file.out.codeWith(Code.keyword, CLASS_KEYWORDS.indexOf(!word ? 'static' : word.role & Role.self ? 'self' : 'parent'));
  file.next();
  return undefined;
}

function readAfterColons(file: FileBuilder, start: number, mayCall: boolean): Feature {
  file.next();
  const { token, index, out } = file;
  const mark = out.length;
  const isCalled = mayCall && file.tokens.at((token === Token['{'] ? file.tokens.closingBrace(index) : index) + 1) === Token['('];
  if (token === Token.name && !isCalled) {
    out.code(Code.classConstant);
    if (file.word().role & Role.class) {
      out.text('class');
      file.next();
    } else {
      file.takeText(0);
    }
    return Feature.none;
  }
  if (token === Token['{'] && !isCalled) {
    out.codeWith(Code.classConstant, 0);
    readBraced(file);
    out.codeOfList(Code.unknown, 2);
    return Feature.none;
  }
  if (token === Token.name) readIdentifier(file);
  else if (token === Token['{']) readBraced(file);
  else if (token !== Token.variable) readComputedName(file);
  else if (isCalled) readVariable(file);
  else readIdentifier(file, 1);
  if (!mayCall || !file.isAt(Token['('])) {
    out.code(Code.staticProperty);
    return Feature.member;
  }
  if (token === Token.$) out.code(Code.dynamicVariable);
  return readMethodCall(file, Code.staticCall, start, index, mark);
}

/** After `new` or `instanceof`. */
export function readClassName(file: FileBuilder, use: Use): void {
  const { token, start } = file;
  if (token === Token['(']) file.parenthesized();
  else if (token === Token.variable || token === Token.$) readChain(file, readVariable(file), start, false);
  else if (token !== Token.name && token !== Token.static) throw SYNTAX_ERROR;
  else if (file.peek() === Token['::']) readChain(file, readStaticMember(file, false), start, false);
  else readOwner(file, use);
}
