import assert from 'node:assert/strict';
import { DiskHost } from '../../server/src/host/disk-host.ts';
import { isWithin } from '../../server/src/host/paths.ts';
import { ROOT, engineFor } from '../support/engine.js';
import { fuzzCases } from '../support/fuzzing.js';

/** The folders outside the root that a check lists, with the titles of its fixes. */
function listedOutside(host, root, engine) {
  const listed = new Set();
  const { list } = host;
  host.list = (folder) => (listed.add(folder), list.call(host, folder));
  for (const file of engine.files()) for (const found of engine.diagnose(file)) found.fixes();
  return [...listed].filter((folder) => !isWithin(root, folder));
}

// What comes and goes there must change no finding, and must not void the findings in the cache.
describe('the folders around a workspace', () => {
  it('are listed for no case', async function () {
    this.timeout(0);
    const problems = await fuzzCases(1, ({ open, root, report }) => {
      const host = new DiskHost();
      for (const folder of listedOutside(host, root, open(host))) report(folder);
    });
    assert.deepEqual(problems, []);
  });

  for (const [title, files] of Object.entries({
    'an include that leads out': { 'index.php': "<?php require '../../lib/a.php'; require __DIR__ . '/../config.php'; require __DIR__ . 'b.php';" },
    'a script that a dynamic include could reach': { 'index.php': '<?php require $_ENV["page"];', 'cron.php': '<?php run();', 'lib.php': '<?php function run() {}' },
    'a rule that leads out': { 'composer.json': '{"autoload": {"psr-4": {"A\\\\": "../src/"}, "files": ["../f.php"]}}', 'a.php': '<?php new A\\B();' },
  })) {
    it(`are not listed for ${title}`, () => {
      const { engine, host } = engineFor(files);
      assert.deepEqual(listedOutside(host, ROOT, engine), []);
    });
  }
});
