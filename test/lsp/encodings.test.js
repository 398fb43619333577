import assert from 'node:assert/strict';
import { withServer } from './client.js';

const latin1 = (text) => Buffer.from(text, 'latin1');
const PAGE = Buffer.concat([latin1("<?php require 'old.php'; thé(); très();\n"), Buffer.from("require 'café.php'; café();\n")]);
const FILES = { 'index.php': PAGE, 'old.php': latin1('<?php function thé() {}'), 'café.php': '<?php function café() {}' };

describe('server: a file with names in both Latin-1 and UTF-8', () => {
  for (const encoding of ['utf8', 'latin1']) {
    it(`has the names of its saved bytes in an editor that reads it as ${encoding}`, () => withServer(FILES, async (client) => {
      client.open('index.php', PAGE.toString(encoding));
      await client.idle();
      assert.deepEqual(client.diagnostics('index.php').map(({ message, range }) => [message, range.start.character, range.end.character]),
        [['Nothing declares the function `très`.', 32, 36]]);
    }));
  }
});
