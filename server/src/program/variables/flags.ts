import type { Expression } from '../../php/load-program.ts';
import { programToRead } from '../../php/packing.ts';
import { visitProgram } from '../../php/visit-program.ts';
import type { Access } from '../../runtime/scopes/access.ts';
import type { Unset } from '../../runtime/scopes/events.ts';
import { accessesOf, usageOf } from '../../runtime/scopes/usage.ts';
import type { Location } from '../../workspace/location.ts';
import type { Workspace } from '../../workspace/workspace.ts';

/** The file only ever sets the variable to false, and the function only asks whether it is true. The null that `global` gives is as good. */
export function isFlagThatIsOff(workspace: Workspace, { file, within, name }: Unset, accesses: readonly Access[], set: Location): boolean {
  const isIt = (node: Expression): boolean => node.op === 'variable' && node.name === name;
  const values: Expression[] = [];
  visitProgram(programToRead(workspace.facts(set.file), 0), (node) => {
    if (node.op === 'assign' && isIt(node.target)) values.push(node.value);
  });
  if (values.length === 0 || !values.every((value) => value.op === 'literal' && !value.value)) return false;
  if (accessesOf(usageOf(workspace.facts(set.file), 0), name).some(({ kind }) => kind === 'change' || kind === 'pass')) return false;
  const facts = workspace.facts(file);
  let tests = 0;
  visitProgram(programToRead(facts, within), (node) => {
    const tested = node.op === 'if' || (node.op === 'ternary' && node.then) ? [node.test] : node.op === 'and' || node.op === 'or' ? [node.left, node.right]
      : node.op === 'unary' && node.operator === '!' ? [node.value] : [];
    tests += tested.filter(isIt).length;
  });
  return tests > 0 && tests === accesses.filter(({ kind }) => kind !== 'bind').length;
}
