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

/** The false alarms that remain, by respelling. */
const KNOWN = {
  // Only a chain of `.` shows that a value is a whole folder's name, and it is followed through one variable.
  'sprintf': ['an-empty-folder-name-is-not-missed'],
  'implode': ['an-empty-folder-name-is-not-missed'],
  // A library with more than includes at its top level counts as a script. An unseen library's name counts only in the include itself.
  'a path in a variable': [
    'a-path-in-a-variable-tells-what-it-does-in-the-include', 'added-include-goes-below-chdir', 'a-class-file-that-loads-its-interface-first-is-no-script',
    'an-unseen-file-of-a-library-may-put-it-on-the-include-path',
  ],
  'an include in do-while': ['added-include-goes-below-chdir', 'a-class-comes-from-the-file-that-was-just-written-for-it'],
  'an include before finally': ['added-include-goes-below-chdir'],
  // An include of what the workspace lacks vouches only for its own block, here and in do-while.
  'an include under if (true)': ['a-function-includes-a-library-from-a-configured-folder', 'a-class-comes-from-the-file-that-was-just-written-for-it'],
  // `realpath` gives nothing for a bare path that leads nowhere, so the include no longer tells what was meant.
  'a real path': ['escaped-backslashes-in-a-relative-path', 'a-read-along-the-include-path-may-find-its-file'],
  // Only a walk sees which function is called.
  'call_user_func': ['modules-extend-the-include-path'],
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
