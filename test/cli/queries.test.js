import assert from 'node:assert/strict';
import { runInProcess } from '../support/cli.js';
import { inFolder } from '../support/folders.js';

const SHOP = {
  'composer.json': '{"autoload": {"psr-4": {"Shop\\\\": "src/"}}}',
  'src/Basket.php': '<?php\nnamespace Shop;\nclass Cart {}\n',
  'src/Invoice.php': '<?php\nnamespace Shop;\nclass Invoice {}\n',
};

const SITE = {
  'index.php': '<?php\nrequire __DIR__ . \'/lib/boot.php\';\ninclude __DIR__ . \'/gone.php\';\n',
  'admin/index.php': '<?php\nrequire __DIR__ . \'/../lib/boot.php\';\n',
  'lib/boot.php': '<?php\nrequire_once __DIR__ . \'/db.php\';\n',
  'lib/db.php': '<?php\nfunction connect() {}\n',
};

async function output(cwd, ...args) {
  const { status, stdout, stderr } = await runInProcess(cwd, ...args);
  assert.deepEqual([status, stderr], [0, '']);
  return args.includes('json') ? JSON.parse(stdout) : stdout;
}

describe('loadstone why', () => {
  it('gives the file and the rule', () => inFolder(SHOP, async (root) => {
    const text = await output(root, 'why', 'Shop\\Invoice');
    assert.match(text, /^The class Shop\\Invoice loads from src\/Invoice\.php:3\n/);
    assert.match(text, /^ {2}src\/Invoice\.php: found \(PSR-4 Shop\\ → src\/\)$/m);
  }));

  it('gives every place tried, and the declaration that does not load', () => inFolder(SHOP, async (root) => {
    assert.deepEqual(await output(root, 'why', 'Shop\\Cart', '--format', 'json'),
      { name: 'Shop\\Cart', file: null, tried: [{ loader: 'PSR-4 Shop\\ → src/', path: 'src/Cart.php', outcome: 'missing' }] });
    assert.match(await output(root, 'why', 'Shop\\Cart'), /does not load\n[^]*\n {2}src\/Basket\.php:3\n$/);
  }));

  it('tells why a name that nothing declares is not reported', () => inFolder({
    'a.php': "<?php if (extension_loaded('acme')) { new Gadget; new Widget; }", 'b.php': '<?php new Widget;',
  }, async (root) => {
    const isExcused = async (...args) => /^Nothing declares it\. It is not reported, since a check/m.test(await output(root, 'why', ...args));
    assert.deepEqual([await isExcused('Gadget'), await isExcused('Widget'), await isExcused('Widget', '--from', 'a.php'), await isExcused('Unused')],
      [true, false, true, false]);
  }));

  it('takes a name that nothing declares for the kind that code uses it as', () => inFolder({
    'composer.json': '{"require": {"acme/absent": "*"}, "autoload": {"psr-4": {"Shop\\\\": "src/"}}}',
    'src/Cart.php': '<?php namespace Shop; class Cart { function add() { return new Item; } }',
  }, async (root) => {
    assert.match(await output(root, 'why', 'Shop\\Item'), /^The class Shop\\Item does not load/);
  }));

  it('says no of a name that `check` reports, though another project leaves it unknown', () => inFolder({
    'composer.json': '{}',
    'plugin/composer.json': '{"require": {"acme/absent": "*"}}',
    'lib/audit.php': '<?php function audit() {}',
    'index.php': '<?php new Gadget; audit();',
    'mail.php': '<?php namespace Shop; send_mail();',
  }, async (root) => {
    assert.match(await output(root, 'why', 'Gadget'), /^The class Gadget does not load\nNothing declares it/);
    assert.match(await output(root, 'why', 'audit'), /^The function audit does not load\nIt is declared in lib\/audit\.php/);
    for (const name of ['send_mail', 'Shop\\send_mail']) assert.match(await output(root, 'why', name), /^The function \S*send_mail does not load/);
    assert.match(await output(root, 'why', 'Unused'), /may or may not load/);
  }));

  it('tells where a name that loads is reported all the same', () => inFolder({
    'lib/audit.php': '<?php function audit() {}',
    'admin.php': '<?php require __DIR__ . "/lib/audit.php"; audit();',
    'index.php': '<?php audit();',
  }, async (root) => {
    assert.match(await output(root, 'why', 'audit'), /^The function audit loads from .*\nIncluded by admin\.php\. It is missing in index\.php: `audit` comes from/);
    assert.doesNotMatch(await output(root, 'why', 'audit', '--from', 'admin.php'), /missing/);
  }));

  it('answers in the project of --from', () => inFolder(Object.fromEntries(['api', 'web'].flatMap((app) => [
    [`${app}/composer.json`, '{"autoload": {"psr-4": {"App\\\\": "src/"}}}'],
    [`${app}/src/Kernel.php`, '<?php namespace App; class Kernel {}'],
    [`${app}/index.php`, '<?php require __DIR__ . "/vendor/autoload.php"; new App\\Kernel();'],
  ])), async (root) => {
    for (const app of ['api', 'web']) {
      assert.equal((await output(root, 'why', 'App\\Kernel', '--from', `${app}/index.php`, '--format', 'json')).file, `${app}/src/Kernel.php`);
    }
  }));
});

describe('loadstone classmap', () => {
  it('lists the classes that load, sorted', () => inFolder({
    ...SHOP,
    'composer.json': '{"autoload": {"psr-4": {"Shop\\\\": "src/"}, "classmap": ["lib/"]}}',
    'lib/odd.php': '<?php class __proto__ {}',
  }, async (root) => {
    assert.match(await output(root, 'classmap'), /^(Composer.*\n)?Shop\\Invoice\tsrc\/Invoice\.php\n__proto__\tlib\/odd\.php\n$/);
    const classes = Object.entries(await output(`${root}/src`, 'classmap', '--format', 'json'));
    assert.deepEqual(classes.filter(([name]) => !name.startsWith('Composer')),
      [['Shop\\Invoice', 'Invoice.php'], ['__proto__', '../lib/odd.php']]);
  }));
});

describe('loadstone graph', () => {
  it('draws what a file loads, in order', () => inFolder(SITE, async (root) => {
    assert.equal(await output(root, 'graph', 'index.php'), `\
index.php
├─ lib/boot.php (require on line 2)
│  └─ lib/db.php (require_once on line 2)
└─ gone.php (include on line 3, missing)
`);
  }));

  it('takes every entry point when no file is named', () => inFolder(SITE, async (root) => {
    const { entryPoints } = await output(root, 'graph', '--format', 'json');
    assert.deepEqual(entryPoints.map(({ file }) => file), ['admin/index.php', 'index.php']);
    const { file, by, state, site } = entryPoints[0].children[0];
    assert.deepEqual([file, by, state, site.file, site.line], ['lib/boot.php', 'require', 'loads', 'admin/index.php', 2]);
  }));
});
