import assert from 'node:assert/strict';
import { engineFor, ROOT } from '../../support/engine.js';

function messagesFor(files) {
  return engineFor(files).engine.diagnose(`${ROOT}/index.php`).map(({ message }) => message);
}

describe('messages', () => {
  it('do not say that a class map looks for a class in its one file', () => {
    assert.deepEqual(messagesFor({
      'composer.json': '{"autoload": {"classmap": ["lib/zip.php"]}}',
      'lib/zip.php': '<?php class Zip {}',
      'index.php': '<?php function open() { return new Basket(); }',
    }), ['Nothing declares the class `Basket`.']);
  });

  it('tell that a function sets a global through a reference', () => {
    const code = (setter) => `<?php\n${setter}\nfunction show() { echo $note; }\n$note = 1;\nfill($note);\nshow();`;
    assert.deepEqual(messagesFor({ 'index.php': code('function fill(&$note) { $note = 2; }') }),
      ['`$note` is a global that is passed by reference to `fill()`, which sets it on line 2, but `show()` does not declare it `global`.']);
    assert.deepEqual(messagesFor({ 'index.php': code('function fill(&$other) { global $note; $note = 2; }') }),
      ['`$note` is a global that is set on line 2, but `show()` does not declare it `global`.']);
  });

  it('come once for a name that is not loaded in each statement', () => {
    const messages = messagesFor({
      'lib/fonts.php': '<?php const FONT = "a"; const SIZE = 1;',
      'index.php': '<?php function a() { $font = FONT ? FONT . SIZE : FONT; return FONT; }',
    });
    assert.deepEqual(messages.map((message) => message.split(' ')[0]), ['`FONT`', '`SIZE`', '`FONT`']);
  });
});
