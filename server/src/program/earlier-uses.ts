import type { FileFacts, FunctionFacts, Reference } from '../php/facts.ts';
import { textOf } from '../php/folding.ts';
import type { Expression, Statement } from '../php/load-program.ts';
import { calleeOf } from '../php/name-scope.ts';
import { lowerCase } from '../php/names.ts';
import { programToRead } from '../php/packing.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { referencesIn } from './conditions.ts';
import { usesByName } from './file-tables.ts';
import { COMMENT } from './wording.ts';

const ASKS_LOADER = /^(\w*autoload\w*|(class|interface|trait|enum)_exists)$/i;
/** Around the type of a parameter that takes nothing else, and has no default. */
const BEFORE_TYPE = /[\w(,\]]\s*$/;
const AFTER_TYPE = /^\s*&?\s*\$\w+\s*[,)]/;

/** Whether the class is surely loaded when a function comes to the reference, whatever has run before the function. */
export function followsClass(workspace: Workspace, file: string, reference: Reference, className: string): boolean {
  const facts = workspace.facts(file);
  const code = facts.functions[reference.within];
  if (!code || reference.within === 0) return false;
  // A use of the class may come or go anywhere.
  const text = workspace.text(file) ?? '';
  if (usesByName(facts).get(className)?.some((use) => isHandedOver(text, facts.functions[use.within], use, code))) return true;
  return isUsedOnTheWay(facts, programToRead(facts, reference.within), reference, className);
}

/** An object of the class is an argument of the function, or of its object's constructor. */
function isHandedOver(text: string, taker: FunctionFacts | undefined, { use, start, end }: Reference, code: FunctionFacts): boolean {
  if (use !== 'type' || !taker || end > taker.bodyStart) return false;
  const isConstructor = taker.owner === code.owner && lowerCase(taker.name) === '__construct' && code.kind === 'method' && !code.isStatic;
  return (taker === code || isConstructor)
    && BEFORE_TYPE.test(text.slice(taker.start, start).replace(COMMENT, '')) && AFTER_TYPE.test(text.slice(end, taker.bodyStart).replace(COMMENT, ''));
}

/** The class is loaded by a statement above the reference, in its block or one around it. */
function isUsedOnTheWay(facts: FileFacts, block: readonly Statement[], reference: Reference, className: string): boolean {
  const holds = (code: readonly Statement[]): boolean => referencesIn(facts, code).includes(reference);
  const loads = (statement: Statement): boolean => headOf(statement).some((head) => loadsClass(facts, head, className));
  const position = block.findIndex((statement) => holds([statement]));
  const holder = block[position];
  // A `goto` may jump over the use.
  if (!holder || block.some(({ op }) => op === 'lost')) return false;
  if (block.slice(0, position).some(loads) || headOf(holder).some((head) => isEarlierItem(facts, head, reference, className))) return true;
  const inner = blocksOf(holder).find(holds);
  return inner !== undefined && (loads(holder) || isUsedOnTheWay(facts, inner, reference, className));
}

/** The class is loaded by an item of the same array, which PHP evaluates in order. */
function isEarlierItem(facts: FileFacts, node: Expression, reference: Reference, className: string): boolean {
  if (node.op === 'assign') return isEarlierItem(facts, node.value, reference, className);
  const values = node.op === 'array' ? node.items.map(({ value }) => value) : [];
  const first = values.findIndex((value) => loadsClass(facts, value, className));
  return first >= 0 && referencesIn(facts, values.slice(first + 1)).includes(reference);
}

/** What a statement always evaluates first. */
function headOf(statement: Statement): Expression[] {
  switch (statement.op) {
    case 'expression': return [statement.value];
    case 'output': return statement.values;
    case 'return': return statement.value ? [statement.value] : [];
    case 'if': return [statement.test];
    case 'switch': case 'foreach': return [statement.subject];
    default: return [];
  }
}

function blocksOf(statement: Statement): Statement[][] {
  switch (statement.op) {
    case 'if': return [statement.then, statement.otherwise];
    case 'switch': return statement.cases.map(({ body }) => body);
    case 'loop': case 'foreach': return [statement.body];
    case 'try': return [statement.body, ...statement.catches.map(({ body }) => body), statement.always];
    default: return [];
  }
}

/** Whether the expression loads the class whenever it runs. */
function loadsClass(facts: FileFacts, node: Expression, className: string): boolean {
  const loads = (part: Expression): boolean => loadsClass(facts, part, className);
  if ('owner' in node && node.op !== 'instanceof' && typeof node.owner === 'number' && facts.references[node.owner]?.name === className) return true;
  switch (node.op) {
    case 'assign': return node.operator !== '??' && loads(node.value);
    case 'unary': return loads(node.value);
    case 'and': case 'or': case 'coalesce': case 'binary': return loads(node.left);
    case 'ternary': return loads(node.test);
    case 'methodCall': return loads(node.receiver);
    case 'index': case 'property': return loads(node.base);
    case 'call': case 'staticCall': {
      const [first, ...others] = node.args ?? [];
      const isAskedFor = first !== undefined && others.length === 0 && textOf(first.value) === className
        && ASKS_LOADER.test(node.op === 'call' ? calleeOf(node, facts.references) : textOf(node.name) ?? '');
      return isAskedFor || (node.args ?? []).some(({ value }) => loads(value));
    }
    default: return false;
  }
}
