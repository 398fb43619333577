import type { FunctionFacts, Parameter } from '../facts.ts';
import type { Statement } from '../load-program.ts';
import { ownString } from '../own-string.ts';
import type { FunctionNode, ParameterNode, Property } from '../syntax.ts';
import { noteKept, withName } from './effects.ts';
import { emptyFunction, NONE } from './empty-facts.ts';
import { type FileBuilder, type Frame, newFrame } from './file-builder.ts';
import { lowerDefault, referToAttributes, referToType } from './signatures.ts';

const KINDS: ReadonlyMap<string, FunctionFacts['kind']> = new Map([
  ['function', 'function'], ['closure', 'closure'], ['arrowfunc', 'arrow'],
]);

/** Returns the index of the function. */
export function lowerFunction(file: FileBuilder, node: FunctionNode, name: string): number {
  const { frame, guards, owner } = file;
  const { body } = node;
  const facts = emptyFunction(KINDS.get(node.kind) ?? 'method', ownString(name), node.start, body?.end ?? node.end);
  const index = file.facts.functions.push(facts) - 1;
  // A function that is declared inside a method belongs to no class.
  if (node.kind === 'function') file.owner = undefined;
  if (file.owner) facts.owner = file.owner.index;
  facts.isStatic = node.isStatic === true;
  facts.isPrivate = node.isPrivate === true;
  facts.captures = node.uses?.map((use) => ({ name: ownString(use.name as string), byReference: use.byref === true })) ?? NONE;
  file.frame = newFrame(index, facts);
  referToAttributes(file, node.attrGroups);
  const parameters = node.arguments ?? (node.parameter ? [node.parameter] : NONE);
  if (parameters.length > 0) facts.parameters = parameters.map((parameter) => lowerParameter(file, parameter));
  referToType(file, node.type);
  if (body?.kind === 'block') facts.bodyStart = body.start + 1;
  finishFunction(file, lowerBody(file, body));
  noteFirstReads(file.frame, frame);
  if (node.kind === 'method' && file.guards !== guards && name.toLowerCase() === '__construct') {
    for (const guard of file.guards.slice(guards.length)) file.facts.checkedNames = withName(file.facts.checkedNames, guard);
  }
  file.frame = frame;
  file.guards = guards;
  file.owner = owner;
  return index;
}

function lowerBody(file: FileBuilder, body: FunctionNode['body']): Statement[] {
  if (!body) return [];
  if (body.kind === 'block') return file.statement(body);
  const value = file.expression(body);
  noteKept(file, value);
  return [{ op: 'return', value }];
}

/** What a closure takes from the code around it is a read there. */
function noteFirstReads({ facts, firstUses }: Frame, outer: Frame): void {
  for (const { name } of facts.parameters) firstUses.delete(name);
  for (const name of facts.globalsUsed) firstUses.delete(name);
  const taken = facts.captures.map(({ name }) => name);
  for (const name of taken) firstUses.delete(name);
  const read: string[] = [];
  for (const first of firstUses.values()) if (first) read.push(first.name);
  for (const name of facts.kind === 'arrow' ? read : taken) {
    if (!outer.firstUses.has(name)) outer.firstUses.set(name, { op: 'variable', name, start: facts.start });
  }
  if (read.length > 0) facts.firstRead = read.map(ownString);
}

/** Packs the program of the current function at once, so that its objects die young. */
export function finishFunction(file: FileBuilder, program: Statement[]): void {
  const { index, facts, written } = file.frame;
  const targets = facts.globalsUsed.length > 0 ? new Set(written) : undefined;
  for (const name of facts.globalsUsed) if (targets?.has(name)) facts.globalsWritten = withName(facts.globalsWritten, name);
  file.programs.add(index, program);
}

function lowerParameter(file: FileBuilder, node: ParameterNode): Parameter {
  referToAttributes(file, node.attrGroups);
  referToType(file, node.type);
  const parameter: Parameter = {
    name: ownString(node.name.name), byReference: node.byref || undefined, variadic: node.variadic || undefined,
    promoted: node.flags !== 0 || undefined, value: node.value ? lowerDefault(file, node.value) : undefined,
  };
  lowerHooks(file, node);
  return parameter;
}

/** A hook is named as PHP names it, `$property::get`, which no call can reach. */
export function lowerHooks(file: FileBuilder, property: Property): void {
  for (const hook of property.hooks ?? []) lowerFunction(file, hook, `$${property.name.name}::${hook.name as string}`);
}
