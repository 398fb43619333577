import assert from 'node:assert/strict';
import { assertAgreement, compareAll, PROGRAMS } from './generator/agreement.js';
import { compare } from './generator/compare.js';
import { generate } from './generator/generate.js';

/*
 * Loadstone also reports faults in code that never runs, and takes a script that nothing includes for an entry point. So where PHP
 * runs clean, only reached code is compared: files and functions that PHP never entered are emptied first, and a missing name or
 * file counts only on a line that ran. Where PHP fails, its first complaint is the one that Loadstone must have foreseen.
 */
describe(`${PROGRAMS} generated programs, in real PHP`, function () {
  this.timeout(0);
  let results;

  before(async () => {
    results = await compareAll(generate, compare);
  });

  it('Loadstone reports no error where PHP runs clean', () => assertAgreement(results.filter(({ clean }) => clean)));

  it('Loadstone has reported whatever PHP fails to load', () => assertAgreement(results.filter(({ clean }) => !clean)));

  (PROGRAMS < 100 ? it.skip : it)('about half of them run clean', () => {
    const share = results.filter(({ clean }) => clean).length / PROGRAMS;
    assert.ok(share > 0.35 && share < 0.65, `the share that runs clean is ${share}`);
  });
});
