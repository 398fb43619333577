import type { Expression } from '../../php/load-program.ts';
import type { Run } from '../run.ts';
import { areOfSameValues, type Outcome } from '../state/state.ts';
import { not, type Truth } from '../values/conversions.ts';
import { isEquality } from '../values/operators.ts';
import { cellOf } from './variables.ts';
import { type Wording, wordingOf } from './wordings.ts';

const NO_ORIGINS: Outcome['origins'] = [];

/**
 * Remembers how an unknown test at the top level came out. A path on which the same test comes out both ways is in doubt: it is taken
 * only if the answer has changed in between. Functions need none of this, since every unknown condition in them raises doubt.
 */
export function noteOutcome(run: Run, test: Expression, outcome: boolean): void {
  const wording = run.flow.callDepth === 0 && run.mode !== 'explore' ? wordingOf(run.frame.facts, test) : undefined;
  if (!wording) return;
  // Each script answers it in its own way. To give it the answer would keep them from sharing the file.
  if (wording.isAboutScript && run.running.length > 1) run.flow.distrust();
  if (test.op === 'constant') return run.store.set(run.state.truths.cell(wording.text), outcome);
  const holds = test.op === 'binary' && isEquality(test.operator) ? outcome === test.operator.startsWith('=') : outcome;
  const origins = originsOf(run, wording);
  note(run, wording.text, { origins, answer: holds ? 'true' : 'false' });
  if (holds && wording.equates) note(run, wording.equates.subject, { origins, answer: wording.equates.value });
}

/** A constant never changes, so a test of it comes out as the top level has found it, in a function too. */
export function recallOutcome(run: Run, test: Expression): Truth {
  const name = test.op === 'constant' && run.mode !== 'explore' ? run.frame.facts.references[test.reference]?.name : undefined;
  const outcome = name === undefined ? undefined : run.store.get(run.state.truths.cell(name));
  if (outcome !== undefined) return outcome;
  return test.op === 'unary' && test.operator === '!' ? not(recallOutcome(run, test.value)) : undefined;
}

function note({ store, state, flow }: Run, question: string, outcome: Outcome): void {
  const cell = state.outcomes.cell(question);
  const earlier = store.get(cell);
  if (!earlier || !areOfSameValues(earlier, outcome)) store.set(cell, outcome);
  else if (earlier.answer !== outcome.answer) flow.distrust();
}

function originsOf(run: Run, { variables }: Wording): Outcome['origins'] {
  let all = NO_ORIGINS;
  for (const name of variables) {
    const origins = run.store.get(cellOf(run, name, run.frame.scope))?.origins;
    if (origins) all = all.length === 0 ? origins : [...all, ...origins];
  }
  return all;
}
