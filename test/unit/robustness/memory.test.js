import assert from 'node:assert/strict';
import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { MemoryHost } from '../../../server/src/host/memory-host.ts';
import { Analyser } from '../../../server/src/program/analyser.ts';
import { Workspace } from '../../../server/src/workspace/workspace.ts';

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');
const FILE = '/app/src/Cart.php';

describe('a long session', () => {
  const EDITS = {
    'keep the walks': [1, (number) => `<?php\nnamespace Shop;\nclass Cart { function size() { return ${number}; } }\n`],
    'need new walks': [6, (number) => `<?php\nnamespace Shop;\nclass Cart${number} {}\n`],
  };
  for (const [what, [surveyCount, textOf]] of Object.entries(EDITS)) {
    it(`lets go of earlier programs over edits that ${what}`, async () => {
      const host = new MemoryHost({ [FILE]: textOf(0) });
      const workspace = new Workspace({ host, roots: ['/app'] });
      const analyser = new Analyser(workspace, assert.fail);
      const surveys = new Set();
      const programs = [0, 1, 2, 3, 4, 5].map((number) => {
        host.write(FILE, textOf(number));
        analyser.invalidate(workspace.update([FILE]));
        surveys.add(analyser.program.survey);
        return new WeakRef(analyser.program);
      });
      assert.equal(surveys.size, surveyCount);
      surveys.clear();
      // A weak reference holds until the end of the turn.
      await setImmediate();
      collect();
      assert.deepEqual(programs.flatMap((program) => program.deref() ?? []).map((program) => program === analyser.program), [true]);
    });
  }
});
