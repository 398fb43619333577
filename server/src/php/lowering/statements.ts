import type { Span } from '../facts.ts';
import type { Statement, Variable } from '../load-program.ts';
import type { Declare, ExpressionNode, Lost, StatementNode, VariableNode } from '../syntax.ts';
import { numberValue } from '../tokens/literals.ts';
import { lowerClass } from './classes.ts';
import { lowerBareExpression, lowerIf, lowerLoop, lowerSwitch, lowerTry } from './control-flow.ts';
import { declareClass, declareConstants, declareFunction, lowerImport, lowerNamespace } from './declarations.ts';
import { noteKept, noteWrite, withName } from './effects.ts';
import type { FileBuilder } from './file-builder.ts';
import { lowerFunction } from './functions.ts';
import { lowerVariable } from './members.ts';
import { unknown } from './scalars.ts';
import { referToAttributes } from './signatures.ts';

export function lowerStatement(file: FileBuilder, node: StatementNode, into: Statement[]): void {
  const first = into.length;
  switch (node.kind) {
    case 'block':
      for (const child of node.children) file.statement(child, into);
      return;
    case 'namespace':
      lowerNamespace(file, node, into);
      return;
    case 'while': case 'do': case 'for': case 'foreach':
      lowerLoop(file, node, into);
      break;
    case 'inline':
      noteInline(file, node);
      if (!isInline(into.at(-1))) into.push({ op: 'output', values: [] });
      break;
    default: {
      const lowered = lowerOther(file, node);
      if (Array.isArray(lowered)) for (const statement of lowered) into.push(statement);
      else into.push(lowered);
    }
  }
  if (file.frame.hoists) file.topLevel.push({ node, program: into.slice(first) });
}

function lowerOther(file: FileBuilder, node: StatementNode): Statement | Statement[] {
  switch (node.kind) {
    case 'expressionstatement':
      referToAttributes(file, node.attrGroups);
      return lowerBareExpression(file, file.expression(node.expression));
    case 'if': return lowerIf(file, node);
    case 'return': return lowerReturn(file, node.expr);
    case 'echo': return { op: 'output', values: file.expressions(node.expressions) };
    case 'throw': return { op: 'expression', value: file.expression(node) };
    case 'switch': return lowerSwitch(file, node);
    case 'try': return lowerTry(file, node);
    case 'break': case 'continue': return { op: node.kind, levels: (node.level && numberValue(file.source(node.level))) || 1 };
    case 'goto': case 'label': return { op: 'lost' };
    case 'global': return lowerGlobal(file, node.items);
    case 'class': case 'interface': case 'trait': case 'enum': return declareClass(file, node);
    case 'function': return declareFunction(file, node);
    case 'constantstatement': return declareConstants(file, node);
    case 'declare': return lowerDeclare(file, node);
    case 'lost': return lowerLost(file, node);
    case 'unset': {
      const targets = file.expressions(node.variables);
      for (const target of targets) noteWrite(file, target);
      return { op: 'unset', targets };
    }
    case 'static':
      return node.variables.map((item) => (
        item.kind === 'variable' ? lowerStatic(file, item) : lowerStatic(file, item.variable, item.defaultValue)));
    case 'import':
      if (file.frame.index === 0) lowerImport(file, node.statement);
      return [];
    default:
      return [];
  }
}

function lowerReturn(file: FileBuilder, node: ExpressionNode | null): Statement {
  const value = node ? file.expression(node) : undefined;
  if (value) noteKept(file, value);
  // `if (…) return false;` is how a script for PHP's own web server passes a request on.
  if (node && file.frame.index === 0 && !(file.frame.conditional && node.kind === 'boolean')) file.facts.signs.returnsValue = true;
  file.frame.mayHaveReturned = true;
  return { op: 'return', value };
}

function lowerGlobal(file: FileBuilder, nodes: VariableNode[]): Statement {
  const variables = nodes.map((node) => lowerVariable(file, node));
  for (const variable of variables) file.frame.facts.globalsUsed = withName(file.frame.facts.globalsUsed, variable.op === 'variable' ? variable.name : '*');
  return { op: 'global', variables };
}

function lowerStatic(file: FileBuilder, variable: VariableNode, initial?: ExpressionNode): Statement {
  const value = initial && file.expression(initial);
  if (value) noteKept(file, value);
  return { op: 'static', variable: lowerVariable(file, variable) as Variable, value };
}

function lowerDeclare(file: FileBuilder, node: Declare): Statement[] {
  if (node.directives.some(({ key }) => key.name.toLowerCase() === 'strict_types')) file.facts.signs.mustComeFirst = true;
  return file.nested([], () => node.children.flatMap((child) => file.statement(child)));
}

function lowerLost(file: FileBuilder, { mayGuard, body }: Lost): Statement[] {
  if (mayGuard) file.addGuards(['*']);
  if (body?.kind === 'block') {
    return [{ op: 'lost' }, { op: 'if', test: unknown(), then: file.branch([], () => file.statement(body)), otherwise: [] }];
  }
  if (body?.kind === 'closure') lowerFunction(file, body, '');
  else if (body) lowerClass(file, body, '');
  return [{ op: 'lost' }];
}

function isInline(statement: Statement | undefined): boolean {
  return statement?.op === 'output' && statement.values.length === 0;
}

export function isBlank(file: FileBuilder, span: Span): boolean {
  return !/[^ \t\r\n\f\v\ufeff]/.test(file.source(span));
}

function noteInline(file: FileBuilder, node: Span): void {
  const { signs } = file.facts;
  if (file.frame.index !== 0) return;
  if (!isBlank(file, node)) {
    signs.hasMarkup = true;
    return;
  }
  const closingTag = file.text.lastIndexOf('?>', node.start);
  signs.strayOutput.push({ start: closingTag < 0 ? node.start : closingTag, end: node.end });
}
