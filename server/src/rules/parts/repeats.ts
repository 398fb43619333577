import type { FileFacts, Reference } from '../../php/facts.ts';
import type { Statement } from '../../php/load-program.ts';
import { programToRead } from '../../php/packing.ts';
import { visitProgram } from '../../php/visit-program.ts';
import { referencesIn } from '../../program/conditions.ts';

/** Gives a test that fails for a name which has passed it in the same statement. PHP stops at the first use, and one fix serves all. */
export function oncePerStatement(facts: FileFacts): (reference: Reference) => boolean {
  const passed = new Map<string, Reference>();
  const statements = new Map<number, Map<Reference, Statement>>();
  const statementOf = (reference: Reference): Statement | undefined => {
    const { within } = reference;
    if (!statements.has(within)) statements.set(within, statementsIn(facts, within));
    return statements.get(within)?.get(reference);
  };
  return (reference) => {
    const key = `${reference.within} ${reference.kind} ${reference.use} ${reference.name}`;
    const last = passed.get(key);
    passed.set(key, reference);
    const statement = last && statementOf(last);
    return !statement || statement !== statementOf(reference);
  };
}

/** Those that hold no others. */
function statementsIn(facts: FileFacts, within: number): Map<Reference, Statement> {
  const statements = new Map<Reference, Statement>();
  visitProgram(programToRead(facts, within), (node) => {
    if (node.op === 'expression' || node.op === 'output' || node.op === 'return') for (const reference of referencesIn(facts, [node])) statements.set(reference, node);
  });
  return statements;
}
