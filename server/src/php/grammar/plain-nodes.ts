import type { Span } from '../facts.ts';

/** Takes the arguments of the grammar's constructor, after the node's offsets. */
type Maker = (start: number, end: number, ...fields: never[]) => object;

/**
 * The commonest of the grammar's nodes, with only the fields that Loadstone reads. Its own constructors call each other
 * three deep, and V8 shares their code between a hundred kinds of node.
 */
export const PLAIN_NODES: ReadonlyMap<string, Maker> = new Map(Object.entries<Maker>({
  block: (start, end, _, children: unknown[]) => ({ kind: 'block', children, start, end }),
  if: (start, end, test, body, alternate) => ({ kind: 'if', test, body, alternate, start, end }),
  foreach: (start, end, source, key, value, body) => ({ kind: 'foreach', source, key, value, body, start, end }),
  return: (start, end, expr) => ({ kind: 'return', expr, start, end }),
  echo: (start, end, expressions) => ({ kind: 'echo', expressions, start, end }),
  inline: (start, end) => ({ kind: 'inline', start, end }),
  expressionstatement: (_, end, expression: Span) => ({ kind: 'expressionstatement', expression, start: expression.start, end }),
  array: (start, end, _, items) => ({ kind: 'array', items, start, end }),
  entry: (start, end, key, value, byRef, unpack) => ({ kind: 'entry', key, value, byRef, unpack, start, end }),
  identifier: (start, end, name) => ({ kind: 'identifier', name, start, end }),
  new: (start, end, what, list) => ({ kind: 'new', what, arguments: list, start, end }),
  parameter: (start, end, name, type, value, byref, variadic, _isReadonly, _isNullable, flags, hooks) => (
    { kind: 'parameter', name, type, value, byref, variadic, flags: flags || 0, hooks, attrGroups: undefined, start, end }),
  method: (start, end, name, list, _byref, type) => (
    { kind: 'method', name, arguments: list, type, body: null, attrGroups: undefined, isStatic: false, isPrivate: false, start, end }),
  isset: (start, end, variables) => ({ kind: 'isset', variables, start, end }),
  empty: (start, end, expression) => ({ kind: 'empty', expression, start, end }),
}));
