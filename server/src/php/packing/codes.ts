import type { UnaryOperator } from '../load-program.ts';

/**
 * A packed program is in postfix order, so the grammar can write each node as soon as it has read it. A code takes its parts from a
 * stack, and is followed by its own fields. `readProgram` shows which those are.
 */
export enum Code {
  /** Followed by the length of what is no part of this program: a function's, or one that the facts hold. */
  skip,
  /** Statements stand between these two. */
  begin, end,
  /** So many parts as one. */
  list,
  /** A part that is left out, an index into the facts, and `self` or its kin. */
  nothing, number, keyword,
  argument, item, case, handler, arm,

  string, integer, float, true, false, null, file, dir, constant, variable, dynamicVariable, index, property, staticProperty, classConstant,
  array, concat, binary, and, or, coalesce, unary, clone, ternary, match, assign, isset, empty, instanceof,
  call, pipe, methodCall, staticCall, new, newAnonymous, closure, include, eval, exit, throw, unknown,

  expression, output, inline, if, switch, loop, do, foreach, try, return, break, continue, lost, global, static, unset, declare,
}

export enum Flag {
  none = 0,
  /** It has a key, or as an argument a name. */
  keyed = 1,
  spread = 2,
  byReference = 4,
  yieldsOld = 8,
}

export const UNARY_OPERATORS: readonly UnaryOperator[] = ['!', '-', '@', 'clone', 'string', 'int', 'bool', 'array', 'object'];
export const CLASS_KEYWORDS = ['self', 'static', 'parent'] as const;

/** In bytes: a length after `skip`, or an entry of the directory. */
export const OFFSET_SIZE = 4;
