import type { UnaryOperator } from '../load-program.ts';
import { NO_CHECKS } from '../notes/outcomes.ts';
import { Code, Flag, UNARY_OPERATORS } from '../packing/codes.ts';
import { tableOf, Token, type TokenType, TYPES } from '../tokens/token.ts';
import { SYNTAX_ERROR } from './cursor.ts';
import type { FileBuilder } from './file-builder.ts';
import { assignedBy } from './includes.ts';
import { readClassName } from './members.ts';
import { noteKept, noteUnused, noteWrite } from './value-uses.ts';
import { readOperand, writeStep } from './operands.ts';
import { ASSIGNMENT, INFIX, PREFIX } from './precedence.ts';
import { Feature } from './features.ts';

const ASSIGNS = tableOf(['=', '+=', '-=', '*=', '/=', '.=', '%=', '**=', '&=', '|=', '^=', '<<=', '>>=', '??=', '++', '--']);
const COMPARISONS: readonly TokenType[] = ['==', '!=', '<>', '===', '!==', '<', '<=', '>', '>='];
const COMPARES = tableOf(COMPARISONS);
const GIVES_BOOLEAN = tableOf([...COMPARISONS, 'or', 'and', 'xor', '||', '&&']);
const CASTS: ReadonlyMap<string, UnaryOperator> = new Map([
  ['string', 'string'], ['binary', 'string'], ['int', 'int'], ['integer', 'int'], ['bool', 'bool'], ['boolean', 'bool'], ['array', 'array'], ['object', 'object'],
]);

/** By precedence climbing, so that a long chain does not take a frame of the stack for each link. */
export function readExpression(file: FileBuilder, minimum: number): Feature {
  const outer = file.enter();
  const { index, start, token, out: { length: mark } } = file;
  let features: Feature;
  if (PREFIX[token] !== 0 && (token !== Token.clone || file.peek() !== Token['('])) {
    features = readPrefixed(file, mark);
  } else {
    features = readOperand(file);
    if (ASSIGNS[file.token] !== 0) features = readAssignment(file, features, index, mark);
  }
  let beforeTests = 0;
  for (let level = INFIX[file.token] as number; level > 0 && level >= minimum; level = INFIX[file.token] as number) {
    beforeTests = GIVES_BOOLEAN[file.token] === 0 ? 0 : beforeTests || file.end;
    features = readInfix(file, features, level, start, mark);
    file.link();
  }
  file.beforeTests = beforeTests;
  file.leave(outer);
  return features;
}

function readInfix(file: FileBuilder, left: Feature, level: number, start: number, mark: number): Feature {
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
      return Feature.none;
    }
    case Token['&&']: case Token.and: case Token['||']: case Token.or: {
      const isAnd = token === Token['&&'] || token === Token.and;
      const checks = file.checksSince(mark, left);
      noteUnused(file, left, mark);
      const right = readBranch(file, isAnd ? checks.whenTrue : checks.whenFalse, level + 1);
      noteUnused(file, right, middle);
      out.code(isAnd ? Code.and : Code.or);
      return (left | right) & Feature.carried;
    }
    case Token['??']: {
      const right = readBranch(file, NO_CHECKS.whenTrue, level);
      out.code(Code.coalesce);
      return (left | right) & Feature.carried;
    }
    case Token['?']: return readTernary(file, left, level, mark);
    case Token.instanceof:
      readClassName(file, 'instanceof');
      out.code(Code.instanceof);
      return Feature.none;
    case Token['|>']:
      readExpression(file, level + 1);
      out.codeWith(Code.pipe, start);
      out.whole(file.end);
      return Feature.none;
    default: {
      const right = readExpression(file, token === Token['**'] ? level : level + 1);
      if (COMPARES[token] !== 0 && left & Feature.boolean) noteUnused(file, right, middle);
      if (COMPARES[token] !== 0 && right & Feature.boolean) noteUnused(file, left, mark, middle);
      out.codeWith(Code.binary, token === Token['<>'] ? Token['!='] : token);
      return (left | right) & Feature.carried;
    }
  }
}

function readBranch(file: FileBuilder, guards: readonly string[], level: number): Feature {
  const outer = file.enterBranch(guards);
  const features = readExpression(file, level);
  file.leaveBranch(outer);
  return features;
}

function readTernary(file: FileBuilder, test: Feature, level: number, mark: number): Feature {
  const { whenTrue, whenFalse } = file.checksSince(mark, test);
  let features = test;
  if (file.token === Token[':']) {
    file.out.code(Code.nothing);
  } else {
    noteUnused(file, test, mark);
    features |= readBranch(file, whenTrue, 0);
  }
  file.take(Token[':']);
  features |= readBranch(file, whenFalse, level + 1);
  file.out.code(Code.ternary);
  return features & Feature.carried;
}

function readPrefixed(file: FileBuilder, mark: number): Feature {
  const { token, frame, out } = file;
  const type = token === Token.cast ? file.written().slice(1, -1).trim().toLowerCase() : TYPES[token] as string;
  const operator = UNARY_OPERATORS.indexOf(CASTS.get(type) ?? type as UnaryOperator);
  file.next();
  if (token === Token['@']) frame.silencers++;
  const features = readExpression(file, PREFIX[token] as number);
  if (token === Token['@']) frame.silencers--;
  if (token === Token['!'] || (token === Token.cast && /^(?:bool|void)/.test(type))) noteUnused(file, features, mark);
  if (token === Token['yield from']) frame.facts.isGenerator = true;
  if (operator < 0) out.codeOfList(Code.unknown, 1);
  else out.codeWith(Code.unary, operator);
  file.link();
  return features & Feature.carried;
}

/** An assignment binds to the variable on its left, whatever operator precedes that. */
function readAssignment(file: FileBuilder, target: Feature, first: number, mark: number): Feature {
  const { token, out } = file;
  const middle = out.length;
  if (target & Feature.name) throw SYNTAX_ERROR;
  file.next();
  if (token === Token['++'] || token === Token['--']) return writeStep(file, token, target, first, mark, Flag.yieldsOld);
  const isReference = token === Token['='] && file.accept(Token['&']);
  const { index } = file;
  const value = isReference ? file.operand() : token === Token['??='] ? readBranch(file, NO_CHECKS.whenTrue, ASSIGNMENT) : readExpression(file, ASSIGNMENT);
  const variable = noteWrite(file, target, first, mark, middle, token !== Token['=']);
  noteKept(file, value, middle);
  if (variable && token === Token['='] && !isReference) variable.assigned = assignedBy(file, first, index, middle);
  if (isReference) noteWrite(file, value, index, middle, out.length, false);
  out.codeWith(Code.assign, token);
  out.whole(isReference ? Flag.byReference : Flag.none);
  file.link();
  return (value & Feature.check) | Feature.work;
}
