import assert from 'node:assert/strict';
import { lookUp } from '../../server/src/queries/carry/roll.ts';
import { afterAnalysis } from '../support/carrying.js';
import { readCases } from '../support/case-format.js';
import { layOut } from '../support/case-layout.js';
import { writeDump } from '../support/dump.js';
import { inFolder } from '../support/folders.js';
import { RandomEdits } from '../support/random-edits.js';

const ROUNDS = Number(process.env.FUZZ_RUNS ?? 4);

const SHOP = {
  'index.php': '<?php\nrequire __DIR__ . "/lib.php";\nrequire part();\n$shop = "x";\necho (new Page)->title(), tax(1);\n',
  'part.php': '<?php\nfunction tax($net) { return $net; }\nfunction receipt() { return new Recipe; }\n',
  'lib.php': `<?php
function part() { return __DIR__ . "/part.php"; }
function total($cart) { return $cart->sum() + 1; }
function unused() {}
class Base { function title() { return "Shop"; } }
class Page extends Base { function footer() {} }
class Basket { const MOST = 9; }
`,
  'old.php': '<?php\nfunction legacy() {}\n',
};

const LIBRARY = {
  'composer.json': '{"autoload": {"psr-4": {"Shop\\\\": "src/"}}, "autoload-dev": {"psr-4": {"Checks\\\\": "checks/"}}}',
  'src/Cart.php': '<?php\nnamespace Shop;\n\nclass Cart\n{\n}\n',
  'src/Money/Price.php': '<?php\nnamespace Shop\\Money;\nclass Price {}\n',
  'src/Order.php': '<?php\nnamespace Shop;\nclass Order { function pay() { return new Invoice; } }\n',
  'checks/Fake.php': '<?php\nnamespace Checks;\nclass Fake {}\n',
};

/** Each edit is a text of the file and what replaces it. */
function expect(isCarried, files, file, edits) {
  return inFolder(files, (root) => afterAnalysis(root, async (edit) => {
    for (const [from, to] of edits) {
      assert.ok(files[file].includes(from), from);
      const objection = await edit({ [`${root}/${file}`]: (text) => text.replace(from, () => to) }, { title: to });
      assert.equal(objection === undefined, isCarried, `${to}: ${objection}`);
    }
  }));
}

describe('findings after a change', () => {
  it('are carried over comments, layout, and code that no walk ran', () => expect(true, SHOP, 'lib.php', [
    ['<?php\n', '<?php\n\n/** Helpers. */\n'],
    ['$cart->sum() + 1;', '$cart->isEmpty() ? 0 : $cart->net() * 2;'],
    ['$cart->sum()', 'tax(count(array_map(fn ($page) => new Page, $cart)))'],
    ['total($cart)', 'total($cart, $rounded = true)'],
  ]));

  it('are carried over members and declarations that nothing asks for', () => expect(true, SHOP, 'lib.php', [
    ['function footer() {}', 'function header() { return tax(2); }'],
    ['const MOST = 9;', 'const MOST = 10, LEAST = 1; private $items = [];'],
    ['function unused() {}', 'function discount() { return rebate(); } function rebate() {}'],
    ['class Basket', 'class Voucher {}\nclass Basket'],
  ]));

  it('are carried over imports and uses of what Composer finds', () => expect(true, LIBRARY, 'src/Cart.php', [
    ['\nclass Cart\n{', 'use Shop\\Money\\Price;\nclass Cart\n{ function total(): Price { return new Price(strlen("a")); }'],
    ['class Cart', 'class Cart extends Order implements \\Countable'],
    ['}\n', '}\nclass CartIterator extends \\ArrayIterator {}\n'],
  ]));

  it('are worked out again after a change to code that a walk ran or looked for', () => expect(false, SHOP, 'lib.php', [
    ['__DIR__ . "/part', '__DIR__ . "/x/part'],
    ['function footer() {}', 'function title() { return "Page"; }'],
    ['function footer() {}', 'function __construct() {}'],
    ['class Basket', 'class Voucher extends Base {}\nclass Basket'],
    ['function unused() {}', 'function unused() { require "old.php"; }'],
    ['<?php', '\xef\xbb\xbf<?php'],
  ]));

  it('are worked out again after a use of a name that may not be there', async () => {
    await expect(false, SHOP, 'lib.php', [['$cart->sum()', 'sum($cart)'], ['$cart->sum()', 'legacy()'], ['$cart->sum()', '$shop']]);
    await expect(false, LIBRARY, 'src/Cart.php', ['Price', '\\Checks\\Fake', 'Money\\price'].map((name) => ['{', `{ function make() { new ${name}; }`]));
  });

  it('are worked out again after a declaration that something misses, has already, or could be meant for', async () => {
    await expect(false, SHOP, 'lib.php', ['class Recipe {}', 'class Receipe {}', 'function tax() {}', 'function legacy() {}', 'function strlen() {}']
      .map((declaration) => ['class Basket', `${declaration}\nclass Basket`]));
    await expect(false, LIBRARY, 'src/Cart.php', [['}\n', '}\nclass Invoice {}\n'], ['}\n', '}\nclass Order {}\n'], ['class Cart', 'class Trolley']]);
  });

  it('are worked out again when a file gains its first user or loses its last', async () => {
    const names = [...'abcdefgh'];
    const files = {
      ...Object.fromEntries(names.map((name) => [`lib/${name}.php`, `<?php\nfunction help_${name}() {}\n`])),
      'tools/stray.php': '<?php\nclass Stray {}\n',
      'tools/other.php': '<?php\nclass Other {}\n',
      'index.php': `<?php\n${names.map((name) => `require 'lib/${name}.php';\n`).join('')}require 'uses.php';\nrequire $_ENV['page'];\nnew Stray;\n`,
      'uses.php': `<?php\nfunction uses() { ${names.map((name) => `help_${name}();`).join(' ')} }\n`,
    };
    await expect(false, files, 'uses.php', [['help_a();', '']]);
    await expect(true, files, 'uses.php', [['help_a();', 'help_a(); help_a();']]);
  });

  it('are worked out again when a function takes in a global that holds a check', () => expect(false, {
    'index.php': '<?php\n$hasZip = function_exists("zip_it");\nrequire "lib.php";\nfunction other() { global $hasZip; }\n',
    'lib.php': '<?php\nfunction pack_all($hasZip) { if (function_exists("strlen") && $hasZip) echo NOWHERE; }\n',
  }, 'lib.php', [['{ if', '{ global $hasZip; if']]));

  it('are worked out again when the `new` goes that has brought a constant', () => expect(false, {
    'composer.json': '{"autoload": {"psr-4": {"": "src/"}}}',
    'src/Story.php': '<?php\ndefine("STORY_OK", 1);\nclass Story {}\n',
    'show.php': '<?php\nfunction other() { new Story(); }\nfunction show() { new Story(); return STORY_OK; }\n',
  }, 'show.php', [['new Story(); return', 'return']]));

  it('are worked out again when a class that many files rely on gains its first user or loses its last', async () => {
    const files = (start, count = 10) => ({
      'composer.json': '{"autoload": {"psr-4": {"": "src/"}}}',
      'src/Language.php': '<?php\nclass Language {}\nfunction translate() {}\n',
      'src/Session.php': `<?php\nclass Session { function start(Language $language) { ${start} } }\n`,
      ...Object.fromEntries(Array.from({ length: count }, (_, index) => [`src/View${index}.php`, `<?php\nclass View${index} { function show() { translate(); } }\n`])),
    });
    await expect(false, files('return;'), 'src/Session.php', [['return;', 'new Language;']]);
    await expect(false, files('new Language;'), 'src/Session.php', [['new Language;', 'return;']]);
    await expect(false, files('new Language;'), 'src/View9.php', [['translate();', '']]);
    await expect(false, files('new Language;', 9), 'src/Session.php', [['new Language;', 'new Language; translate();']]);
    await expect(true, { ...files('return;'), 'src/Cart.php': '<?php\nclass Cart {}\n' }, 'src/Cart.php', [['{}', '{ function total() {} }']]);
  });

  it('are worked out again if two changes meet', () => inFolder(SHOP, (root) => afterAnalysis(root, async (edit) => {
    const declare = (text) => `${text}function rebate() {}\n`;
    assert.equal(await edit({ [`${root}/old.php`]: declare }), undefined);
    assert.match(await edit({ [`${root}/lib.php`]: declare, [`${root}/old.php`]: declare }), /another brings/);
  })));

  it('equal fresh ones in every case, after any edit', async function () {
    this.timeout(0);
    const random = new RandomEdits(Number(process.env.FUZZ_SEED ?? 1));
    const counts = { carried: 0, renewed: 0 };
    for (const testCase of readCases()) {
      await inFolder({}, (root) => {
        layOut(testCase, root, writeDump);
        return afterAnalysis(root, async (edit, learnt) => {
          const sources = testCase.files.map(({ file }) => `${root}/${file}`);
          const files = sources.filter((file) => learnt && lookUp(learnt.files, file));
          random.learnFrom(files, sources);
          for (let round = 0; round < ROUNDS && files.length > 0; round++) {
            counts[await edit(random.changes(), { title: testCase.title }) === undefined ? 'carried' : 'renewed']++;
          }
        });
      });
    }
    if (process.env.FUZZ_RUNS) console.log(counts);
    assert.ok(counts.carried > 200 && counts.renewed > 100, JSON.stringify(counts));
  });
});
