import os from 'node:os';
import { assertNone } from '../../support/case-problems.js';
import { asCase } from './as-case.js';
import { shrink } from './shrink.js';

// Program N has the seed SEED + N, so `SEED=1234 PROGRAMS=1` repeats the case named seed-1234.
export const PROGRAMS = Number(process.env.PROGRAMS ?? 300);
const SEED = Number(process.env.SEED ?? 1);
const SHOWN_OF_EACH_KIND = Number(process.env.SHOWN ?? 3);

export async function compareAll(generate, compare) {
  const results = [];
  const seeds = Array.from({ length: PROGRAMS }, (_, index) => SEED + index).values();
  await Promise.all(Array.from({ length: os.availableParallelism() * 2 }, async () => {
    for (const seed of seeds) results[seed - SEED] = { seed, ...await compare(generate(seed)) };
  }));
  return results;
}

export async function assertAgreement(results, compare) {
  const disagreeing = results.filter(({ disagreement }) => disagreement);
  const problems = [];
  for (const kind of new Set(disagreeing.map(({ disagreement }) => disagreement.kind))) {
    const ofKind = disagreeing.filter(({ disagreement }) => disagreement.kind === kind);
    const shown = ofKind.slice(0, SHOWN_OF_EACH_KIND);
    const cases = await Promise.all(shown.map(async ({ seed, disagreement }) => asCase(`seed-${seed}`, await shrink(disagreement, compare))));
    // Printed apart from the failure, whose text mocha indents.
    console.log(`\n${cases.join('\n')}`);
    problems.push(`${kind}, in ${ofKind.length} of ${results.length} programs; shrunk above: ${shown.map(({ seed }) => seed).join(', ')}`);
  }
  assertNone(problems);
}
