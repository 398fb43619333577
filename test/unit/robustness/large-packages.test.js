import assert from 'node:assert/strict';
import { engineFor } from '../../support/engine.js';

const PARTS = 200;
const PACKAGE = { name: 'acme/kit', version: '1.0.0', autoload: { 'psr-4': { 'Kit\\': 'src/' }, 'psr-0': { Old_: 'old/' }, classmap: ['mapped/'] }, 'install-path': '../acme/kit' };
const FILES = {
  'composer.json': JSON.stringify({ require: { 'acme/kit': '*' }, autoload: { 'psr-4': { 'Shop\\': 'src/' } } }),
  'vendor/autoload.php': '<?php',
  'vendor/composer/installed.json': JSON.stringify({ packages: [PACKAGE] }),
  ...Object.fromEntries(Array.from({ length: PARTS }, (_, index) => [`vendor/acme/kit/src/Part${index}/Item${index}.php`, `<?php namespace Kit\\Part${index}; class Item${index} {}`])),
  'vendor/acme/kit/src/Mail/Sender.php': '<?php namespace Kit\\Mail; class Sender {}',
  'vendor/acme/kit/src/Stray/Sender.php': '<?php namespace Elsewhere; class Sender {}',
  'vendor/acme/kit/src/Views/Sender.php': '<?php echo 1;',
  'vendor/acme/kit/old/Old/Mail/Sender.php': '<?php class Old_Mail_Sender {}',
  'vendor/acme/kit/mapped/all.php': '<?php namespace Mapped; class Sender {}',
  'vendor/acme/kit/extras/tools.php': '<?php function /* rare */ kit_tool() {} const KIT_LEVEL = 1;',
};

function checked(code) {
  const { engine, host } = engineFor({ ...FILES, 'src/Cart.php': `<?php namespace Shop; class Cart { function add() { ${code} } }` });
  const reads = [];
  const read = host.read.bind(host);
  host.read = (file) => (reads.push(file), read(file));
  const titles = engine.diagnose('/app/src/Cart.php').map((finding) => finding.fixes().map(({ title }) => title).filter((title) => !title.startsWith('Create')));
  return { titles, readsOfParts: reads.filter((file) => file.includes('/Part')).length };
}

describe('a large package', () => {
  it('is read once for a missing class, and offers only the classes that Composer would find', () => {
    const { titles, readsOfParts } = checked('new Sender();');
    assert.deepEqual(titles, [['Import Mapped\\Sender', 'Import Kit\\Mail\\Sender']]);
    assert.equal(readsOfParts, PARTS);
  });

  it('offers its classes for a slip, under either standard', () => {
    assert.deepEqual(checked('new \\Kit\\Mail\\Sendr(); new \\Old_Mail_Sendr();').titles, [['Change to Kit\\Mail\\Sender'], ['Change to Old_Mail_Sender']]);
  });

  it('may declare a function or a constant in any of its files', () => {
    assert.deepEqual(checked('kit_tool(KIT_LEVEL);').titles, []);
    assert.equal(checked('kit_tools();').titles.length, 1);
  });
});
