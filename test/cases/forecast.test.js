import assert from 'node:assert/strict';
import { Engine } from '../../server/src/engine.ts';
import { BufferHost } from '../../server/src/host/buffer-host.ts';
import { DiskHost } from '../../server/src/host/disk-host.ts';
import { fromNative } from '../../server/src/host/paths.ts';
import { readCases } from '../support/case-format.js';
import { layOut } from '../support/case-layout.js';
import { writeDump } from '../support/dump.js';
import { engineFor, ROOT } from '../support/engine.js';
import { inFolder } from '../support/folders.js';

const told = (diagnostics) => diagnostics.map(({ code, severity, message, location }) => `${location.start} ${severity} ${code} ${message}`);
const titlesOf = (diagnostics) => diagnostics.flatMap(({ location, fixes }) => fixes().map(({ title }) => `${location.start} ${title}`));
const SHOP = {
  'composer.json': '{ "autoload": { "psr-4": { "Shop\\\\": "src/" } } }',
  'src/Cart.php': '<?php\nnamespace Shop\\Sales;\nclass Cart { function add() { return new \\Shop\\Item(); } }\n',
  'src/Order.php': '<?php\nnamespace Shop;\nclass Order {}\n',
};
const CART = `${ROOT}/src/Cart.php`;

async function foreseen(files) {
  const { engine, host } = engineFor(files);
  await engine.foresee([CART]);
  return { engine, host, codes: () => engine.preview(CART).map(({ code }) => code) };
}

describe('findings before the workspace is read', () => {
  it('cover a misplaced class and a class that nothing declares, and follow edits', async () => {
    const { engine, host, codes } = await foreseen(SHOP);
    assert.deepEqual(codes(), ['namespace-mismatch', 'unresolved-class']);
    host.write(CART, SHOP['src/Cart.php'].replace('\\Sales', '').replace('add()', 'add(Other $other)'));
    engine.update([CART]);
    assert.deepEqual(codes(), ['unresolved-class']);
  });

  it('are made anew for a new name only, and keep the files that they were about', async () => {
    const { engine, host, codes } = await foreseen(SHOP);
    const order = `${ROOT}/src/Order.php`;
    assert.equal(await engine.foresee([CART, order]), false);
    host.write(order, SHOP['src/Order.php'].replace('{}', 'extends Deal {}'));
    engine.update([order]);
    assert.equal(await engine.foresee([CART, order]), true);
    assert.deepEqual([codes(), engine.preview(order).length], [['namespace-mismatch', 'unresolved-class'], 1]);
    assert.equal(await engine.foresee([CART, order]), false);
  });

  it('are made anew for a file that is edited or opened again, and not for edits elsewhere', async () => {
    const [order, deal] = [`${ROOT}/src/Order.php`, `${ROOT}/src/Deal.php`];
    const { engine, host, codes } = await foreseen({ ...SHOP, 'src/Deal.php': '<?php\nnamespace Shop;\nclass Deal extends Offer {}\n' });
    const edit = (file) => {
      host.write(file, `${host.read(file).text}// More.\n`);
      engine.update([file]);
      return engine.foresee([CART, order]);
    };
    assert.deepEqual([await edit(order), await edit(order), await edit(CART)], [false, false, true]);
    assert.deepEqual([await engine.foresee([deal]), await engine.foresee([deal, CART])], [true, true]);
    assert.deepEqual([codes(), engine.preview(deal).length], [['namespace-mismatch', 'unresolved-class'], 1]);
  });

  it('are void if the workspace changes meanwhile, and are tried again', async () => {
    const { engine, host } = engineFor(SHOP);
    const made = engine.foresee([CART]);
    await Promise.resolve();
    host.write(`${ROOT}/src/Item.php`, '<?php\nnamespace Shop;\nclass Item {}\n');
    engine.update([`${ROOT}/src/Item.php`]);
    assert.deepEqual([await made, engine.preview(CART)], [false, []]);
    assert.equal(await engine.foresee([CART]), true);
    assert.deepEqual(engine.preview(CART).map(({ code }) => code), ['namespace-mismatch']);
  });

  it('heed a file that declares the name, and one that includes the file', async () => {
    const { codes } = await foreseen({
      ...SHOP,
      'old/things.php': '<?php\nnamespace Shop;\nclass Item {}\n',
      'index.php': '<?php\nforeach (glob(__DIR__ . \'/src/*.php\') as $file) require $file;\n',
    });
    assert.deepEqual(codes(), []);
  });

  it('pass over the classes that a hand-written loader finds, however many files name them', async () => {
    const users = Array.from({ length: 40 }, (_, index) => [`lib/User${index}.php`, `<?php\nclass User${index} extends Page {}\n`]);
    const { engine } = engineFor({
      ...Object.fromEntries(users),
      'composer.json': '{ "require-dev": { "phpunit/phpunit": "*" } }',
      'vendor/autoload.php': '<?php\n',
      'vendor/composer/installed.json': '{ "packages": [] }',
      'index.php': '<?php\nspl_autoload_register(function ($name) { @include __DIR__ . "/lib/$name.php"; });\nnew Page();\n',
      'lib/Page.php': '<?php\nclass Page { function user() { return [new User1(), new Nobody()]; } }\n',
    });
    await engine.foresee([`${ROOT}/lib/Page.php`]);
    const early = told(engine.preview(`${ROOT}/lib/Page.php`));
    assert.match(early.join(), /unresolved-class.*Nobody/);
    assert.deepEqual(early, told(engine.diagnose(`${ROOT}/lib/Page.php`)));
  });

  it('offer the fixes that files outside the excerpt give', async () => {
    const others = Array.from({ length: 40 }, (_, index) => [`src/Other/Part${index}.php`, `<?php\nnamespace Shop\\Other;\nclass Part${index} {}\n`]);
    const { engine } = await foreseen({
      ...SHOP, ...Object.fromEntries(others),
      'src/Cart.php': '<?php\nnamespace Shop;\nclass Cart { function add() { return [new Ordr(), new Part7()]; } }\n',
    });
    const early = titlesOf(engine.previewFixes(CART));
    assert.match(early.join(), /Change to Order.*Import Shop\\Other\\Part7/);
    assert.deepEqual(early, titlesOf(engine.diagnose(CART)));
  });

  const INVOICE = '<?php\nnamespace Shop\\billing;\nclass Invoice {}\n';
  const FAR_OFF = {
    'a class higher up in a miscased folder': ['src/billing/Tax/Rate.php', 'namespace Shop\\Billing\\Tax; class Rate {}', { 'src/billing/Invoice.php': INVOICE }],
    'an alias with a similar name': ['src/Cart.php', 'namespace Shop; class Cart extends Gadgit {}', {
      'old/names.php': '<?php\nclass_alias(\\Shop\\Order::class, \'Shop\\Gadget\');\n',
    }],
    'a hand-written loader for a part of the namespace': ['src/Cart.php', 'namespace Shop; class Cart extends Legacy\\Gadget {}', {
      'attic/Old.php': '<?php\nnamespace Shop\\Legacy;\nclass Old {}\n',
      'index.php': `<?php\nspl_autoload_register(function ($name) {
        if (strpos($name, 'Shop\\\\Legacy\\\\') === 0) @include __DIR__ . '/attic/' . substr($name, 12) . '.php';
      });\n`,
    }],
  };
  for (const [what, [path, code, others]] of Object.entries(FAR_OFF)) {
    it(`offer the final fixes, or wait for them, despite ${what}`, async () => {
      const { engine } = engineFor({ ...SHOP, ...others, [path]: `<?php\n${code}\n` });
      const file = `${ROOT}/${path}`;
      await engine.foresee([file]);
      assert.equal(engine.preview(file).length, 1);
      const early = engine.previewFixes(file);
      const titles = early && titlesOf(early);
      const final = titlesOf(engine.diagnose(file));
      assert.deepEqual(titles ?? final, final);
    });
  }

  it('heed a loader behind a comment', async () => {
    const { codes } = await foreseen({ ...SHOP, 'index.php': '<?php\n/* Any name. */ spl_autoload_register(fn ($name) => class_alias("stdClass", $name));\n' });
    assert.ok(!codes().includes('unresolved-class'));
  });

  for (const [how, addition] of [['as it is', ''], ['with unknown classes in the open file', '\nnew Unheard(); new \\Never\\Seen();\n']]) {
    it(`are never taken back in any case, nor are their fixes, ${how}`, async function () {
      this.timeout(0);
      let [count, fixes] = [0, 0];
      for (const testCase of readCases()) {
        await inFolder({}, async (root) => {
          layOut(testCase, root, writeDump);
          const disk = new DiskHost();
          const open = (host) => new Engine({ host, roots: [fromNative(root)] });
          for (const file of open(disk).files()) {
            const host = new BufferHost(disk);
            if (addition && file.endsWith('.php')) host.open(file, disk.read(file).text + addition);
            const engine = open(host);
            await engine.foresee([file]);
            const found = told(engine.preview(file));
            count += found.length;
            const final = found.length > 0 ? open(host).diagnose(file) : [];
            assert.deepEqual(found.filter((one) => !told(final).includes(one)), [], `${testCase.title}: ${file}`);
            const withFixes = engine.previewFixes(file);
            if (!withFixes) continue;
            const offered = titlesOf(withFixes);
            fixes += offered.length;
            // A hand-written loader's place for a new class comes later.
            const due = titlesOf(final.filter((one) => found.includes(...told([one])))).filter((title) => offered.includes(title) || !/^\d+ Create/.test(title));
            assert.deepEqual(offered, due, `${testCase.title}: ${file}`);
          }
        });
      }
      assert.ok(count > 20, `only ${count} early findings`);
      assert.ok(fixes > 20, `only ${fixes} early fixes`);
    });
  }
});
