import type { Expression } from '../load-program.ts';
import { ownString } from '../own-string.ts';

/** The list, or a longer copy of it. */
export function withName(names: readonly string[], name: string): readonly string[] {
  return names.includes(name) ? names : [...names, ownString(name)];
}

export function isGlobals(expression: Expression): boolean {
  return expression.op === 'variable' && expression.name === 'GLOBALS';
}

/** The includes that may give an expression its value. */
export function includesIn(value: Expression): number[] {
  switch (value.op) {
    case 'include': return [value.site];
    case 'unary': return value.operator === '@' ? includesIn(value.value) : [];
    case 'ternary': return [value.then ?? value.test, value.otherwise].flatMap(includesIn);
    case 'coalesce': return includesIn(value.right);
    case 'match': return value.arms.flatMap((arm) => includesIn(arm.value));
    default: return [];
  }
}
