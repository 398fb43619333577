// A case raises no false alarm when it is written another way. Each case takes a few of the respellings; RESPELLINGS=all gives it every one.
import { readCases } from '../support/case-format.js';
import { layOut } from '../support/case-layout.js';
import { answerProblems, assertNone } from '../support/case-problems.js';
import { runInProcess } from '../support/cli.js';
import { writeDump } from '../support/dump.js';
import { inFolder } from '../support/folders.js';
import { canRunInPhp, composerDump, phpProblems } from '../support/php.js';
import { respell, RESPELLINGS } from '../support/respellings.js';

const STRIDE = process.env.RESPELLINGS === 'all' ? 1 : 8;

/** The cases that get another finding, by respelling. */
const KNOWN = {
  // `realpath` does not look along the include path, so these are other programs, in which the file is indeed not loaded. The cases' PHP runs cannot tell.
  'a real path': ['a-read-along-the-include-path-may-find-its-file', 'windows-line-ends-in-ini-files', 'zend1-library-in-the-workspace'],
};

async function falseAlarmsIn(testCase) {
  const problems = await inFolder({}, (root) => {
    layOut(testCase, root, writeDump);
    return answerProblems(testCase, root, runInProcess);
  });
  const alarms = problems.filter((problem) => problem.startsWith('unwanted'));
  return alarms.length > 0 && await isSameProgram(testCase) ? alarms : [];
}

function isSameProgram(testCase) {
  return !canRunInPhp(testCase) || inFolder({}, (root) => {
    layOut(testCase, root, (folder) => composerDump(folder, testCase.values('php-dump')));
    return phpProblems(testCase, root, testCase.value('php')).length === 0;
  });
}

describe('respelled cases', () => {
  const cases = readCases();
  for (const [turn, [how, respelling]] of Object.entries(RESPELLINGS).entries()) {
    it(`raise no false alarm with ${how}`, async () => {
      const problems = [];
      for (const testCase of cases.filter(({ name }, index) => (index + turn) % STRIDE === 0 && !KNOWN[how]?.includes(name))) {
        const files = testCase.files.map((file) => (file.text.includes('<?') ? { ...file, text: respell(file.text, respelling) } : file));
        if (files.every(({ text }, index) => text === testCase.files[index].text)) continue;
        problems.push(...(await falseAlarmsIn({ ...testCase, files })).map((alarm) => `${testCase.name}: ${alarm}`));
      }
      assertNone(problems);
    });
  }
});
