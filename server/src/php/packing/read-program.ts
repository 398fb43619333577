import type { Argument, ClassName, DynamicVariable, Expression, Item, Scalar, Statement, UnaryOperator, Variable } from '../load-program.ts';
import type { ByteReader } from './bytes.ts';
import { EXPRESSION_OPS, FIRST, HOLDS, SECOND, STATEMENT_OPS } from './codes.ts';

/** The reverse of `writeProgram`. All nodes of one op get the same fields, which keeps the evaluator's property reads fast. */
export function readProgram(from: ByteReader): Statement[] {
  return list(from, statement);
}

function statement(from: ByteReader): Statement {
  const op = STATEMENT_OPS[from.whole()];
  switch (op) {
    case 'expression': return { op, value: expression(from) };
    case 'return': return { op, value: optional(from) };
    case 'output': return { op, values: list(from, expression) };
    case 'if': return { op, test: expression(from), then: readProgram(from), otherwise: readProgram(from) };
    case 'switch': return { op, subject: expression(from), cases: list(from, switchCase) };
    case 'loop': return { op, test: optional(from), step: list(from, expression), body: readProgram(from), testsLast: flag(from) ?? false };
    case 'foreach':
      return { op, subject: expression(from), key: optional(from), value: expression(from), byReference: flag(from) ?? false, body: readProgram(from) };
    case 'try': return { op, body: readProgram(from), catches: list(from, handler), always: readProgram(from) };
    case 'break': case 'continue': return { op, levels: mixed(from) as number };
    case 'lost': case undefined: return { op: 'lost' };
    case 'global': return { op, variables: list(from, expression) as (Variable | DynamicVariable)[] };
    case 'static': return { op, variable: expression(from) as Variable, value: optional(from) };
    case 'unset': return { op, targets: list(from, expression) };
    case 'declare': return { op, declaration: from.whole() };
  }
}

function expression(from: ByteReader): Expression {
  return optional(from) as Expression;
}

function optional(from: ByteReader): Expression | undefined {
  const op = EXPRESSION_OPS[from.whole()];
  switch (op) {
    case undefined: return undefined;
    case 'variable': return { op, name: from.text(), start: from.whole() };
    case 'literal': return { op, value: mixed(from) as Scalar };
    case 'call':
      return { op, callee: mixed(from) as number | Expression, declaration: index(from), args: args(from), start: from.whole(), end: from.whole() };
    case 'methodCall': return { op, receiver: expression(from), name: expression(from), args: args(from), start: from.whole(), end: from.whole() };
    case 'assign':
      return { op, target: expression(from), value: expression(from), operator: from.text() || undefined, byReference: flag(from), yieldsOld: flag(from) };
    case 'property': return { op, base: expression(from), name: expression(from) };
    case 'index': return { op, base: expression(from), key: optional(from) };
    case 'binary': return { op, operator: from.text(), left: expression(from), right: expression(from) };
    case 'concat': case 'unknown': return { op, parts: list(from, expression) };
    case 'array': return { op, items: list(from, item) };
    case 'constant': return { op, reference: from.whole() };
    case 'staticCall': return { op, owner: owner(from), name: expression(from), args: args(from), start: from.whole(), end: from.whole() };
    case 'unary': return { op, operator: from.text() as UnaryOperator, value: expression(from) };
    case 'new': return { op, owner: owner(from), args: args(from), start: from.whole(), end: from.whole() };
    case 'classConstant': return { op, owner: owner(from), name: from.text() };
    case 'and': case 'or': case 'coalesce': return { op, left: expression(from), right: expression(from) };
    case 'ternary': return { op, test: expression(from), then: optional(from), otherwise: expression(from) };
    case 'isset': return { op, values: list(from, expression) };
    case 'empty': return { op, value: expression(from) };
    case 'exit': case 'throw': return { op, value: optional(from) };
    case 'file': case 'dir': return { op };
    case 'dynamicVariable': return { op, name: expression(from) };
    case 'staticProperty': return { op, owner: owner(from), name: expression(from) };
    case 'match': return { op, subject: expression(from), arms: list(from, arm) };
    case 'instanceof': return { op, value: expression(from), owner: owner(from) };
    case 'newAnonymous': return { op, definition: from.whole(), args: args(from), start: from.whole(), end: from.whole() };
    case 'closure': return { op, function: from.whole() };
    case 'include': return { op, site: from.whole(), path: expression(from) };
    case 'eval': return { op, code: expression(from) };
  }
}

function args(from: ByteReader): Argument[] | undefined {
  return flag(from) && list(from, argument);
}

function argument(from: ByteReader): Argument {
  const value = expression(from);
  const flags = from.whole();
  return { value, name: flags & FIRST ? from.text() : undefined, spread: flags & SECOND ? true : undefined };
}

function item(from: ByteReader): Item {
  const key = optional(from);
  const value = expression(from);
  const flags = from.whole();
  return { key, value, spread: flags & FIRST ? true : undefined, byReference: flags & SECOND ? true : undefined };
}

function arm(from: ByteReader): { tests: Expression[]; value: Expression } {
  return { tests: list(from, expression), value: expression(from) };
}

function switchCase(from: ByteReader): { test?: Expression; body: Statement[] } {
  return { test: optional(from), body: readProgram(from) };
}

function handler(from: ByteReader): { variable?: Variable; body: Statement[] } {
  return { variable: optional(from) as Variable | undefined, body: readProgram(from) };
}

function owner(from: ByteReader): ClassName {
  return mixed(from) as ClassName;
}

function mixed(from: ByteReader): Scalar | Expression {
  const holds = from.whole();
  switch (holds) {
    case HOLDS.text: return from.text();
    case HOLDS.expression: return expression(from);
    case HOLDS.float: return from.float();
    case HOLDS.null: return null;
    case HOLDS.false: case HOLDS.true: return holds === HOLDS.true;
    default: return holds - HOLDS.whole;
  }
}

function index(from: ByteReader): number | undefined {
  const number = from.whole();
  return number === 0 ? undefined : number - 1;
}

function flag(from: ByteReader): true | undefined {
  return from.whole() === 1 || undefined;
}

const NONE: never[] = [];

function list<T>(from: ByteReader, read: (from: ByteReader) => T): T[] {
  const length = from.whole();
  if (length === 0) return NONE;
  // Pushing would leave room for a dozen more in every list.
  const nodes = new Array<T>(length);
  for (let position = 0; position < length; position++) nodes[position] = read(from);
  return nodes;
}
