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

  it('lets go of what a loader has said of half-typed names, and keeps the rest', () => {
    const host = new MemoryHost({ [FILE]: '<?php\n', '/app/index.php': '<?php\nspl_autoload_register(fn ($name) => @include __DIR__ . "/src/$name.php");\n' });
    const workspace = new Workspace({ host, roots: ['/app'] });
    const analyser = new Analyser(workspace, assert.fail);
    const [loader] = analyser.program.survey.loaders.of(FILE);
    const settled = loader.find('Order');
    const typed = Array.from({ length: 600 }, (_, number) => {
      host.write(FILE, `<?php\nnew Name${number}();\n`);
      analyser.invalidate(workspace.update([FILE]));
      return loader.find(`Name${number}`);
    });
    assert.deepEqual([loader.find('Order') === settled, loader.find('Name0') === typed[0], loader.find('Name599') === typed[599]], [true, false, true]);
    assert.deepEqual(loader.find('Name0'), typed[0]);
  });
});
