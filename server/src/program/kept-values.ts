import { append } from '../host/lists.ts';
import { textOf } from '../php/folding.ts';
import type { Expression } from '../php/load-program.ts';
import { programToRead } from '../php/packing.ts';
import { visitProgram } from '../php/visit-program.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { type Callee, isOwnClass } from './callees.ts';
import { perFile } from './file-tables.ts';

interface Assigned {
  value: Expression;
  within: number;
}

/** A variable that is assigned more often is no flag. */
const MOST_ASSIGNMENTS = 3;

/** What a function gives its variable, or a class its property, in a file that keeps the result of some existence check. */
export function valuesKeptIn(workspace: Workspace, { file, within }: Callee, holder: Expression): readonly Assigned[] {
  const facts = workspace.facts(file);
  const key = facts.checkedNames.length > 0 ? keyOf(holder, within, facts.functions[within]?.owner) : undefined;
  if (key === undefined) return [];
  // Any function may come to hold an assignment.
  workspace.readings?.noteText(file);
  const assigned = assignmentsIn(facts).get(key) ?? [];
  return assigned.length > MOST_ASSIGNMENTS ? [] : assigned;
}

const assignmentsIn = perFile((facts) => {
  const assignments = new Map<string, Assigned[]>();
  facts.functions.forEach(({ owner }, within) => visitProgram(programToRead(facts, within), (node) => {
    const key = node.op === 'assign' ? keyOf(node.target, within, owner) : undefined;
    if (node.op === 'assign' && key !== undefined) append(assignments, key, { value: node.value, within });
  }));
  return assignments;
});

function keyOf(holder: Expression, within: number, owner: number | undefined): string | undefined {
  if (holder.op === 'variable') return `${within} $${holder.name}`;
  const isOwn = (holder.op === 'property' && isOwnClass(holder.base)) || (holder.op === 'staticProperty' && isOwnClass(holder.owner));
  const name = isOwn ? textOf(holder.name) : undefined;
  return name && `${owner} ->${name}`;
}
