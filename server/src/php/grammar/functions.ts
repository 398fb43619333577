import { emptyFunction } from '../empty-facts.ts';
import type { FunctionFacts, Parameter } from '../facts.ts';
import { withName } from '../notes/effects.ts';
import { Code } from '../packing/codes.ts';
import { Token } from '../tokens/token.ts';
import { type Attributes, referToAttributes, skipAttributes } from './attributes.ts';
import { readBlock } from './blocks.ts';
import { SYNTAX_ERROR } from './cursor.ts';
import { type FileBuilder, newFrame } from './file-builder.ts';
import { noteKept } from './value-uses.ts';
import { Modifier, readDefault, readModifiers, referToOptionalType, referToType } from './signatures.ts';
import { Feature } from './features.ts';
import type { Word } from './words.ts';

/** What follows a function's name: all that its kind has, only a body, or what a property hook has. */
type Form = 'whole' | 'body' | 'hook';

export function readClosure(file: FileBuilder, attributes: Attributes): Feature {
  const isStatic = file.accept(Token.static);
  const facts = emptyFunction(file.token === Token.fn ? 'arrow' : 'closure', '', file.start, 0);
  facts.isStatic = isStatic;
  file.take(facts.kind === 'arrow' ? Token.fn : Token.function);
  file.accept(Token['&']);
  const index = readFunction(file, facts, attributes, 'whole');
  file.out.codeWith(Code.closure, index);
  file.link();
  return Feature.none;
}

/** Fills in the facts, and returns their index. */
export function readFunction(file: FileBuilder, facts: FunctionFacts, attributes: Attributes, form: Form): number {
  const { frame, guards, owner, out, variables } = file;
  const index = file.facts.functions.push(facts) - 1;
  // A function that is declared inside a method belongs to no class.
  if (facts.kind === 'function') file.owner = undefined;
  facts.owner = file.owner?.index;
  file.frame = newFrame(index, facts);
  const start = out.beginProgram(index);
  const mark = variables.enterFunction();
  referToAttributes(file, attributes);
  if (form === 'whole' || (form === 'hook' && file.token === Token['('])) readParameters(file, facts);
  const captured = facts.kind === 'closure' && file.accept(Token.use) ? readCaptures(file, facts) : undefined;
  if (form === 'whole' && file.accept(Token[':'])) referToType(file);
  readBody(file, facts, form);
  out.endAside(start);
  const read = variables.leaveFunction(mark, facts, file.frame.writesAny);
  if (read.length > 0) facts.firstRead = read.map(({ text }) => text);
  // What a closure takes from the code around it is a read there.
  for (const word of (facts.kind === 'arrow' ? read : captured) ?? []) variables.note(word, -1, true);
  if (facts.kind === 'method' && file.guards !== guards && facts.name.toLowerCase() === '__construct') {
    for (const guard of file.guards.slice(guards.length)) file.facts.checkedNames = withName(file.facts.checkedNames, guard);
  }
  file.frame = frame;
  file.guards = guards;
  file.owner = owner;
  return index;
}

function readBody(file: FileBuilder, facts: FunctionFacts, form: Form): void {
  const isExpression = facts.kind === 'arrow' || (form === 'hook' && file.token === Token['=>']);
  const isAbstract = facts.kind === 'method' && file.token === Token[';'];
  if (isExpression) {
    const mark = file.out.length;
    file.take(Token['=>']);
    noteKept(file, file.expression(), mark);
    file.out.code(Code.return);
  } else if (!isAbstract) {
    facts.bodyStart = file.start + 1;
    readBlock(file);
  }
  facts.end = file.end;
  if (facts.kind === 'method' && (isExpression || isAbstract)) file.take(Token[';']);
}

function readParameters(file: FileBuilder, facts: FunctionFacts): void {
  file.take(Token['(']);
  if (file.accept(Token[')'])) return;
  const parameters: Parameter[] = [];
  do parameters.push(readParameter(file));
  while (file.accept(Token[',']) && file.token !== Token[')']);
  file.take(Token[')']);
  // Pushing has left room for more.
  facts.parameters = parameters.slice();
}

function readParameter(file: FileBuilder): Parameter {
  referToAttributes(file, skipAttributes(file));
  const modifiers = readModifiers(file);
  referToOptionalType(file);
  const byReference = file.accept(Token['&']) || undefined;
  const variadic = file.accept(Token['...']) || undefined;
  const { text: name } = takeGiven(file);
  const value = readDefault(file);
  const promoted = readHooks(file, name) || modifiers !== Modifier.none || undefined;
  return { name, byReference, variadic, promoted, value };
}

function readCaptures(file: FileBuilder, facts: FunctionFacts): Word[] {
  const captures: { word: Word; byReference: boolean }[] = [];
  file.take(Token['(']);
  do captures.push({ byReference: file.accept(Token['&']), word: takeGiven(file) });
  while (file.accept(Token[',']) && file.token !== Token[')']);
  file.take(Token[')']);
  facts.captures = captures.map(({ word, byReference }) => ({ name: word.text, byReference }));
  return captures.map(({ word }) => word);
}

/** A variable that the function starts with. */
function takeGiven(file: FileBuilder): Word {
  if (file.token !== Token.variable) throw SYNTAX_ERROR;
  const word = file.word(1);
  file.variables.note(word, file.start, false);
  file.next();
  return word;
}

/** False if there are none. A hook is named as PHP names it, `$property::get`, which no call can reach. */
export function readHooks(file: FileBuilder, property: string): boolean {
  if (!file.accept(Token['{'])) return false;
  const outer = file.enter();
  while (!file.accept(Token['}'])) {
    const { start } = file;
    const attributes = skipAttributes(file);
    file.accept(Token.final);
    file.accept(Token['&']);
    const name = file.written();
    if (!/^[gs]et$/i.test(name)) throw SYNTAX_ERROR;
    file.next();
    readFunction(file, emptyFunction('method', `$${property}::${name}`, start, 0), attributes, 'hook');
  }
  file.leave(outer);
  return true;
}
