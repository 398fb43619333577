import assert from 'node:assert/strict';
import { runInProcess } from '../support/cli.js';
import { inFolder } from '../support/folders.js';

/** A colour sequence in both of its forms, a line that GitHub would take for a command, and markup. */
const TEXT = '\x1b[31m\x9b31m\n::warning::"]<b>&';
const inPhp = (text) => `'${text}'`;
const FILES = {
  'composer.json': JSON.stringify({ autoload: { 'psr-4': { [`${TEXT}\\`]: TEXT }, classmap: ['lib'] } }),
  [`lib/${TEXT}.php`]: '<?php class Odd {}',
  'index.php': `<?php require __DIR__ . ${inPhp(`/LIB/${TEXT}.php`)}; require __DIR__ . ${inPhp(`/${TEXT}.inc`)};\n`,
};

function assertIsText(output) {
  assert.ok(output.includes('31m'), `The text does not show in: ${output}`);
  assert.doesNotMatch(output, /[^\P{Cc}\n\t]|^\s*::warning::/mu);
}

describe('text from the workspace, in file names, paths and rules', () => {
  before(function () {
    if (process.platform === 'win32') this.skip();
  });

  for (const command of [
    ...['text', 'json', 'github', 'sarif', 'checkstyle'].map((format) => `check --format ${format}`),
    ...['text', 'json', 'mermaid', 'dot'].map((format) => `graph index.php --format ${format}`),
    'why Odd', 'why Odd --format json', 'classmap', 'classmap --format json', 'fix --unsafe',
  ]) {
    it(`stays text in ${command}`, () => inFolder(FILES, async (root) => {
      const { stdout, stderr } = await runInProcess(root, ...command.split(' '));
      assertIsText(stdout + stderr);
      if (/checkstyle|mermaid/.test(command)) assert.doesNotMatch(stdout, /<b>/);
    }));
  }

  it('stays text in the message about a wrong setting', () => inFolder({ 'loadstone.json': JSON.stringify({ [TEXT]: 1 }) }, async (root) => {
    assertIsText((await runInProcess(root, 'check')).stderr);
  }));
});
