import assert from 'node:assert/strict';
import os from 'node:os';
import { assertNone } from '../support/case-problems.js';
import { asCase } from './generator/as-case.js';
import { compare } from './generator/compare.js';
import { generate } from './generator/generate.js';
import { shrink } from './generator/shrink.js';

// Program N has the seed SEED + N, so `SEED=1234 PROGRAMS=1` repeats the case named seed-1234.
const PROGRAMS = Number(process.env.PROGRAMS ?? 300);
const SEED = Number(process.env.SEED ?? 1);
const SHOWN_OF_EACH_KIND = Number(process.env.SHOWN ?? 3);

/*
 * Loadstone also reports faults in code that never runs, and takes a script that nothing includes for an entry point. So where PHP
 * runs clean, only reached code is compared: files and functions that PHP never entered are emptied first, and a missing name or
 * file counts only on a line that ran. Where PHP fails, its first complaint is the one that Loadstone must have foreseen.
 */
describe(`${PROGRAMS} generated programs, in real PHP`, function () {
  this.timeout(0);
  const results = [];

  before(async () => {
    const seeds = Array.from({ length: PROGRAMS }, (_, index) => SEED + index).values();
    await Promise.all(Array.from({ length: os.availableParallelism() * 2 }, async () => {
      for (const seed of seeds) results[seed - SEED] = { seed, ...await compare(generate(seed)) };
    }));
  });

  it('Loadstone reports no error where PHP runs clean', () => assertAgreement(results.filter(({ clean }) => clean)));

  it('Loadstone has reported whatever PHP fails to load', () => assertAgreement(results.filter(({ clean }) => !clean)));

  (PROGRAMS < 100 ? it.skip : it)('about half of them run clean', () => {
    const share = results.filter(({ clean }) => clean).length / PROGRAMS;
    assert.ok(share > 0.35 && share < 0.65, `the share that runs clean is ${share}`);
  });
});

async function assertAgreement(results) {
  const disagreeing = results.filter(({ disagreement }) => disagreement);
  const problems = [];
  for (const kind of new Set(disagreeing.map(({ disagreement }) => disagreement.kind))) {
    const ofKind = disagreeing.filter(({ disagreement }) => disagreement.kind === kind);
    const shown = ofKind.slice(0, SHOWN_OF_EACH_KIND);
    const cases = await Promise.all(shown.map(async ({ seed, disagreement }) => asCase(`seed-${seed}`, await shrink(disagreement))));
    // Printed apart from the failure, whose text mocha indents.
    console.log(`\n${cases.join('\n')}`);
    problems.push(`${kind}, in ${ofKind.length} of ${results.length} programs; shrunk above: ${shown.map(({ seed }) => seed).join(', ')}`);
  }
  assertNone(problems);
}
