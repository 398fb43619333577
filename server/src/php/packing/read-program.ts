import { concat, literal, negated } from '../folding.ts';
import type { Argument, ClassName, DynamicVariable, Expression, Item, Statement, UnaryOperator, Variable } from '../load-program.ts';
import { type Token, TYPES } from '../tokens/token.ts';
import { CLASS_KEYWORDS, Code, Flag, UNARY_OPERATORS } from './codes.ts';
import { FieldReader } from './reader.ts';

const NONE: never[] = [];
/** By the token of an assignment, the operator in it. */
const ASSIGNED = TYPES.map((type) => type.slice(0, -1) || undefined);
const BEGIN = {};
const INLINE: Statement = { op: 'output', values: NONE };

/** What the codes between two offsets leave on the stack. All nodes of one op get the same fields, which keeps the evaluator's property reads fast. */
export function readProgram(bytes: Buffer, start: number, end: number): unknown[] {
  const from = new FieldReader(bytes, start);
  const stack: unknown[] = [];
  while (from.position < end) {
    const code = bytes[from.position++] as Code;
    if (code === Code.skip) from.skip();
    else if (code === Code.inline && stack.at(-1) === INLINE) continue;
    else stack.push(code < Code.string ? part(code, from, stack) : code < Code.expression ? expression(code, from, stack) : statement(code, from, stack));
  }
  // Pushing has left room for more.
  return stack.slice();
}

function take<Part = Expression>(stack: unknown[]): Part {
  return stack.pop() as Part;
}

function list(stack: unknown[], count: number): unknown[] {
  if (count === 0) return NONE;
  const parts = new Array<unknown>(count);
  for (let index = count - 1; index >= 0; index--) parts[index] = stack.pop();
  return parts;
}

function part(code: Code, from: FieldReader, stack: unknown[]): unknown {
  switch (code) {
    case Code.begin: return BEGIN;
    case Code.end: {
      let count = 0;
      while (stack[stack.length - 1 - count] !== BEGIN) count++;
      const statements = list(stack, count);
      stack.pop();
      return statements;
    }
    case Code.list: return list(stack, from.whole());
    case Code.number: return from.whole();
    case Code.keyword: return CLASS_KEYWORDS[from.whole()];
    case Code.argument: {
      const flags = from.whole();
      return argument(take(stack), flags & Flag.keyed ? from.text() : undefined, isSet(flags, Flag.spread));
    }
    case Code.item: {
      const flags = from.whole(), value = take(stack);
      const key = flags & Flag.keyed ? take(stack) : undefined;
      return { key, value, spread: isSet(flags, Flag.spread), byReference: isSet(flags, Flag.byReference) } satisfies Item;
    }
    case Code.case: { const body = stack.pop(); return { test: stack.pop(), body }; }
    case Code.handler: { const body = stack.pop(); return { variable: stack.pop(), body }; }
    case Code.arm: { const value = stack.pop(); return { tests: stack.pop(), value }; }
    default: return undefined;
  }
}

function expression(code: Code, from: FieldReader, stack: unknown[]): Expression {
  switch (code) {
    case Code.variable: return { op: 'variable', name: from.text(), start: from.whole() };
    case Code.string: return literal(from.text());
    case Code.integer: return literal(from.whole());
    case Code.float: return literal(from.float());
    case Code.true: case Code.false: return literal(code === Code.true);
    case Code.null: return literal(null);
    case Code.file: return { op: 'file' };
    case Code.dir: return { op: 'dir' };
    case Code.constant: return { op: 'constant', reference: from.whole() };
    case Code.closure: return { op: 'closure', function: from.whole() };
    case Code.dynamicVariable: return { op: 'dynamicVariable', name: take(stack) };
    case Code.classConstant: return { op: 'classConstant', owner: take<ClassName>(stack), name: from.text() };
    case Code.array: return { op: 'array', items: take<Item[]>(stack) };
    case Code.concat: return concat(take<Expression[]>(stack));
    case Code.unknown: return { op: 'unknown', parts: take<Expression[]>(stack) };
    case Code.isset: return { op: 'isset', values: take<Expression[]>(stack) };
    case Code.empty: return { op: 'empty', value: take(stack) };
    case Code.unary: return unary(UNARY_OPERATORS[from.whole()] as UnaryOperator, take(stack));
    case Code.include: return { op: 'include', site: from.whole(), path: take(stack) };
    case Code.eval: return { op: 'eval', code: take(stack) };
    case Code.throw: return { op: 'throw', value: take(stack) };
    case Code.match: { const arms = take<never[]>(stack); return { op: 'match', subject: take(stack), arms }; }
    case Code.instanceof: { const owner = take<ClassName>(stack); return { op: 'instanceof', value: take(stack), owner }; }
    case Code.call: case Code.methodCall: case Code.staticCall: case Code.new: case Code.newAnonymous: case Code.exit: case Code.clone:
      return call(code, from, stack, take<Argument[] | undefined>(stack));
    default: return operation(code, from, stack, take(stack));
  }
}

/** @param last its last operand */
function operation(code: Code, from: FieldReader, stack: unknown[], last: Expression): Expression {
  switch (code) {
    case Code.index: return { op: 'index', base: take(stack), key: last };
    case Code.property: return { op: 'property', base: take(stack), name: last };
    case Code.staticProperty: return { op: 'staticProperty', owner: take<ClassName>(stack), name: last };
    case Code.binary: return { op: 'binary', operator: TYPES[from.whole() as Token] as string, left: take(stack), right: last };
    case Code.ternary: { const then = take(stack); return { op: 'ternary', test: take(stack), then, otherwise: last }; }
    case Code.pipe: return { op: 'call', callee: last, declaration: undefined, args: [argument(take(stack))], start: from.whole(), end: from.whole() };
    case Code.assign: {
      const operator = ASSIGNED[from.whole()], flags = from.whole();
      return { op: 'assign', target: take(stack), value: last, operator, byReference: isSet(flags, Flag.byReference), yieldsOld: isSet(flags, Flag.yieldsOld) };
    }
    default: return { op: code === Code.and ? 'and' : code === Code.or ? 'or' : 'coalesce', left: take(stack), right: last };
  }
}

function call(code: Code, from: FieldReader, stack: unknown[], args: Argument[] | undefined): Expression {
  if (code === Code.exit) return { op: 'exit', value: args?.[0]?.value };
  if (code === Code.clone) return args?.length === 1 ? unary('clone', (args[0] as Argument).value) : { op: 'unknown', parts: args?.map(({ value }) => value) ?? NONE };
  const start = from.whole(), end = from.whole();
  switch (code) {
    case Code.call: {
      const declaration = from.whole();
      return { op: 'call', callee: take<number | Expression>(stack), declaration: declaration === 0 ? undefined : declaration - 1, args, start, end };
    }
    case Code.methodCall: { const name = take(stack); return { op: 'methodCall', receiver: take(stack), name, args, start, end }; }
    case Code.staticCall: { const name = take(stack); return { op: 'staticCall', owner: take<ClassName>(stack), name, args, start, end }; }
    case Code.new: return { op: 'new', owner: take<ClassName>(stack), args, start, end };
    default: return { op: 'newAnonymous', definition: from.whole(), args, start, end };
  }
}

function statement(code: Code, from: FieldReader, stack: unknown[]): Statement {
  switch (code) {
    case Code.expression: return { op: 'expression', value: take(stack) };
    case Code.return: return { op: 'return', value: take(stack) };
    case Code.output: return { op: 'output', values: take<Expression[]>(stack) };
    case Code.inline: return INLINE;
    case Code.switch: { const cases = take<never[]>(stack); return { op: 'switch', subject: take(stack), cases }; }
    case Code.break: case Code.continue: return { op: code === Code.break ? 'break' : 'continue', levels: from.whole() };
    case Code.global: return { op: 'global', variables: take<(Variable | DynamicVariable)[]>(stack) };
    case Code.static: return { op: 'static', variable: take<Variable>(stack), value: take(stack) };
    case Code.unset: return { op: 'unset', targets: take<Expression[]>(stack) };
    case Code.declare: return { op: 'declare', declaration: from.whole() };
    case Code.do: return { op: 'loop', test: take(stack), step: NONE, body: take<Statement[]>(stack), testsLast: true };
    case Code.lost: return { op: 'lost' };
    default: return withBody(code, from, stack, take<Statement[]>(stack));
  }
}

/** @param body its last block */
function withBody(code: Code, from: FieldReader, stack: unknown[], body: Statement[]): Statement {
  switch (code) {
    case Code.if: { const then = take<Statement[]>(stack); return { op: 'if', test: take(stack), then, otherwise: body }; }
    case Code.loop: { const step = take<Expression[]>(stack); return { op: 'loop', test: take(stack), step, body, testsLast: false }; }
    case Code.try: { const catches = take<never[]>(stack); return { op: 'try', body: take<Statement[]>(stack), catches, always: body }; }
    default: {
      const flags = from.whole(), value = take(stack);
      const key = flags & Flag.keyed ? take(stack) : undefined;
      return { op: 'foreach', subject: take(stack), key, value, byReference: (flags & Flag.byReference) !== 0, body };
    }
  }
}

function unary(operator: UnaryOperator, value: Expression): Expression {
  return (operator === '-' ? negated(value) : undefined) ?? { op: 'unary', operator, value };
}

function argument(value: Expression, name?: string, spread?: true): Argument {
  return { value, name, spread };
}

function isSet(flags: number, flag: Flag): true | undefined {
  return (flags & flag) !== 0 || undefined;
}
