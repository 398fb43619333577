import { remembered } from '../host/lazy.ts';
import type { Reference } from '../php/facts.ts';
import type { Call, ClassName, Expression, Statement } from '../php/load-program.ts';
import { lowerCase, namesTried } from '../php/names.ts';
import { programToRead } from '../php/packing.ts';
import { visitProgram } from '../php/visit-program.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { perFile } from './file-tables.ts';

/** A function or a method. */
export interface Callee {
  file: string;
  within: number;
}

interface Definition {
  file: string;
  definition?: number;
}

/** So far above a class a method is looked for. */
const MOST_ANCESTORS = 3;
/** In statements and expressions. */
const LONGEST_HELPER = 60;

/** The code that a call runs, as far as its wording tells. Of methods, those of a named class or the caller's own. */
export function calleesOf(workspace: Workspace, { file, within }: Callee, call: Call): Callee[] {
  const { references, functions } = workspace.facts(file);
  if (call.op === 'call') {
    return definitionsOf(workspace, typeof call.callee === 'number' ? references[call.callee] : undefined)
      .flatMap(({ file: home, definition }) => (definition === undefined ? [] : { file: home, within: definition }));
  }
  if ((call.op !== 'staticCall' && call.op !== 'methodCall') || call.name.op !== 'literal') return [];
  const method = lowerCase(String(call.name.value));
  const owner = call.op === 'staticCall' ? call.owner : call.receiver;
  const owners = isOwnClass(owner) ? [{ file, definition: functions[within]?.owner }] : definitionsOf(workspace, typeof owner === 'number' ? references[owner] : undefined);
  return owners.flatMap((one) => methodsIn(workspace, one, method, MOST_ANCESTORS));
}

/** The same for any expression, but only short code. */
export function helpersOf(workspace: Workspace, caller: Callee, value: Expression): Callee[] {
  return ('args' in value ? calleesOf(workspace, caller, value) : []).filter(({ file, within }) => {
    const facts = workspace.facts(file);
    return remembered(sizesIn(facts), within, () => sizeOf(programToRead(facts, within))) <= LONGEST_HELPER;
  });
}

const sizesIn = perFile(() => new Map<number, number>());

function sizeOf(program: readonly Statement[]): number {
  let size = 0;
  visitProgram(program, () => void size++);
  return size;
}

function methodsIn(workspace: Workspace, { file, definition = -1 }: Definition, method: string, depth: number): Callee[] {
  const { classes, functions, references } = workspace.facts(file);
  const { methods = [], traits = [], parent } = classes[definition] ?? {};
  workspace.readings?.noteCallee(file, method);
  const found = methods.find((index) => lowerCase(functions[index]?.name ?? '') === method);
  if (found !== undefined || depth === 0) return found === undefined ? [] : [{ file, within: found }];
  // The class may come to have other ancestors.
  workspace.readings?.noteText(file);
  return [...traits, ...parent === undefined ? [] : [parent]].flatMap((index) => definitionsOf(workspace, references[index]))
    .flatMap((ancestor) => methodsIn(workspace, ancestor, method, depth - 1));
}

function definitionsOf(workspace: Workspace, reference: Reference | undefined): Definition[] {
  return reference ? namesTried(reference).flatMap((name) => workspace.declarationsOf(reference.kind, name))
    .map(({ file, declaration: { definition } }) => ({ file, definition })) : [];
}

export function isOwnClass(owner: ClassName): boolean {
  return owner === 'self' || owner === 'static' || (typeof owner === 'object' && owner.op === 'variable' && owner.name === 'this');
}
