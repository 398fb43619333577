import { emptyFunction } from '../empty-facts.ts';
import type { ClassFacts, Declaration, FileFacts, Member, Use } from '../facts.ts';
import { ownString } from '../own-string.ts';
import { KEYWORDS, Token } from '../tokens/token.ts';
import { attempt } from './attempt.ts';
import { type Attributes, referToAttributes, skipAttributes } from './attributes.ts';
import { SYNTAX_ERROR } from './cursor.ts';
import type { FileBuilder } from './file-builder.ts';
import { readFunction, readHooks } from './functions.ts';
import { readOrphanFunction, skipBroken } from './lost.ts';
import { Role } from './roles.ts';
import { Modifier, readDefault, readModifiers, referToOptionalType, referToType } from './signatures.ts';

export type ClassKeyword = 'class' | 'interface' | 'trait' | 'enum';

/** From after its name or its arguments. Returns the index of the class. */
export function readClass(file: FileBuilder, keyword: ClassKeyword, name: string, attributes: Attributes): number {
  const facts: ClassFacts = {
    name: ownString(name), parent: undefined, interfaces: [], traits: [], constants: [], properties: [], staticProperties: [], methods: [],
  };
  const index = file.facts.classes.push(facts) - 1;
  const { owner } = file;
  referToAttributes(file, attributes);
  if (keyword === 'enum' && file.accept(Token[':'])) file.take(Token.name);
  if (keyword === 'interface' && file.accept(Token.extends)) facts.interfaces = referToAll(file, 'extends');
  if (keyword === 'class' && file.accept(Token.extends)) facts.parent = referToClass(file, 'extends');
  if ((keyword === 'class' || keyword === 'enum') && file.accept(Token.implements)) facts.interfaces = referToAll(file, 'implements');
  file.owner = { index, facts, isTrait: keyword === 'trait' };
  file.take(Token['{']);
  while (file.token !== Token['}'] && file.token !== Token.end) {
    if (file.recovers) readMemberOrLose(file, facts);
    else readMember(file, facts);
  }
  file.take(Token['}']);
  file.owner = owner;
  return index;
}

/**
 * PHP binds a class early only if it has no interface and no trait. An enum has `UnitEnum`, and `__toString` brings
 * `Stringable`. test/oracle/hoisting.test.js holds this to real PHP.
 */
export function hoistingOf({ functions }: FileFacts, keyword: ClassKeyword, facts: ClassFacts): Declaration['hoisted'] {
  if (keyword === 'enum' || facts.interfaces.length > 0 || facts.traits.length > 0) return 'never';
  if (keyword !== 'trait' && facts.methods.some((index) => /^__toString$/i.test(functions[index]?.name ?? ''))) return 'never';
  return facts.parent === undefined ? 'always' : 'if-parent-exists';
}

/** Undefined for `self` and `parent`. */
export function referToClass(file: FileBuilder, use: Use): number | undefined {
  if (file.token !== Token.name) throw SYNTAX_ERROR;
  const word = file.word();
  return word.role & (Role.self | Role.parent) ? void file.next() : file.refer('class', file.meaningOf('class', word), use);
}

function referToAll(file: FileBuilder, use: Use): number[] {
  const references: (number | undefined)[] = [];
  do references.push(referToClass(file, use));
  while (file.accept(Token[',']));
  return references.filter((reference) => reference !== undefined);
}

function readMemberOrLose(file: FileBuilder, facts: ClassFacts): void {
  const { index } = file;
  if (attempt(file, () => (readMember(file, facts), true))) return;
  skipBroken(file, index);
  if (file.token === Token['{']) readOrphanFunction(file);
}

function readMember(file: FileBuilder, facts: ClassFacts): void {
  const { start } = file;
  const attributes = skipAttributes(file);
  const modifiers = readModifiers(file);
  if (file.accept(Token.function)) {
    file.accept(Token['&']);
    const method = emptyFunction('method', file.word().text, start, 0);
    method.isStatic = (modifiers & Modifier.static) !== 0;
    method.isPrivate = (modifiers & Modifier.private) !== 0;
    file.take(Token.name);
    facts.methods.push(readFunction(file, method, attributes, 'whole'));
    return;
  }
  referToAttributes(file, attributes);
  if (file.accept(Token.use)) readTraits(file, facts);
  else if (file.accept(Token.const)) readConstants(file, facts);
  else if (file.accept(Token.case)) readCase(file, facts);
  else if (modifiers === Modifier.none) throw SYNTAX_ERROR;
  else readProperties(file, modifiers & Modifier.static ? facts.staticProperties : facts.properties);
}

function readProperties(file: FileBuilder, properties: Member[]): void {
  referToOptionalType(file);
  do {
    if (file.token !== Token.variable) throw SYNTAX_ERROR;
    const { text: name } = file.word(1);
    file.next();
    properties.push({ name, value: readDefault(file) });
    if (readHooks(file, name)) return;
  } while (file.accept(Token[',']));
  file.take(Token[';']);
}

function readConstants(file: FileBuilder, facts: ClassFacts): void {
  if (file.peek() !== Token['=']) referToType(file);
  do {
    if (file.peek() !== Token['=']) throw SYNTAX_ERROR;
    facts.constants.push(readConstant(file));
  } while (file.accept(Token[',']));
  file.take(Token[';']);
}

/** The constant is an object; the value that backs it is kept under the text that reads it. */
function readCase(file: FileBuilder, facts: ClassFacts): void {
  const { name, value } = readConstant(file);
  facts.constants.push({ name, value: undefined }, ...value ? [{ name: `${name}->value`, value }] : []);
  file.take(Token[';']);
}

function readConstant(file: FileBuilder): Member {
  const { text: name } = file.word();
  takeIdentifier(file);
  return { name, value: readDefault(file) };
}

function readTraits(file: FileBuilder, facts: ClassFacts): void {
  facts.traits.push(...referToAll(file, 'trait'));
  if (!file.accept(Token['{'])) return file.take(Token[';']);
  while (!file.accept(Token['}'])) {
    if (file.peek() === Token['::']) {
      referToClass(file, 'trait');
      file.next();
    }
    takeIdentifier(file);
    if (file.accept(Token.insteadof)) {
      referToAll(file, 'trait');
    } else {
      file.take(Token.as);
      if (readModifiers(file) === Modifier.none || file.token !== Token[';']) takeIdentifier(file);
    }
    file.take(Token[';']);
  }
}

/** A member may have the name of a keyword. */
function takeIdentifier(file: FileBuilder): void {
  file.take(KEYWORDS.includes(file.token) ? file.token : Token.name);
}
