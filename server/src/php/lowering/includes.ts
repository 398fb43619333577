import type { IncludeSite } from '../facts.ts';
import type { Expression } from '../load-program.ts';
import { ownString } from '../own-string.ts';
import type { ExpressionNode, Include } from '../syntax.ts';
import type { FileBuilder } from './file-builder.ts';
import { COMPARISONS } from './operators.ts';
import { textOf } from './scalars.ts';

const LOGICAL: ReadonlySet<string> = new Set(['or', 'and', 'xor', '||', '&&']);

export function lowerInclude(file: FileBuilder, node: Include): Expression {
  let operand = node.target;
  while (operand.kind === 'group') operand = operand.inner;
  const include: IncludeSite = {
    keyword: node.require ? (node.once ? 'require_once' : 'require') : (node.once ? 'include_once' : 'include'),
    start: node.start,
    end: node.end,
    path: { start: operand.start, end: operand.end },
    within: file.frame.index,
    silenced: file.frame.silenced,
    valueUsed: true,
    tail: '',
    guards: file.guards.length > 0 ? file.guards : undefined,
    branchEnd: undefined,
    intendedPath: undefined,
  };
  const intended = firstOperand(node.target);
  if (intended !== node.target) include.intendedPath = { start: intended.start, end: intended.end };
  const site = file.facts.includes.push(include) - 1;
  const path = file.expression(operand);
  include.tail = ownString(textOf(path.op === 'concat' ? path.parts.at(-1) : path) ?? '');
  file.noteLoading();
  return { op: 'include', site, path };
}

/** An include binds more loosely than any operator, and these give a boolean, which is never a path. */
function firstOperand(target: ExpressionNode): ExpressionNode {
  let operand = target;
  while (operand.kind === 'bin' && (LOGICAL.has(operand.type) || COMPARISONS.has(operand.type))) operand = operand.left;
  return operand;
}
