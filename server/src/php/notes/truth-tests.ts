import type { Expression } from '../load-program.ts';

export interface BareTest {
  test: Expression;
  /** The whole holds when the bare test fails. */
  isNegated: boolean;
}

/** A test without what only restates its outcome: `!`, `@`, `(bool)`, `? true : false`, and for a call also `=== false` or `== 0`. */
export function bareTestOf(whole: Expression): BareTest {
  switch (whole.op) {
    case 'unary':
      if (whole.operator === '!' || whole.operator === '@' || whole.operator === 'bool') return through(whole.value, whole.operator === '!');
      break;
    case 'ternary': {
      const [then, otherwise] = [truthWritten(whole.then), truthWritten(whole.otherwise)];
      if (then !== undefined && otherwise === !then) return through(whole.test, otherwise);
      break;
    }
    case 'binary': {
      const { operator, left, right } = whole;
      const [constant, operand] = right.op === 'literal' ? [right, left] : [left, right];
      const value = constant.op === 'literal' ? constant.value : undefined;
      // A call that is not 1 may be any other number, and no boolean is identical to 0.
      const truth = !/^[=!]==?$/.test(operator) ? undefined : typeof value === 'boolean' ? value : value === 0 && operator.length === 2 ? false : undefined;
      const bare = truth === undefined ? undefined : through(operand, truth === operator.startsWith('!'));
      if (bare?.test.op === 'call') return bare;
      break;
    }
    default:
  }
  return { test: whole, isNegated: false };
}

function through(operand: Expression, negates: boolean): BareTest {
  const { test, isNegated } = bareTestOf(operand);
  return { test, isNegated: isNegated !== negates };
}

function truthWritten(expression: Expression | undefined): boolean | undefined {
  const value = expression?.op === 'literal' ? expression.value : undefined;
  return typeof value === 'boolean' ? value : value === 0 || value === 1 ? value === 1 : undefined;
}

/** The call whose success the test asks for, however it is written. */
export function callAskedBy(whole: Expression): Extract<Expression, { op: 'call' }> | undefined {
  const { test, isNegated } = bareTestOf(whole);
  return test.op === 'call' && !isNegated ? test : undefined;
}
