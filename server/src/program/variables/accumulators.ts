import { programToRead } from '../../php/packing.ts';
import { visitProgram } from '../../php/visit-program.ts';
import type { Access } from '../../runtime/scopes/access.ts';
import type { Unset } from '../../runtime/scopes/events.ts';
import type { Program } from '../program.ts';
import { globalsOf } from './globals.ts';

/**
 * What a function's own variable should start as, where the read is the `.=` or `+=` that builds it up and a global only shares its name.
 * A function that adds to a variable and makes no use of it means the global, and so does one that counts once for each call.
 */
export function startOfAccumulator(program: Program, { file, within, name, start }: Unset, accesses: readonly Access[]): string | undefined {
  if (within === 0) return undefined;
  const facts = program.workspace.facts(file);
  const operators = new Map<number, string>();
  visitProgram(programToRead(facts, within), (node) => {
    if (node.op === 'assign' && node.operator !== undefined && node.target.op === 'variable') operators.set(node.target.start, node.operator);
  });
  const operator = operators.get(start);
  const isSum = (operator === '+' || operator === '-') && accesses.some((access) => access.start === start && access.loop !== undefined);
  if (operator !== '.' && !isSum) return undefined;
  const isUsed = accesses.some((access) => access.start > start && !operators.has(access.start) && (access.kind === 'read' || access.kind === 'pass'));
  // A class shares what it builds through a property.
  if (!isUsed && (facts.functions[within]?.kind !== 'method' || globalsOf(program).isImported(name))) return undefined;
  // `isset` must stay false until something has been added.
  return accesses.some(({ kind }) => kind === 'test') ? 'null' : isSum ? '0' : "''";
}
