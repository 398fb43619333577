import assert from 'node:assert/strict';
import { assertNone } from '../support/case-problems.js';
import { compareAll, PROGRAMS } from './generator/agreement.js';
import { buildSite } from './sites/build.js';
import { alarmsIn, mended, shrunk } from './sites/compare.js';
import { render } from './sites/text.js';

/** By seed, why Loadstone takes a path that no request does. */
const KNOWN = new Map([
  [46, 'only the branch that contradicts an earlier test goes on'],
  [130, 'a test contradicts itself'],
  [138, 'nothing throws in a `try`'],
  [197, 'a path is missing only in a branch that contradicts an earlier test'],
  [258, 'two tests of the request are worded differently'],
]);

/*
 * The other generated programs have one entry point and no unknown condition. Here PHP runs each page for each request, and whatever
 * fails is taken out. So any error or warning that is left is false. It needs PHP's pcntl and posix extensions.
 */
describe(`${PROGRAMS} generated sites, for every request in real PHP`, function () {
  this.timeout(0);
  let results;

  before(async () => {
    results = await compareAll(buildSite, mended);
  });

  it('Loadstone reports nothing once every page works', async () => {
    const problems = [];
    for (const result of results) {
      const [alarm] = alarmsIn(result);
      if (!alarm && KNOWN.has(result.seed)) problems.push(`seed ${result.seed} has no false alarm any more`);
      if (!alarm || KNOWN.has(result.seed)) continue;
      const { site } = await shrunk(result, alarm.code);
      // Printed apart from the failure, whose text mocha indents.
      console.log(`\n=== seed-${result.seed}\n${Object.entries(render(site).files).map(([file, text]) => `--- ${file}\n${text}`).join('')}`);
      problems.push(`seed ${result.seed}, shrunk above: ${alarm.text}`);
    }
    assertNone(problems);
  });

  (PROGRAMS < 100 ? it.skip : it)('most of them still load different files for different requests', () => {
    const varies = ({ runs }) => new Set(runs.map(({ files }) => files.join())).size > new Set(runs.map(({ files }) => files[1])).size;
    const share = results.filter(varies).length / PROGRAMS;
    assert.ok(share > 0.5, `the share is ${share}`);
  });
});
