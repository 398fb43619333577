import type { Argument, Expression } from '../../php/load-program.ts';
import { symbolKey } from '../../php/names.ts';
import type { Run } from '../run.ts';
import { not, type Truth } from '../values/conversions.ts';
import { cellOf, isSuperglobal } from './variables.ts';

/** A longer test is not written twice. */
const DEEPEST = 4;

/**
 * Remembers how an unknown test at the top level came out. A path on which the same test comes out both ways is in doubt: it is taken
 * only if the answer has changed in between. Functions need none of this, since every unknown condition in them raises doubt.
 */
export function noteOutcome(run: Run, test: Expression, outcome: boolean): void {
  const key = run.flow.callDepth === 0 && run.mode !== 'explore' ? keyOf(run, test, DEEPEST) : undefined;
  if (key === undefined) return;
  if (test.op === 'constant') return run.store.set(run.state.truths.cell(key), outcome);
  const cell = run.state.outcomes.cell(key);
  if (run.store.get(cell) === String(!outcome)) run.flow.distrust();
  else run.store.set(cell, String(outcome));
}

/** A constant never changes, so a test of it comes out as the top level has found it, in a function too. */
export function recallOutcome(run: Run, test: Expression): Truth {
  const outcome = test.op === 'constant' && run.mode !== 'explore' ? run.store.get(run.state.truths.cell(nameOf(run, test.reference))) : undefined;
  if (outcome !== undefined) return outcome;
  return test.op === 'unary' && test.operator === '!' ? not(recallOutcome(run, test.value)) : undefined;
}

/** The same for two tests that read alike, in any file, unless one of their variables was assigned in between. */
function keyOf(run: Run, test: Expression, depth: number): string | undefined {
  if (depth === 0) return undefined;
  switch (test.op) {
    case 'literal': return JSON.stringify(test.value);
    case 'constant': return nameOf(run, test.reference);
    case 'variable': {
      let key = `$${test.name}`;
      for (const { file, start } of run.store.get(cellOf(run, test.name, run.frame.scope))?.origins ?? []) key += `@${start}${file}`;
      return key;
    }
    case 'index':
      return test.base.op === 'variable' && isSuperglobal(test.base.name) && test.key?.op === 'literal' ? `$${test.base.name}[${test.key.value}]` : undefined;
    case 'isset': return test.values.every(({ op }) => op === 'index') ? keyOfAll(run, 'isset', test.values, depth) : undefined;
    case 'unary': return keyOfAll(run, test.operator, [test.value], depth);
    case 'and': case 'or': return keyOfAll(run, test.op, [test.left, test.right], depth);
    case 'call': {
      const name = typeof test.callee === 'number' ? symbolKey('function', nameOf(run, test.callee)) : undefined;
      // What these ask about is the very thing that an include changes.
      return name === undefined || /(defined|_exists|is_callable)$/.test(name) ? undefined : keyOfAll(run, name, valuesOf(test.args), depth);
    }
    case 'methodCall': return keyOfAll(run, '->', [test.receiver, test.name, ...valuesOf(test.args)], depth);
    case 'staticCall':
      return typeof test.owner === 'number' ? keyOfAll(run, `${nameOf(run, test.owner)}::`, [test.name, ...valuesOf(test.args)], depth) : undefined;
    default: return undefined;
  }
}

function keyOfAll(run: Run, head: string, parts: readonly Expression[], depth: number): string | undefined {
  const keys = parts.map((part) => keyOf(run, part, depth - 1));
  return keys.includes(undefined) ? undefined : `${head}(${keys.join()})`;
}

function nameOf(run: Run, reference: number): string {
  return run.frame.facts.references[reference]?.name ?? '';
}

function valuesOf(args: readonly Argument[] = []): Expression[] {
  return args.map(({ value }) => value);
}
