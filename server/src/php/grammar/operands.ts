import { Code, Flag } from '../packing/codes.ts';
import { tableOf, Token } from '../tokens/token.ts';
import { readArray } from './arrays.ts';
import { skipAttributes } from './attributes.ts';
import { readArguments, readNamedCall } from './calls.ts';
import { readClass } from './classes.ts';
import { readMatch } from './switches.ts';
import { SYNTAX_ERROR } from './cursor.ts';
import type { FileBuilder } from './file-builder.ts';
import { readClosure } from './functions.ts';
import { readInclude } from './includes.ts';
import { readChain, readClassName, readStaticMember, readVariable } from './members.ts';
import { noteWrite } from './value-uses.ts';
import { INFIX, PREFIX } from './precedence.ts';
import { Role } from './roles.ts';
import { readMagic, readNumber, readString, readTemplate } from './scalars.ts';
import { Feature } from './features.ts';

const ENDS_EXPRESSION = tableOf([';', ',', ')', ']', '}', ':', '=>', 'as']);

/** A variable, a value or a construct, with the members, elements and calls that follow it. */
export function readOperand(file: FileBuilder): Feature {
  const { token, start, out } = file;
  let features = Feature.none;
  switch (token) {
    case Token.variable: case Token.$: features = readVariable(file); break;
    case Token.name: features = readName(file); break;
    case Token.string: readString(file); break;
    case Token.number: readNumber(file); break;
    case Token['[']: case Token.array: features = readArray(file); break;
    case Token['"']: readTemplate(file); break;
    case Token.magic: readMagic(file); break;
    case Token.new: readNew(file); break;
    case Token['(']: features = file.parenthesized() & (Feature.carried | Feature.stops | Feature.work | Feature.globals); break;
    case Token.static:
      if (file.peek() !== Token['::']) return readConstruct(file);
      features = readStaticMember(file);
      break;
    case Token.exit: case Token.clone:
      file.next();
      readArguments(file);
      out.code(token === Token.exit ? Code.exit : Code.clone);
      features = token === Token.exit ? Feature.stops : Feature.none;
      break;
    case Token.data:
      file.next();
      out.codeOfList(Code.unknown, 0);
      break;
    default: return readConstruct(file);
  }
  return readChain(file, features, start, true);
}

function readName(file: FileBuilder): Feature {
  const after = file.peek();
  if (after === Token['(']) return readNamedCall(file);
  if (after === Token['::']) return readStaticMember(file);
  const { out } = file;
  const word = file.word();
  const { role } = word;
  if (role & (Role.true | Role.false | Role.null | Role.self | Role.parent)) {
    file.next();
    if (role & (Role.self | Role.parent)) out.codeOfList(Code.unknown, 0);
    else out.code(role & Role.true ? Code.true : role & Role.false ? Code.false : Code.null);
    return role & (Role.true | Role.false) ? Feature.boolean : Feature.none;
  }
  const meaning = file.meaningOf('constant', word);
  out.codeWith(Code.constant, file.refer('constant', meaning, 'read'));
  return Feature.name | Feature.constant | (meaning.role & Role.version ? Feature.check : Feature.none);
}

function readNew(file: FileBuilder): void {
  const { start, out } = file;
  file.next();
  const attributes = skipAttributes(file);
  const isAnonymous = file.isAt(Token.class) || file.accept(Token.readonly);
  if (isAnonymous) file.take(Token.class);
  else readClassName(file, 'new');
  readArguments(file);
  const definition = isAnonymous ? readClass(file, 'class', '', attributes) : undefined;
  out.codeWith(isAnonymous ? Code.newAnonymous : Code.new, start);
  out.whole(file.end);
  if (definition !== undefined) out.whole(definition);
  file.link();
}

/** Nothing can be chained to these. */
function readConstruct(file: FileBuilder): Feature {
  const { token, out } = file;
  switch (token) {
    case Token.function: case Token.fn: case Token.static: case Token['#[']: return readClosure(file, skipAttributes(file));
    case Token.include: case Token.include_once: case Token.require: case Token.require_once: return readInclude(file);
    case Token.match: return readMatch(file);
    default: file.next();
  }
  switch (token) {
    case Token.isset: {
      let count = 0;
      file.take(Token['(']);
      do {
        file.expression();
        count++;
      } while (file.accept(Token[',']) && !file.isAt(Token[')']));
      file.take(Token[')']);
      out.codeOfList(Code.isset, count);
      return Feature.none;
    }
    case Token.empty: case Token.eval: {
      if (token === Token.eval) file.noteLoading();
      const features = file.parenthesized();
      out.code(token === Token.eval ? Code.eval : Code.empty);
      return features & Feature.check;
    }
    case Token.throw:
      file.expression();
      out.code(Code.throw);
      return Feature.stops;
    case Token['++']: case Token['--']: {
      const { index, out: { length: mark } } = file;
      return writeStep(file, token, file.operand(), index, mark, Flag.none);
    }
    case Token.yield: return readYield(file);
    default: throw SYNTAX_ERROR;
  }
}

/** `++` or `--` of the target since the mark. */
export function writeStep(file: FileBuilder, operator: Token, target: Feature, first: number, mark: number, flags: Flag): Feature {
  const { out } = file;
  noteWrite(file, target, first, mark, out.length, true);
  out.number(1);
  out.codeWith(Code.assign, operator);
  out.whole(flags);
  return Feature.work;
}

function readYield(file: FileBuilder): Feature {
  const { token } = file;
  let count = 0;
  file.frame.facts.isGenerator = true;
  if (ENDS_EXPRESSION[token] === 0 && (INFIX[token] === 0 || PREFIX[token] !== 0)) {
    do file.expression();
    while (++count < 2 && file.accept(Token['=>']));
  }
  file.out.codeOfList(Code.unknown, count);
  return Feature.none;
}
