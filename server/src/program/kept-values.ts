import { append } from '../host/lists.ts';
import type { FileFacts } from '../php/facts.ts';
import { textOf } from '../php/folding.ts';
import type { Expression, Statement } from '../php/load-program.ts';
import { NAME_CHECKS } from '../php/notes/checks.ts';
import { programToRead } from '../php/packing.ts';
import { visitProgram } from '../php/visit-program.ts';
import type { Declared, Workspace } from '../workspace/workspace.ts';
import { type Callee, isOwnClass } from './callees.ts';
import { callsOf, perFile } from './file-tables.ts';

interface Assigned {
  value: Expression;
  within: number;
}

/** A variable that is assigned more often is no flag. */
const MOST_ASSIGNMENTS = 6;

/** What a function gives its variable, or a class its property, in a file that has some existence check. */
export function valuesKeptIn(workspace: Workspace, { file, within }: Callee, holder: Expression): readonly Assigned[] {
  const facts = workspace.facts(file);
  const key = hasCheck(facts) ? keyOf(holder, within, facts.functions[within]?.owner) : undefined;
  if (key === undefined) return [];
  // Any function may come to hold an assignment.
  workspace.readings?.noteText(file);
  const assigned = assignmentsIn(facts).get(key) ?? [];
  return assigned.length > MOST_ASSIGNMENTS ? [] : assigned;
}

const assignmentsIn = perFile((facts) => {
  const assignments = new Map<string, Assigned[]>();
  facts.functions.forEach(({ owner }, within) => visitProgram(programToRead(facts, within), (node) => {
    const found = node.op === 'assign' ? [node] : node.op === 'if' ? flagsIn(node.then, node.test) : [];
    for (const { target, value } of found) {
      const key = keyOf(target, within, owner);
      if (key !== undefined) append(assignments, key, { value, within });
    }
  }));
  return assignments;
});

/** `if (test) $ok = true` gives the flag the test's value, and `= false` its opposite. */
function flagsIn(branch: readonly Statement[], test: Expression): { target: Expression; value: Expression }[] {
  return branch.flatMap((statement) => {
    const { target, value } = statement.op === 'expression' && statement.value.op === 'assign' ? statement.value : {};
    if (!target || value?.op !== 'literal' || typeof value.value !== 'boolean') return [];
    return { target, value: value.value ? test : { op: 'unary', operator: '!', value: test } };
  });
}

function hasCheck(facts: FileFacts): boolean {
  return facts.checkedNames.length > 0 || [...NAME_CHECKS, 'extension_loaded'].some((name) => callsOf(facts, name).length > 0);
}

/** The checks behind which a constant is turned on, where another definition turns it off. */
export function checksThatTurnOn(workspace: Workspace, definitions: readonly Declared[]): string[] {
  const isOn = ({ declaration: { value } }: Declared): boolean | undefined => (value?.op === 'literal' ? Boolean(value.value) : undefined);
  if (!definitions.some((one) => isOn(one) === false)) return [];
  return definitions.filter(isOn).flatMap(({ file, declaration: { statement } }) =>
    callsOf(workspace.facts(file), 'define').find(({ start }) => start === statement.start)?.guards?.filter((checked) => !checked.startsWith('on:')) ?? []);
}

function keyOf(holder: Expression, within: number, owner: number | undefined): string | undefined {
  if (holder.op === 'variable') return `${within} $${holder.name}`;
  const isOwn = (holder.op === 'property' && isOwnClass(holder.base)) || (holder.op === 'staticProperty' && isOwnClass(holder.owner));
  const name = isOwn ? textOf(holder.name) : undefined;
  return name && `${owner} ->${name}`;
}
