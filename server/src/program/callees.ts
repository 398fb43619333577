import type { Reference } from '../php/facts.ts';
import type { Call, ClassName } from '../php/load-program.ts';
import { lowerCase, namesTried } from '../php/names.ts';
import type { Workspace } from '../workspace/workspace.ts';

/** A function or a method. */
export interface Callee {
  file: string;
  within: number;
}

/** The code that a call runs, as far as its wording tells. Of methods, those that a named class or the caller's own declares itself. */
export function calleesOf(workspace: Workspace, { file, within }: Callee, call: Call): Callee[] {
  const { references, functions } = workspace.facts(file);
  const declarers = (reference: Reference | undefined): { file: string; definition?: number }[] => (reference ? namesTried(reference)
    .flatMap((name) => workspace.declarationsOf(reference.kind, name)).map((one) => ({ file: one.file, definition: one.declaration.definition })) : []);
  if (call.op === 'call') {
    return declarers(typeof call.callee === 'number' ? references[call.callee] : undefined)
      .flatMap(({ file: home, definition }) => (definition === undefined ? [] : { file: home, within: definition }));
  }
  if ((call.op !== 'staticCall' && call.op !== 'methodCall') || call.name.op !== 'literal') return [];
  const method = lowerCase(String(call.name.value));
  const owner = call.op === 'staticCall' ? call.owner : call.receiver;
  const owners = isOwnClass(owner) ? [{ file, definition: functions[within]?.owner }] : declarers(typeof owner === 'number' ? references[owner] : undefined);
  return owners.flatMap(({ file: home, definition = -1 }) => {
    const facts = workspace.facts(home);
    workspace.readings?.noteCallee(home, method);
    const found = facts.classes[definition]?.methods.find((index) => lowerCase(facts.functions[index]?.name ?? '') === method);
    return found === undefined ? [] : { file: home, within: found };
  });
}

export function isOwnClass(owner: ClassName): boolean {
  return owner === 'self' || owner === 'static' || (typeof owner === 'object' && owner.op === 'variable' && owner.name === 'this');
}
