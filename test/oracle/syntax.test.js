import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { INVALID, VALID } from '../support/syntax-samples.js';

const lint = (code) => spawnSync('php', ['-d', 'short_open_tag=0', '-d', 'display_errors=1', '-l'], { input: `<?php ${code}`, encoding: 'utf8' });

describe('the samples of syntax, in real PHP', () => {
  for (const [code] of VALID.filter(([, version]) => version === undefined)) {
    it(`takes ${JSON.stringify(code.slice(0, 70))}`, () => assert.match(lint(code).stdout, /No syntax errors/));
  }

  for (const code of INVALID) {
    it(`refuses ${code}`, () => assert.match(lint(code).stdout, /(Parse|Fatal) error/));
  }
});
