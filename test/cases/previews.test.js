import assert from 'node:assert/strict';
import { analysed, SHOP } from '../support/edited.js';
import { ROOT } from '../support/engine.js';

describe('new findings about names between two key strokes', () => {
  const sure = (engine, file) => engine.preview(`${ROOT}/${file}`).map(({ code }) => code).filter((code) => !engine.doubtedCodes(`${ROOT}/${file}`).includes(code));

  it('wait for a retake after an include has changed, in any file, and go by that retake from then on', async () => {
    for (const [file, from] of [['page3.php', 'echo'], ['boot.php', "require lib"]]) {
      const { engine, edit, review } = analysed({ ...SHOP, 'lib/tax.html': '<?php class Tax {}\n' });
      edit(file, from, `require __DIR__ . '/lib/tax.html';\n${from}`);
      edit('page3.php', 'echo', 'new Tax();\necho');
      assert.deepEqual(sure(engine, 'page3.php'), [], file);
      assert.deepEqual(await review('page3.php'), [], file);
      edit('page3.php', 'echo', 'new Tax(1);\nnew Nobody();\necho');
      assert.deepEqual(sure(engine, 'page3.php'), ['unresolved-class'], file);
    }
  });

  it('do not wait in a file of any extension whose includes stay', () => {
    for (const file of ['page.php', 'page.phtml']) {
      const { engine, edit } = analysed({ ...SHOP, [file]: SHOP['index.php'] });
      edit(file, 'echo', 'new Nobody();\necho');
      assert.deepEqual(sure(engine, file), ['unresolved-class'], file);
    }
  });

  it('wait for a loader that is new or rewritten, and not for other code in its file', () => {
    const loader = 'spl_autoload_register(function ($name) { @include lib($name); });\n';
    const makesUp = 'spl_autoload_register(function ($name) { eval("class $name {}"); });\n';
    for (const [old, from, to, codes] of [
      ['', 'require lib', `${makesUp}require lib`, []],
      [loader, '@include', 'class_alias("stdClass", $name); @include', []],
      [loader, 'require lib', 'echo 1;\nrequire lib', ['unresolved-class']],
    ]) {
      const { engine, edit, final } = analysed({ ...SHOP, 'boot.php': SHOP['boot.php'] + old });
      edit('boot.php', from, to);
      edit('page3.php', 'echo', 'new Nobody();\necho');
      assert.deepEqual([sure(engine, 'page3.php'), final('page3.php')], [codes, codes], to);
    }
  });

  it('follow composer.lock', () => {
    const { edit, final } = analysed({
      'composer.json': '{"name": "acme/app", "require": {"acme/xml-common": "^1"}, "autoload": {"psr-4": {"Acme\\\\": "src/"}}}',
      'composer.lock': '{"packages": [{"name": "acme/xml-common", "autoload": {"psr-4": {"Acme\\\\Old\\\\": "src/"}}}]}',
      'src/Xml/Signer.php': '<?php namespace Acme\\Xml; class Signer { function sign() { return new Document(); } }',
    });
    assert.deepEqual(final('src/Xml/Signer.php'), ['unresolved-class']);
    edit('composer.lock', 'Old', 'Xml');
    assert.deepEqual(final('src/Xml/Signer.php'), []);
  });

  it('do not hold a file that has become a script to the rule for its folder', () => {
    const files = { 'composer.json': '{"autoload": {"psr-4": {"App\\\\": "src/"}}}', 'src/Job.php': '<?php\nnamespace App;\nclass Job {}\n' };
    for (const [text, codes] of [["echo 'Working';", []], ['', ['namespace-mismatch']]]) {
      const { engine, edit, final } = analysed(files);
      edit('src/Job.php', 'namespace App;', text);
      assert.deepEqual([sure(engine, 'src/Job.php'), final('src/Job.php')], [codes, codes], text);
    }
  });
});
