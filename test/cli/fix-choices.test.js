import assert from 'node:assert/strict';
import { runInProcess } from '../support/cli.js';
import { inFolder, readFiles } from '../support/folders.js';

const OLD_PHP = { 'composer.json': '{"require": {"php": ">=5.6"}}' };
const SHOP = { 'composer.json': '{"autoload": {"psr-4": {"Shop\\\\": "src/"}}}' };

/** Workspaces that `fix --unsafe` leaves alone, with the fixes that a person is still offered. */
const LEFT = {
  'the functions of an absent extension': [{ 'index.php': '<?php function dbi_query() {} function dbi_close() {} dbz_query(); dbz_close();' }, []],
  'a function that resembles one which PHP has dropped': [{ ...OLD_PHP, 'index.php': '<?php msql_list_dbs();' }, []],
  'a function that does the opposite of its neighbour': [{ 'index.php': '<?php function set_price() {} get_price();' }, ['Change to set_price']],
  'a name whose nearest has another first letter': [{ 'index.php': '<?php function save_user() {} function add_user() {} ave_user();' }, ['Change to save_user', 'Change to add_user']],
  'a function of another version': [{ 'index.php': '<?php function render_v1() {} render_v2();' }, ['Change to render_v1']],
  'a slip that two functions explain': [{ 'index.php': '<?php function add_cart() {} function add_card() {} add_carp();' }, ['Change to add_card', 'Change to add_cart']],
  'a file whose functions the includer needs': [{ 'index.php': '<?php require __DIR__ . "/lib/login.php"; check_login();' }, ['Create lib/login.php']],
  'a file that may lie on the include path': [{ 'index.php': '<?php require "phpmailer.php"; echo 1;' }, ['Create phpmailer.php']],
  'a class that may be an absent library\'s': [{
    'index.php': '<?php spl_autoload_register(function ($name) { if (is_file($file = __DIR__ . "/lib/$name.php")) require $file; }); new Smarty();',
    'lib/Page.php': '<?php class Page {}',
  }, ['Create class Smarty in lib/Smarty.php']],
  'a file of an absent module, whose namesake serves another': [{
    'index.php': '<?php include __DIR__ . "/modules/blog/setup.php"; include __DIR__ . "/modules/desk/setup.php";', 'modules/blog/setup.php': '<?php',
  }, ['Change the path to modules/blog/setup.php', 'Create modules/desk/setup.php']],
  'settings whose absence starts the installer': [{
    'index.php': '<?php if (!is_file(__DIR__ . "/config.php")) { exit("Install it"); } require __DIR__ . "/config.php";',
    'feed.php': '<?php require __DIR__ . "/config.php"; echo 1;',
    'config-dist.php': '<?php $password = "";',
  }, ['Create config.php from config-dist.php']],
};

/** The text of index.php, the other files, and what index.php holds afterwards. */
const MENDED = {
  'a dropped letter': ['<?php function format_price() {} format_prce();', {}, ' format_price();'],
  'two slips in a long name': ['<?php function format_price() {} formt_prce();', {}, ' format_price();'],
  'two swapped letters': ['<?php echo strlne("a");', {}, 'strlen('],
  'two slips under one prefix': ['<?php array_mrege([]); array_fliter([]);', {}, 'array_merge([]); array_filter([])'],
  'a slip in a file\'s name': ['<?php require __DIR__ . "/lib/mialer.php";', { 'lib/mailer.php': '<?php' }, '/lib/mailer.php'],
  'the namesake whose function is called': [
    '<?php require __DIR__ . "/old/db.php"; connect();', { 'a/db.php': '<?php function other() {}', 'b/db.php': '<?php function connect() {}' }, '/b/db.php',
  ],
};

describe('loadstone fix --unsafe', () => {
  for (const [title, [files, offered]] of Object.entries(LEFT)) {
    it(`leaves ${title}`, () => inFolder(files, async (root) => {
      const { diagnostics } = JSON.parse((await runInProcess(root, 'check', '--format', 'json')).stdout);
      assert.notEqual(diagnostics.length, 0);
      assert.deepEqual(diagnostics.flatMap(({ fixes }) => fixes.map((fix) => fix.title)), offered);
      assert.doesNotMatch((await runInProcess(root, 'check')).stdout, /a fix to review/);
      assert.match((await runInProcess(root, 'fix', '--unsafe')).stdout, /^Applied 0 fixes/);
      assert.deepEqual(readFiles(root), files);
    }));
  }

  it('creates a class of the project\'s own, and a file from which nothing is needed', () => inFolder({
    ...SHOP, 'src/Page.php': '<?php namespace Shop; class Page extends Base {}', 'index.php': '<?php require __DIR__ . "/parts/header.php"; echo 1;',
  }, async (root) => {
    assert.equal((await runInProcess(root, 'fix', '--unsafe')).status, 0);
    assert.deepEqual(Object.keys(readFiles(root)).sort(), ['composer.json', 'index.php', 'parts/header.php', 'src/Base.php', 'src/Page.php']);
  }));

  for (const [title, [text, others, mended]] of Object.entries(MENDED)) {
    it(`mends ${title}`, () => inFolder({ 'index.php': text, ...others }, async (root) => {
      assert.equal((await runInProcess(root, 'fix', '--unsafe')).status, 0);
      assert.ok(readFiles(root)['index.php'].includes(mended), readFiles(root)['index.php']);
    }));
  }
});
