import type { Use } from '../facts.ts';
import type { ClassName, DynamicVariable, Expression, Variable } from '../load-program.ts';
import type { ExpressionNode, Lookup, MemberName, VariableNode } from '../syntax.ts';
import type { FileBuilder } from './file-builder.ts';
import { literal, unknown } from './scalars.ts';

export function lowerVariable(file: FileBuilder, { name, start }: VariableNode): Variable | DynamicVariable {
  if (typeof name !== 'string') return { op: 'dynamicVariable', name: file.expression(name) };
  if (name === 'this' && file.frame.index === 0) file.facts.signs.usesThis = true;
  // In a string, `${name}` has no dollar sign before the name.
  const variable: Variable = { op: 'variable', name, start: file.text[start] === '$' ? start : start - 1 };
  const { firstUses, index } = file.frame;
  if (index > 0 && name !== 'this' && !firstUses.has(name)) firstUses.set(name, variable);
  return variable;
}

export function lowerClassName(file: FileBuilder, node: ExpressionNode, use: Use): ClassName {
  switch (node.kind) {
    case 'name':
      return file.refer('class', node, use);
    case 'selfreference':
      return 'self';
    case 'parentreference':
      return 'parent';
    case 'staticreference':
      return 'static';
    default:
      return file.expression(node);
  }
}

export function lowerMemberName(file: FileBuilder, node: MemberName): Expression {
  switch (node.kind) {
    case 'identifier':
      return literal(node.name);
    case 'literal':
      return file.expression(node.value);
    case 'encapsedpart':
      return file.expression(node.expression);
    default:
      return file.expression(node);
  }
}

/** A property or a class constant. */
export function lowerLookup(file: FileBuilder, { kind, what, offset }: Lookup): Expression {
  if (kind !== 'staticlookup') return { op: 'property', base: file.expression(what), name: lowerMemberName(file, offset) };
  const isClassName = offset.kind === 'identifier' && offset.name.toLowerCase() === 'class';
  const owner = lowerClassName(file, what, isClassName ? 'class-name' : 'static');
  if (offset.kind === 'variable') {
    return { op: 'staticProperty', owner, name: typeof offset.name === 'string' ? literal(offset.name) : file.expression(offset.name) };
  }
  if (offset.kind !== 'identifier') return unknown([{ op: 'classConstant', owner, name: '' }, lowerMemberName(file, offset)]);
  if (!isClassName) return { op: 'classConstant', owner, name: offset.name };
  const named = typeof owner === 'number' ? file.facts.references[owner] : undefined;
  return named ? literal(named.name) : { op: 'classConstant', owner, name: 'class' };
}
