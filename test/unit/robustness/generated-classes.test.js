import assert from 'node:assert/strict';
import { NEXT_STATEMENT } from '../../../server/src/program/absent-includes.ts';
import { engineFor } from '../../support/engine.js';

function codesWithCommentOf(length) {
  const { engine } = engineFor({
    'index.php': `<?php
      function matcher($cache) {
        require $cache->path(); /* ${'x'.repeat(length)} */
        return new CompiledMatcher();
      }
      class Cache { function path() { return json_decode('"cache/matcher.php"'); } }
      matcher(unserialize('O:5:"Cache":0:{}'));`,
  });
  return engine.diagnose('/app/index.php').map(({ code }) => code);
}

describe('a class that is made after the `require` of an unknown file', () => {
  it('comes from that file, whatever comment stands between', () => {
    assert.deepEqual(codesWithCommentOf(NEXT_STATEMENT - 100), []);
  });

  it('is not sought there from further away than the limit', () => {
    assert.deepEqual(codesWithCommentOf(NEXT_STATEMENT), ['unresolved-class']);
  });
});
