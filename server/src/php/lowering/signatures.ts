import type { Expression } from '../load-program.ts';
import { isReservedType } from '../name-scope.ts';
import { ownStrings } from '../own-string.ts';
import type { Attributes, ExpressionNode, TypeNode } from '../syntax.ts';
import { lowerArguments } from './calls.ts';
import { noteKept } from './effects.ts';
import type { FileBuilder } from './file-builder.ts';

export function referToType(file: FileBuilder, type: TypeNode | null | undefined): void {
  if (type?.kind === 'name') {
    if (!isReservedType(type.name)) file.refer('class', type, 'type');
  } else if (type?.kind === 'uniontype' || type?.kind === 'intersectiontype') {
    for (const part of type.types) referToType(file, part);
  }
}

export function referToAttributes(file: FileBuilder, groups: Attributes | undefined): void {
  for (const group of groups ?? []) {
    for (const { name, start, args } of group.attrs) {
      file.refer('class', { name, start, end: start + name.length }, 'attribute');
      file.during('onDemand', () => lowerArguments(file, args));
    }
  }
}

/** The default of a constant, property or parameter, fit to be kept in the facts. */
export function lowerDefault(file: FileBuilder, node: ExpressionNode): Expression {
  const value = file.during('onDemand', () => file.expression(node));
  file.nested([], () => noteKept(file, value));
  return ownStrings(value);
}
