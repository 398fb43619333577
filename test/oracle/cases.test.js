import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { readCases } from '../support/case-format.js';
import { layOut } from '../support/case-layout.js';
import { answerProblems, assertNone, fixProblems } from '../support/case-problems.js';
import { runBundle } from '../support/cli.js';
import { dumpFiles, MAP_FILES } from '../support/dump.js';
import { inFolder } from '../support/folders.js';
import { canRunInPhp, composerDump, phpProblems } from '../support/php.js';

describe('the built program, on the dump of real Composer', () => {
  for (const testCase of readCases()) {
    it(testCase.title, () => inFolder({}, async (root) => {
      layOut(testCase, root, dumpAndCompare);
      const problems = await answerProblems(testCase, root, runBundle);
      if (testCase.value('fix')) {
        problems.push(...await fixProblems(testCase, root, runBundle, dumpAndCompare));
        const inPhp = canRunInPhp(testCase) ? phpProblems(testCase, root, testCase.value('fixed') ?? 'clean') : [];
        problems.push(...inPhp.map((problem) => `after the fix: ${problem}`));
      }
      assertNone(problems);
    }));
  }
});

/** Also proves that the dump which `npm test` writes without Composer has the same maps. */
function dumpAndCompare(folder) {
  composerDump(folder);
  const { vendor, files } = dumpFiles(folder);
  for (const name of MAP_FILES) {
    const file = path.join(vendor, 'composer', name);
    const real = fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : undefined;
    assert.equal(files[`composer/${name}`], real, `test/support/dump.js does not write ${name} as Composer does`);
  }
}
