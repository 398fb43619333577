import { LOADING_FUNCTIONS, type Reference } from '../facts.ts';
import type { Argument, Call, Expression } from '../load-program.ts';
import { globalName } from '../name-scope.ts';
import { lowerCase, withoutLeadingBackslash } from '../names.ts';
import { ownString, ownStrings } from '../own-string.ts';
import type { ArgumentNode, CallNode, Name } from '../syntax.ts';
import { checksOfAddOn, checksOfCall } from './checks.ts';
import { noteKept } from './effects.ts';
import type { FileBuilder } from './file-builder.ts';
import { lowerClassName, lowerMemberName } from './members.ts';
import { textOf, unknown } from './scalars.ts';
import { checksOfVersionCompare } from './version-checks.ts';

export function lowerCall(file: FileBuilder, node: CallNode): Expression {
  const { what, start, end } = node;
  switch (what.kind) {
    case 'name':
      return lowerNamedCall(file, node, what);
    case 'propertylookup': case 'nullsafepropertylookup': {
      const receiver = file.expression(what.what);
      const name = lowerMethodName(file, what.offset);
      return noteCheck(file, { op: 'methodCall', receiver, name, args: lowerArguments(file, node.arguments), start, end });
    }
    case 'staticlookup': {
      const owner = lowerClassName(file, what.what, 'static');
      const name = lowerMethodName(file, what.offset);
      return noteCheck(file, { op: 'staticCall', owner, name, args: lowerArguments(file, node.arguments), start, end });
    }
    default:
      return { op: 'call', callee: file.expression(what), args: lowerArguments(file, node.arguments), start, end };
  }
}

function noteCheck(file: FileBuilder, call: Extract<Call, { name: Expression }>): Call {
  const checks = call.args?.length ? checksOfAddOn(textOf(call.name) ?? '', call.args) : undefined;
  if (checks) file.checks.set(call, checks);
  return call;
}

function lowerMethodName(file: FileBuilder, node: Parameters<typeof lowerMemberName>[1]): Expression {
  const name = lowerMemberName(file, node);
  const method = file.guards.length > 0 ? textOf(name) : undefined;
  if (method !== undefined) file.facts.guardedCalls.push({ method: ownString(lowerCase(method)), start: node.start, guards: file.guards });
  return name;
}

/** Gives nothing for the `(...)` of a first-class callable. */
export function lowerArguments(file: FileBuilder, nodes: ArgumentNode[]): Argument[] | undefined {
  if (nodes[0]?.kind === 'variadicplaceholder') return undefined;
  return nodes.map((node): Argument => {
    if (node.kind === 'variadic') return { value: file.expression(node.what), spread: true };
    if (node.kind === 'namedargument') return { value: file.expression(node.value), name: node.name };
    return { value: node.kind === 'variadicplaceholder' ? unknown() : file.expression(node) };
  });
}

function lowerNamedCall(file: FileBuilder, node: CallNode, written: Name): Expression {
  const callee = file.refer('function', written, 'call');
  const name = globalName(file.facts.references[callee] as Reference);
  const args = lowerArguments(file, node.arguments);
  const call: Call = { op: 'call', callee, declaration: undefined, args, start: node.start, end: node.end };
  if (LOADING_FUNCTIONS.has(name)) {
    file.noteLoading();
    if (name === 'spl_autoload_register') file.frame.facts.registersLoader = true;
    if (args && (name === 'define' || name === 'class_alias')) call.declaration = declareByCall(file, node, name, args);
  }
  const checks = args && name === 'version_compare'
    ? checksOfVersionCompare(args.map(({ value }) => value), file.facts.references)
    : args && checksOfCall(name, args);
  if (checks) {
    file.checks.set(call, checks);
    for (const reference of file.facts.references.slice(callee + 1)) {
      if (reference.use === 'class-name') reference.guards = [...new Set([...reference.guards ?? [], ...checks.whenTrue])];
    }
  }
  return call;
}

/** The places and names of the parameters that give the new name and its value. */
const DECLARING = {
  define: { kind: 'constant', name: [0, 'constant_name'], value: [1, 'value'] },
  class_alias: { kind: 'class', name: [1, 'alias'], value: [0, 'class'] },
} as const;

function declareByCall(file: FileBuilder, node: CallNode, keyword: keyof typeof DECLARING, args: Argument[]): number | undefined {
  const find = ([place, name]: readonly [number, string]): number =>
    args.findIndex((argument, index) => (argument.name === undefined ? index === place : argument.name === name));
  const parameters = DECLARING[keyword];
  const place = find(parameters.name);
  const name = args[place]?.value;
  const value = args[find(parameters.value)]?.value;
  const argument = node.arguments[place];
  if (value) noteKept(file, value);
  if (!argument || name?.op !== 'literal' || typeof name.value !== 'string') return undefined;
  const span = argument.kind === 'namedargument' ? argument.value : argument;
  const statement = { start: node.start, end: file.text[node.end] === ';' ? node.end + 1 : node.end };
  const [index, declaration] = file.declare(parameters.kind, keyword, withoutLeadingBackslash(name.value), span, statement);
  if (value) declaration.value = ownStrings(value);
  return index;
}
