import type { ClassFacts, Declaration, FunctionFacts } from '../facts.ts';
import type { Statement } from '../load-program.ts';
import { qualify } from '../names.ts';
import { ownString, ownStrings } from '../own-string.ts';
import type { ClassNode, Constant, FunctionNode, Identifier, Namespace, StatementNode } from '../syntax.ts';
import type { ImportStatement } from '../tokens/imports.ts';
import { hoistingOf, lowerClass } from './classes.ts';
import { noteKept } from './effects.ts';
import type { FileBuilder } from './file-builder.ts';
import { lowerFunction } from './functions.ts';
import { referToAttributes } from './signatures.ts';

export function lowerNamespace(file: FileBuilder, node: Namespace, into: Statement[]): void {
  const name = node.nameSpan ? ownString(file.source(node.nameSpan)) : '';
  const { namespaces, signs } = file.facts;
  const previous = namespaces.at(-1);
  if (previous && previous.body.end > node.start) previous.body.end = node.start;
  const body = { start: node.head.end, end: node.withBrackets ? node.end - 1 : file.text.length };
  namespaces.push({ name, start: node.start, end: node.nameSpan?.end ?? node.start + 'namespace'.length, body });
  signs.mustComeFirst = true;
  file.enterNamespace(name);
  for (const child of node.children) file.statement(child, into);
}

export function lowerImport(file: FileBuilder, statement: ImportStatement): void {
  for (const item of statement.items) {
    file.addImport(item);
    file.refer(item.kind, { name: item.name, start: item.nameSpan.start, end: item.nameSpan.end }, 'import');
  }
}

export function declareClass(file: FileBuilder, node: ClassNode): Statement {
  const [index, declaration] = declareName(file, 'class', node.kind, node.name as Identifier, node);
  declaration.definition = lowerClass(file, node, declaration.name);
  if (file.frame.hoists) declaration.hoisted = hoistingOf(node, file.facts.classes[declaration.definition] as ClassFacts);
  return { op: 'declare', declaration: index };
}

export function declareFunction(file: FileBuilder, node: FunctionNode<'function'>): Statement {
  const [index, declaration] = declareName(file, 'function', 'function', node.name as Identifier, node);
  declaration.definition = lowerFunction(file, node, declaration.name);
  declaration.statement.end = (file.facts.functions[declaration.definition] as FunctionFacts).end;
  if (file.frame.hoists) declaration.hoisted = 'always';
  return { op: 'declare', declaration: index };
}

export function declareConstants(file: FileBuilder, node: StatementNode & { constants: Constant[] }): Statement[] {
  referToAttributes(file, node.attrGroups);
  return node.constants.map((constant) => {
    const [index, declaration] = declareName(file, 'constant', 'const', constant.name, node);
    declaration.value = ownStrings(file.expression(constant.value));
    noteKept(file, declaration.value);
    return { op: 'declare', declaration: index };
  });
}

function declareName(
  file: FileBuilder, kind: Declaration['kind'], keyword: Declaration['keyword'], written: Identifier, node: StatementNode,
): [number, Declaration] {
  return file.declare(kind, keyword, qualify(file.names.namespace, written.name), written, { start: node.start, end: node.end });
}
