import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { runBundle } from '../support/cli.js';
import { inFolder } from '../support/folders.js';
import { COSTLY, SKIPPED } from './heavy-inputs.js';

const OTHER = { 'other.php': '<?php\nnew Nothing();\n' };
const STILL_CHECKED = 'unresolved-class other.php';

/** The built program runs in a process of its own, which is ended if it hangs. */
function check(root) {
  const { stdout, stderr } = runBundle(root, 'check', '--format', 'json', '--no-cache');
  assert.equal(stderr, '');
  return JSON.parse(stdout).diagnostics.map(({ code, file }) => `${code} ${file}`);
}

describe('input past a limit', () => {
  for (const [name, make] of Object.entries(SKIPPED)) {
    it(`is skipped, and the other files are checked: ${name}`, () => inFolder({ ...make(), ...OTHER }, (root) => {
      assert.deepEqual(check(root), ['file-skipped index.php', STILL_CHECKED]);
    }));
  }

  for (const [name, make] of Object.entries(COSTLY)) {
    it(`ends as unknown, and the other files are checked: ${name}`, () => inFolder({ ...make(), ...OTHER }, (root) => {
      assert.deepEqual(check(root).filter((found) => found.endsWith('.php')), [STILL_CHECKED]);
    }));
  }
});

describe('a pattern in the settings that would backtrack for long', () => {
  it('is refused by its key', () => inFolder({
    [`${'a'.repeat(60)}.php`]: '<?php\n', 'loadstone.json': JSON.stringify({ exclude: [`${'*a'.repeat(20)}*b`] }),
  }, (root) => {
    const { status, stderr } = runBundle(root, 'check');
    assert.deepEqual([status, stderr.includes('"exclude"')], [2, true]);
  }));
});

describe('settings that are nested too deeply', () => {
  it('are refused by their file', () => inFolder({ ...OTHER, 'loadstone.json': `{"constants": ${'['.repeat(3000)}${']'.repeat(3000)}}` }, (root) => {
    const { status, stderr } = runBundle(root, 'check');
    assert.deepEqual([status, stderr], [2, 'loadstone: loadstone.json is not valid JSON: it is nested too deeply.\n']);
  }));
});

describe('what is no regular file', () => {
  it('is not read, whether it is included or lies in the workspace', function () {
    if (process.platform === 'win32') this.skip();
    return inFolder({
      ...OTHER,
      'folder.php/notes.txt': '',
      'device.php': { link: '/dev/zero' },
      'loop.php': { link: 'loop.php' },
      'sub/up': { link: '..' },
      'on-folder.php': "<?php require __DIR__ . '/folder.php';",
      'on-pipe.php': "<?php require __DIR__ . '/pipe.php';",
      // Whatever is required from outside may be the application that hosts the project, so these get one of their own.
      'guest/loadstone.json': '{}',
      'guest/on-device.php': "<?php require '/dev/zero'; require __DIR__ . '/../device.php';",
      'guest/on-loop.php': "<?php require __DIR__ . '/../loop.php';",
    }, (root) => {
      execFileSync('mkfifo', ['pipe.php', 'script', '.gitignore', '.user.ini', 'sub/composer.json'], { cwd: root });
      const found = check(root);
      assert.ok(found.includes('unresolved-include on-folder.php'), found.join());
      assert.deepEqual(found.filter((finding) => !/ on-(folder|pipe)/.test(finding)), [STILL_CHECKED]);
    });
  });
});
