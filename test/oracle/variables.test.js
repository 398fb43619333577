import assert from 'node:assert/strict';
import { assertAgreement, compareAll, PROGRAMS } from './generator/agreement.js';
import { generateWithVariables } from './generator/build-variables.js';
import { compareVariables } from './generator/compare-variables.js';

/*
 * PHP's own trace tells which of its "Undefined variable" warnings have a witness, and so must be reported. A report of an overwritten
 * variable is confirmed by the value that PHP finds at the read.
 */
describe(`${PROGRAMS} generated programs with variables, in real PHP`, function () {
  this.timeout(0);
  let results;

  before(async () => {
    results = await compareAll(generateWithVariables, compareVariables);
  });

  it('Loadstone reports each undefined variable that has a witness, and nothing else', () => assertAgreement(results, compareVariables));

  (PROGRAMS < 100 ? it.skip : it)('many have something to report, and many nothing', () => {
    const share = results.filter(({ asked }) => asked > 0).length / PROGRAMS;
    assert.ok(share > 0.25 && share < 0.75, `the share with something to report is ${share}`);
  });
});
