import type { Argument, Call, Expression, Item, Scalar, Statement } from '../load-program.ts';
import type { ByteWriter } from './bytes.ts';
import { EXPRESSION_OPS, FIRST, HOLDS, SECOND, STATEMENT_OPS } from './codes.ts';

const LARGEST_WHOLE = 2 ** 30;

/** `readProgram` takes the fields in the same order. */
export function writeProgram(out: ByteWriter, statements: readonly Statement[]): void {
  list(out, statements, statement);
}

function statement(out: ByteWriter, node: Statement): void {
  const { op } = node;
  out.whole(codeOf(STATEMENT_OPS, op));
  switch (op) {
    case 'expression': case 'return': return expression(out, node.value);
    case 'output': return list(out, node.values, expression);
    case 'if': return (expression(out, node.test), writeProgram(out, node.then), writeProgram(out, node.otherwise));
    case 'switch': return (expression(out, node.subject), list(out, node.cases, switchCase));
    case 'loop': return (expression(out, node.test), list(out, node.step, expression), writeProgram(out, node.body), flag(out, node.testsLast));
    case 'foreach':
      for (const part of [node.subject, node.key, node.value]) expression(out, part);
      return (flag(out, node.byReference), writeProgram(out, node.body));
    case 'try': return (writeProgram(out, node.body), list(out, node.catches, handler), writeProgram(out, node.always));
    case 'break': case 'continue': return mixed(out, node.levels);
    case 'lost': return;
    case 'global': return list(out, node.variables, expression);
    case 'static': return (expression(out, node.variable), expression(out, node.value));
    case 'unset': return list(out, node.targets, expression);
    case 'declare': return out.whole(node.declaration);
  }
}

function expression(out: ByteWriter, node: Expression | undefined): void {
  if (!node) return out.whole(0);
  const { op } = node;
  out.whole(codeOf(EXPRESSION_OPS, op));
  switch (op) {
    case 'variable': return (out.text(node.name), out.whole(node.start));
    case 'literal': return mixed(out, node.value);
    case 'call': return (mixed(out, node.callee), out.whole((node.declaration ?? -1) + 1), call(out, node));
    case 'methodCall': return (expression(out, node.receiver), expression(out, node.name), call(out, node));
    case 'assign':
      return (expression(out, node.target), expression(out, node.value), out.text(node.operator ?? ''), flag(out, node.byReference), flag(out, node.yieldsOld));
    case 'property': return (expression(out, node.base), expression(out, node.name));
    case 'index': return (expression(out, node.base), expression(out, node.key));
    case 'binary': return (out.text(node.operator), expression(out, node.left), expression(out, node.right));
    case 'concat': case 'unknown': return list(out, node.parts, expression);
    case 'array': return list(out, node.items, item);
    case 'constant': return out.whole(node.reference);
    case 'staticCall': return (mixed(out, node.owner), expression(out, node.name), call(out, node));
    case 'unary': return (out.text(node.operator), expression(out, node.value));
    case 'new': return (mixed(out, node.owner), call(out, node));
    case 'classConstant': return (mixed(out, node.owner), out.text(node.name));
    case 'and': case 'or': case 'coalesce': return (expression(out, node.left), expression(out, node.right));
    case 'ternary': return (expression(out, node.test), expression(out, node.then), expression(out, node.otherwise));
    case 'isset': return list(out, node.values, expression);
    case 'empty': case 'exit': case 'throw': return expression(out, node.value);
    case 'file': case 'dir': return;
    case 'dynamicVariable': return expression(out, node.name);
    case 'staticProperty': return (mixed(out, node.owner), expression(out, node.name));
    case 'match': return (expression(out, node.subject), list(out, node.arms, arm));
    case 'instanceof': return (expression(out, node.value), mixed(out, node.owner));
    case 'newAnonymous': return (out.whole(node.definition), call(out, node));
    case 'closure': return out.whole(node.function);
    case 'include': return (out.whole(node.site), expression(out, node.path));
    case 'eval': return expression(out, node.code);
  }
}

function call(out: ByteWriter, { args, start, end }: Call): void {
  flag(out, args !== undefined);
  if (args) list(out, args, argument);
  out.whole(start);
  out.whole(end);
}

function argument(out: ByteWriter, { value, name, spread }: Argument): void {
  expression(out, value);
  out.whole((name === undefined ? 0 : FIRST) | (spread ? SECOND : 0));
  if (name !== undefined) out.text(name);
}

function item(out: ByteWriter, { key, value, spread, byReference }: Item): void {
  expression(out, key);
  expression(out, value);
  out.whole((spread ? FIRST : 0) | (byReference ? SECOND : 0));
}

function arm(out: ByteWriter, { tests, value }: { tests: Expression[]; value: Expression }): void {
  list(out, tests, expression);
  expression(out, value);
}

function switchCase(out: ByteWriter, { test, body }: { test?: Expression; body: Statement[] }): void {
  expression(out, test);
  writeProgram(out, body);
}

function handler(out: ByteWriter, { variable, body }: { variable?: Expression; body: Statement[] }): void {
  expression(out, variable);
  writeProgram(out, body);
}

function mixed(out: ByteWriter, value: Scalar | Expression): void {
  if (typeof value === 'string') return (out.whole(HOLDS.text), out.text(value));
  if (typeof value === 'boolean') return out.whole(value ? HOLDS.true : HOLDS.false);
  if (value === null) return out.whole(HOLDS.null);
  if (typeof value === 'object') return (out.whole(HOLDS.expression), expression(out, value));
  return Number.isInteger(value) && value >= 0 && value < LARGEST_WHOLE ? out.whole(HOLDS.whole + value) : (out.whole(HOLDS.float), out.float(value));
}

function flag(out: ByteWriter, isSet: boolean | undefined): void {
  out.whole(isSet ? 1 : 0);
}

function list<T>(out: ByteWriter, nodes: readonly T[], write: (out: ByteWriter, node: T) => void): void {
  out.whole(nodes.length);
  for (let index = 0; index < nodes.length; index++) write(out, nodes[index] as T);
}

/** The commonest come first, so this is quicker than a map. */
function codeOf(ops: readonly (string | undefined)[], op: string): number {
  let code = 1;
  while (code < ops.length && ops[code] !== op) code++;
  return code;
}
