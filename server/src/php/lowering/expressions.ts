import type { Expression, Item } from '../load-program.ts';
import type { Entry, ExpressionNode, Name, New } from '../syntax.ts';
import { numberValue, stringValue } from '../tokens/literals.ts';
import { lowerArguments, lowerCall } from './calls.ts';
import { isClass, lowerClass } from './classes.ts';
import { isGlobals, noteWrite, withName } from './effects.ts';
import type { FileBuilder } from './file-builder.ts';
import { lowerFunction } from './functions.ts';
import { lowerInclude } from './includes.ts';
import { lowerClassName, lowerLookup, lowerVariable } from './members.ts';
import { lowerAssignment, lowerBinary, lowerMatch, lowerTernary, lowerUnary } from './operators.ts';
import { literal, lowerInterpolation, lowerMagic, unknown } from './scalars.ts';

export function lowerExpression(file: FileBuilder, node: ExpressionNode): Expression {
  switch (node.kind) {
    case 'variable': return lowerVariable(file, node);
    case 'string': return literal(stringValue(file.spelled(file.text.slice(node.start, node.end))));
    case 'call': return lowerCall(file, node);
    case 'assign': return lowerAssignment(file, node);
    case 'bin': return lowerBinary(file, node);
    case 'propertylookup': case 'nullsafepropertylookup': case 'staticlookup': return lowerLookup(file, node);
    case 'offsetlookup': return lowerIndex(file, node.what, node.offset);
    case 'array': case 'list': return { op: 'array', items: node.items.map((entry) => lowerItem(file, entry)) };
    case 'number': {
      // JavaScript's numbers lose the last digits of PHP's largest integers.
      const value = numberValue(file.source(node));
      return value <= Number.MAX_SAFE_INTEGER ? literal(value) : unknown();
    }
    case 'boolean': return literal(node.value);
    case 'nullkeyword': return literal(null);
    case 'identifier': return literal(node.name);
    case 'name': return lowerConstant(file, node);
    case 'unary': return lowerUnary(file, node);
    case 'group': return file.expression(node.inner);
    case 'new': return lowerNew(file, node);
    case 'retif': return lowerTernary(file, node);
    case 'match': return lowerMatch(file, node);
    case 'encapsed': return lowerInterpolation(file, node);
    case 'magic': return lowerMagic(file, node);
    case 'isset': return { op: 'isset', values: file.expressions(node.variables) };
    case 'empty': return { op: 'empty', value: file.expression(node.expression) };
    case 'closure': case 'arrowfunc': return { op: 'closure', function: lowerFunction(file, node, '') };
    case 'include': return lowerInclude(file, node);
    case 'throw': return { op: 'throw', value: file.expression(node.what) };
    case 'exit': return { op: 'exit', value: lowerArguments(file, node.arguments)?.[0]?.value };
    case 'pre': case 'post': {
      const target = file.expression(node.what);
      noteWrite(file, target, true);
      return { op: 'assign', target, value: literal(1), operator: node.type, ...node.kind === 'post' && { yieldsOld: true } };
    }
    case 'clone': {
      const [value, ...changes] = lowerArguments(file, node.arguments)?.map((argument) => argument.value) ?? [];
      return value && changes.length === 0 ? { op: 'unary', operator: 'clone', value } : unknown(value && [value, ...changes]);
    }
    case 'eval':
      file.noteLoading();
      return { op: 'eval', code: file.expression(node.source) };
    case 'yield':
      file.frame.facts.isGenerator = true;
      return unknown(file.expressions([node.key, node.value].filter((part) => part !== null)));
    case 'data': case 'selfreference': case 'parentreference': case 'staticreference': return unknown();
  }
}

const QUALIFIED_KEYWORD = /^\\(?:true|false|null)$/i;

function lowerConstant(file: FileBuilder, node: Name): Expression {
  if (QUALIFIED_KEYWORD.test(node.name)) return literal(JSON.parse(node.name.slice(1).toLowerCase()) as boolean | null);
  return { op: 'constant', reference: file.refer('constant', node, 'read') };
}

function lowerIndex(file: FileBuilder, what: ExpressionNode, offset: ExpressionNode | false): Expression {
  const base = file.expression(what);
  const key = offset ? file.expression(offset) : undefined;
  if (key?.op === 'literal' && isGlobals(base)) file.frame.facts.globalsUsed = withName(file.frame.facts.globalsUsed, String(key.value));
  return { op: 'index', base, key };
}

function lowerItem(file: FileBuilder, entry: Entry): Item {
  if (entry.kind === 'noop') return { value: unknown() };
  const key = entry.key && file.expression(entry.key);
  const value = file.expression(entry.value);
  const item: Item = key ? { key, value } : { value };
  if (entry.unpack) item.spread = true;
  if (entry.byRef) item.byReference = true;
  return item;
}

function lowerNew(file: FileBuilder, { what, arguments: nodes, start, end }: New): Expression {
  if (!isClass(what)) return { op: 'new', owner: lowerClassName(file, what, 'new'), args: lowerArguments(file, nodes), start, end };
  const args = lowerArguments(file, nodes);
  return { op: 'newAnonymous', definition: lowerClass(file, what, ''), args, start, end };
}
