import type { Expression, Statement } from '../load-program.ts';

/** A node is packed as the place of its op in one of these lists, then its fields. No node at all is 0. */
export const STATEMENT_OPS: readonly (Statement['op'] | undefined)[] = [
  undefined, 'expression', 'output', 'if', 'switch', 'loop', 'foreach', 'try', 'return', 'break', 'continue', 'lost', 'global', 'static', 'unset',
  'declare',
];

export const EXPRESSION_OPS: readonly (Expression['op'] | undefined)[] = [
  undefined, 'variable', 'literal', 'call', 'methodCall', 'assign', 'property', 'index', 'binary', 'concat', 'array', 'constant', 'staticCall',
  'unary', 'new', 'classConstant', 'and', 'or', 'coalesce', 'ternary', 'isset', 'empty', 'file', 'dir', 'dynamicVariable', 'staticProperty',
  'match', 'instanceof', 'newAnonymous', 'closure', 'include', 'eval', 'exit', 'throw', 'unknown',
];

/** The bits of two flags that share a byte. */
export const FIRST = 1;
export const SECOND = 2;

/** What a field holds that may be a scalar or an expression. A whole number follows `whole` in the same code. */
export const HOLDS = { expression: 0, text: 1, float: 2, null: 3, false: 4, true: 5, whole: 6 } as const;
