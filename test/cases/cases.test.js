import { readCases } from '../support/case-format.js';
import { layOut } from '../support/case-layout.js';
import { answerProblems, assertNone, fixProblems } from '../support/case-problems.js';
import { runInProcess } from '../support/cli.js';
import { writeDump } from '../support/dump.js';
import { inFolder } from '../support/folders.js';

describe('cases', () => {
  for (const testCase of readCases()) {
    it(testCase.title, () => inFolder({}, async (root) => {
      layOut(testCase, root, writeDump);
      assertNone([
        ...await answerProblems(testCase, root, runInProcess),
        ...testCase.value('fix') ? await fixProblems(testCase, root, runInProcess, writeDump) : [],
      ]);
    }));
  }
});
