import { readCases } from '../support/case-format.js';
import { layOut } from '../support/case-layout.js';
import { assertNone } from '../support/case-problems.js';
import { inFolder } from '../support/folders.js';
import { canRunInPhp, composerDump, phpProblems } from '../support/php.js';

describe('real PHP does as the case says', () => {
  for (const testCase of readCases()) {
    (canRunInPhp(testCase) ? it : it.skip)(testCase.title, () => inFolder({}, (root) => {
      layOut(testCase, root, (folder) => composerDump(folder, testCase.values('php-dump')));
      assertNone(phpProblems(testCase, root, testCase.value('php')));
    }));
  }
});
