import assert from 'node:assert/strict';
import { countingRuns } from '../support/counted-check.js';
import { analysed, page, SHOP } from '../support/edited.js';

const LONG = Array.from({ length: 40 }, (_, index) => `$part = 'a' . ${index};`).join(' ');
const FILES = {
  ...SHOP,
  'boot.php': "<?php\nrequire __DIR__ . '/setup.php';\ndefine('PLACE', 'lib');\nsetUp('LIB');\nrequire LIB . '/prices.php';\n",
  'setup.php': `<?php\nfunction setUp($name) { basename($name); ${LONG} define($name, __DIR__ . '/' . PLACE); }\n`,
  'lib/prices.php': "<?php\nfunction price($net) { return $net; }\nrequire LIB . '/mail.php';\n",
  'other/prices.php': '<?php\n',
  'index.php': page(),
};

describe('a bootstrap’s calls on the way to an edited file', () => {
  it('do not run again, and still have their effect', async () => {
    const { paths, review } = analysed(FILES);
    assert.deepEqual(countingRuns(() => paths('lib/prices.php', 'mail.php', 'gone.php')), { result: ['unresolved-include'], runs: 0 });
    assert.deepEqual(countingRuns(() => paths('lib/prices.php', 'gone.php', 'audit.php')), { result: [], runs: 0 });
    assert.deepEqual(await review('lib/prices.php', 'audit.php', 'gone.php'), ['unresolved-include']);
  });

  for (const [what, ...change] of [
    ['their function', 'setup.php', "'/' . PLACE", "'/none'"],
    ['what they read', 'boot.php', "'PLACE', 'lib'", "'PLACE', 'none'"],
  ]) {
    it(`run again once ${what} has changed`, () => {
      const { edit, paths } = analysed(FILES);
      edit(...change);
      assert.deepEqual(paths('boot.php', '/prices.php', '/audit.php'), ['unresolved-include']);
    });
  }

  it('run again for another argument', () => {
    const { edit, paths } = analysed({ ...FILES, 'setup.php': FILES['setup.php'].replace("$name, __DIR__ . '/' . PLACE", "'LIB', __DIR__ . '/' . strtolower($name)") });
    edit('boot.php', "setUp('LIB')", "setUp('LOB')");
    assert.deepEqual(paths('boot.php', '/prices.php', '/audit.php'), ['unresolved-include']);
  });
});
