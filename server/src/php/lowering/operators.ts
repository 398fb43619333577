import type { Expression, UnaryOperator } from '../load-program.ts';
import type { Assignment, Binary, ExpressionNode, Match, Unary } from '../syntax.ts';
import { checksOf, join, NO_CHECKS, VERSION_CHECK } from './checks.ts';
import { noteKept, noteUnused, noteWrite } from './effects.ts';
import type { FileBuilder } from './file-builder.ts';
import { lowerClassName } from './members.ts';
import { concat, literal, unknown } from './scalars.ts';
import { checksOfComparison, isVersion } from './version-checks.ts';

export const COMPARISONS: ReadonlySet<string> = new Set(['==', '!=', '<>', '===', '!==', '<', '<=', '>', '>=']);

export function lowerBinary(file: FileBuilder, node: Binary): Expression {
  if (node.type === '.') return concat(file.expressions(chainOf(node)));
  const left = file.expression(node.left);
  switch (node.type) {
    case '&&': case 'and': case '||': case 'or': {
      const op = node.type === '&&' || node.type === 'and' ? 'and' : 'or';
      const { whenTrue, whenFalse } = checksOf(left, file.checks);
      const right = file.branch(op === 'and' ? whenTrue : whenFalse, () => file.expression(node.right));
      return { op, left: noteUnused(file, left), right: noteUnused(file, right) };
    }
    case '??':
      return { op: 'coalesce', left, right: file.branch([], () => file.expression(node.right)) };
    case 'instanceof':
      return { op: 'instanceof', value: left, owner: lowerClassName(file, node.right, 'instanceof') };
    case '|>':
      return { op: 'call', callee: file.expression(node.right), args: [{ value: left }], start: node.start, end: node.end };
  }
  const right = file.expression(node.right);
  const binary: Expression = { op: 'binary', operator: node.type === '<>' ? '!=' : node.type, left, right };
  if (COMPARISONS.has(node.type)) {
    const checks = checksOfComparison(binary, file.facts.references);
    if (checks) file.checks.set(binary, checks);
    if (node.left.kind === 'boolean') noteUnused(file, right);
    if (node.right.kind === 'boolean') noteUnused(file, left);
  }
  return binary;
}

function chainOf(node: Binary): ExpressionNode[] {
  const operands: ExpressionNode[] = [];
  let rest: ExpressionNode = node;
  for (; rest.kind === 'bin' && rest.type === '.'; rest = rest.left) operands.push(rest.right);
  operands.push(rest);
  return operands.reverse();
}

const UNARY_OPERATORS: ReadonlyMap<string, UnaryOperator> = new Map([
  ['!', '!'], ['-', '-'], ['@', '@'], ['clone', 'clone'], ['string', 'string'], ['binary', 'string'], ['int', 'int'],
  ['integer', 'int'], ['bool', 'bool'], ['boolean', 'bool'], ['array', 'array'], ['object', 'object'],
]);

export function lowerUnary(file: FileBuilder, { type, what }: Unary): Expression {
  const value = type === '@' ? file.during('silenced', () => file.expression(what)) : file.expression(what);
  const operator = UNARY_OPERATORS.get(type);
  if (operator === '!' || operator === 'bool' || type === 'void') noteUnused(file, value);
  if (type === 'yield from') file.frame.facts.isGenerator = true;
  if (type === '-' && value.op === 'literal' && typeof value.value === 'number') return literal(0 - value.value);
  return operator ? { op: 'unary', operator, value } : unknown([value]);
}

export function lowerAssignment(file: FileBuilder, { operator, left, right }: Assignment): Expression {
  const target = file.expression(left);
  const value = operator === '??=' ? file.branch([], () => file.expression(right)) : file.expression(right);
  noteWrite(file, target, operator !== '=' && operator !== '=&');
  noteKept(file, value);
  if (operator === '=') return { op: 'assign', target, value };
  if (operator !== '=&') return { op: 'assign', target, value, operator: operator.slice(0, -1) };
  noteWrite(file, value);
  return { op: 'assign', target, value, byReference: true };
}

export function lowerTernary(file: FileBuilder, node: ExpressionNode & { kind: 'retif' }): Expression {
  const { trueExpr, falseExpr } = node;
  const test = file.expression(node.test);
  const { whenTrue, whenFalse } = checksOf(test, file.checks);
  const then = trueExpr ? file.branch(whenTrue, () => file.expression(trueExpr)) : undefined;
  const otherwise = file.branch(whenFalse, () => file.expression(falseExpr));
  return { op: 'ternary', test: then ? noteUnused(file, test) : test, then, otherwise };
}

export function lowerMatch(file: FileBuilder, node: Match): Expression {
  const subject = file.expression(node.cond);
  const arms = file.branch(subjectGuards(file, subject), () => node.arms.map((arm) => {
    const tests = file.expressions(arm.conds ?? []);
    const checks = tests.map((test) => checksOf(test, file.checks)).reduce(join, NO_CHECKS);
    const value = file.branch(checks.whenTrue, () => file.expression(arm.body));
    file.addGuards(checks.whenFalse);
    return { tests, value };
  }));
  return { op: 'match', subject, arms };
}

/** What guards every arm of a `match` or case of a `switch` that is on a check's result or on PHP's version. */
export function subjectGuards(file: FileBuilder, subject: Expression): string[] {
  const { whenTrue, whenFalse } = isVersion(subject, file.facts.references) ? VERSION_CHECK : checksOf(subject, file.checks);
  return [...whenTrue, ...whenFalse];
}
