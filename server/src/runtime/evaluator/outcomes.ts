import type { Argument, Expression } from '../../php/load-program.ts';
import { lowerCase } from '../../php/names.ts';
import type { Run } from '../run.ts';
import { cellOf } from './variables.ts';

/** A longer test is not written twice. */
const DEEPEST = 4;

/**
 * Remembers how an unknown test at the top level came out. A path on which the same test comes out both ways is in doubt: it is taken
 * only if the answer has changed in between. Functions need none of this, since every unknown condition in them raises doubt.
 */
export function noteOutcome(run: Run, test: Expression, outcome: boolean): void {
  const key = run.flow.callDepth === 0 && run.mode !== 'explore' ? keyOf(run, test, DEEPEST) : undefined;
  if (key === undefined) return;
  const cell = run.state.outcomes.cell(key);
  if (run.store.get(cell) === String(!outcome)) run.flow.distrust();
  else run.store.set(cell, String(outcome));
}

/** The same for two tests that read alike, in any file, unless one of their variables was assigned in between. */
function keyOf(run: Run, test: Expression, depth: number): string | undefined {
  if (depth === 0) return undefined;
  const of = (head: string, parts: readonly Expression[]): string | undefined => {
    const keys = parts.map((part) => keyOf(run, part, depth - 1));
    return keys.includes(undefined) ? undefined : `${head}(${keys.join()})`;
  };
  const nameOf = (reference: number): string => run.frame.facts.references[reference]?.name ?? '';
  const valuesOf = (args: readonly Argument[] = []): Expression[] => args.map(({ value }) => value);
  switch (test.op) {
    case 'literal': return JSON.stringify(test.value);
    case 'constant': return nameOf(test.reference);
    case 'variable': {
      const origins = run.store.get(cellOf(run, test.name, run.frame.scope))?.origins ?? [];
      return `$${test.name}${origins.map(({ file, start }) => `@${start}${file}`).join('')}`;
    }
    case 'unary': return of(test.operator, [test.value]);
    case 'and': case 'or': return of(test.op, [test.left, test.right]);
    case 'call': {
      const name = typeof test.callee === 'number' ? lowerCase(nameOf(test.callee)) : undefined;
      // What these ask about is the very thing that an include changes.
      return name === undefined || /(defined|_exists|is_callable)$/.test(name) ? undefined : of(name, valuesOf(test.args));
    }
    case 'methodCall': return of('->', [test.receiver, test.name, ...valuesOf(test.args)]);
    case 'staticCall': return typeof test.owner === 'number' ? of(`${nameOf(test.owner)}::`, [test.name, ...valuesOf(test.args)]) : undefined;
    default: return undefined;
  }
}
