import type { UnaryOperator } from '../load-program.ts';
import { NO_CHECKS } from '../notes/outcomes.ts';
import { Code, Flag, UNARY_OPERATORS } from '../packing/codes.ts';
import { tableOf, Token, type TokenType, TYPES } from '../tokens/token.ts';
import { SYNTAX_ERROR } from './cursor.ts';
import type { FileBuilder } from './file-builder.ts';
import { readClassName } from './members.ts';
import { noteKept, noteUnused, noteWrite } from './notes.ts';
import { readOperand, writeStep } from './operands.ts';
import { ASSIGNMENT, INFIX, PREFIX } from './precedence.ts';
import { Trait } from './traits.ts';

const ASSIGNS = tableOf(['=', '+=', '-=', '*=', '/=', '.=', '%=', '**=', '&=', '|=', '^=', '<<=', '>>=', '??=', '++', '--']);
const COMPARISONS: readonly TokenType[] = ['==', '!=', '<>', '===', '!==', '<', '<=', '>', '>='];
const COMPARES = tableOf(COMPARISONS);
const GIVES_BOOLEAN = tableOf([...COMPARISONS, 'or', 'and', 'xor', '||', '&&']);
const CASTS: ReadonlyMap<string, UnaryOperator> = new Map([
  ['string', 'string'], ['binary', 'string'], ['int', 'int'], ['integer', 'int'], ['bool', 'bool'], ['boolean', 'bool'], ['array', 'array'], ['object', 'object'],
]);

/** By precedence climbing, so that a long chain does not take a frame of the stack for each link. */
export function readExpression(file: FileBuilder, minimum: number): Trait {
  const outer = file.enter();
  const { index, start, token, out: { length: mark } } = file;
  let traits: Trait;
  if (PREFIX[token] !== 0 && (token !== Token.clone || file.peek() !== Token['('])) {
    traits = readPrefixed(file, mark);
  } else {
    traits = readOperand(file);
    if (ASSIGNS[file.token] !== 0) traits = readAssignment(file, traits, index, mark);
  }
  let beforeTests = 0;
  for (let level = INFIX[file.token] as number; level > 0 && level >= minimum; level = INFIX[file.token] as number) {
    beforeTests = GIVES_BOOLEAN[file.token] === 0 ? 0 : beforeTests || file.end;
    traits = readInfix(file, traits, level, start, mark);
    file.link();
  }
  file.beforeTests = beforeTests;
  file.leave(outer);
  return traits;
}

function readInfix(file: FileBuilder, left: Trait, level: number, start: number, mark: number): Trait {
  const { token, out } = file;
  const middle = out.length;
  file.next();
  switch (token) {
    case Token['.']: {
      let count = 1;
      do {
        readExpression(file, level + 1);
        count++;
      } while (file.accept(Token['.']));
      out.codeOfList(Code.concat, count);
      return Trait.none;
    }
    case Token['&&']: case Token.and: case Token['||']: case Token.or: {
      const isAnd = token === Token['&&'] || token === Token.and;
      const checks = file.checksSince(mark, left);
      noteUnused(file, left, mark);
      const right = readBranch(file, isAnd ? checks.whenTrue : checks.whenFalse, level + 1);
      noteUnused(file, right, middle);
      out.code(isAnd ? Code.and : Code.or);
      return (left | right) & Trait.carried;
    }
    case Token['??']: {
      const right = readBranch(file, NO_CHECKS.whenTrue, level);
      out.code(Code.coalesce);
      return (left | right) & Trait.carried;
    }
    case Token['?']: return readTernary(file, left, level, mark);
    case Token.instanceof:
      readClassName(file, 'instanceof');
      out.code(Code.instanceof);
      return Trait.none;
    case Token['|>']:
      readExpression(file, level + 1);
      out.codeWith(Code.pipe, start);
      out.whole(file.end);
      return Trait.none;
    default: {
      const right = readExpression(file, token === Token['**'] ? level : level + 1);
      if (COMPARES[token] !== 0 && left & Trait.boolean) noteUnused(file, right, middle);
      if (COMPARES[token] !== 0 && right & Trait.boolean) noteUnused(file, left, mark, middle);
      out.codeWith(Code.binary, token === Token['<>'] ? Token['!='] : token);
      return (left | right) & Trait.carried;
    }
  }
}

function readBranch(file: FileBuilder, guards: readonly string[], level: number): Trait {
  const outer = file.enterBranch(guards);
  const traits = readExpression(file, level);
  file.leaveBranch(outer);
  return traits;
}

function readTernary(file: FileBuilder, test: Trait, level: number, mark: number): Trait {
  const { whenTrue, whenFalse } = file.checksSince(mark, test);
  let traits = test;
  if (file.token === Token[':']) {
    file.out.code(Code.nothing);
  } else {
    noteUnused(file, test, mark);
    traits |= readBranch(file, whenTrue, 0);
  }
  file.take(Token[':']);
  traits |= readBranch(file, whenFalse, level + 1);
  file.out.code(Code.ternary);
  return traits & Trait.carried;
}

function readPrefixed(file: FileBuilder, mark: number): Trait {
  const { token, frame, out } = file;
  const type = token === Token.cast ? file.written().slice(1, -1).trim().toLowerCase() : TYPES[token] as string;
  const operator = UNARY_OPERATORS.indexOf(CASTS.get(type) ?? type as UnaryOperator);
  file.next();
  if (token === Token['@']) frame.silencers++;
  const traits = readExpression(file, PREFIX[token] as number);
  if (token === Token['@']) frame.silencers--;
  if (token === Token['!'] || (token === Token.cast && /^(?:bool|void)/.test(type))) noteUnused(file, traits, mark);
  if (token === Token['yield from']) frame.facts.isGenerator = true;
  if (operator < 0) out.codeOfList(Code.unknown, 1);
  else out.codeWith(Code.unary, operator);
  file.link();
  return traits & Trait.carried;
}

/** An assignment binds to the variable on its left, whatever operator precedes that. */
function readAssignment(file: FileBuilder, target: Trait, first: number, mark: number): Trait {
  const { token, out } = file;
  const middle = out.length;
  if (target & Trait.name) throw SYNTAX_ERROR;
  file.next();
  if (token === Token['++'] || token === Token['--']) return writeStep(file, token, target, first, mark, Flag.yieldsOld);
  const isReference = token === Token['='] && file.accept(Token['&']);
  const { index } = file;
  const value = isReference ? file.operand() : token === Token['??='] ? readBranch(file, NO_CHECKS.whenTrue, ASSIGNMENT) : readExpression(file, ASSIGNMENT);
  noteWrite(file, target, first, mark, middle, token !== Token['=']);
  noteKept(file, value, middle);
  if (isReference) noteWrite(file, value, index, middle, out.length, false);
  out.codeWith(Code.assign, token);
  out.whole(isReference ? Flag.byReference : Flag.none);
  file.link();
  return (value & Trait.check) | Trait.work;
}
