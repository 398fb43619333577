import assert from 'node:assert/strict';
import { countingRuns } from '../support/counted-check.js';
import { analysed, page, SHOP } from '../support/edited.js';
import { ROOT } from '../support/engine.js';

const gist = ({ code, severity, message, location }) => ({ code, severity, message, location });

describe('findings after a statement has been deleted, moved or wrapped', () => {
  const [AUDIT, TAX] = ["require __DIR__ . '/lib/audit.php';\n", "require __DIR__ . '/lib/tax.php';\n"];
  const FILES = {
    ...SHOP,
    'lib/tax.php': "<?php\nrequire_once __DIR__ . '/rates.php';\nfunction tax() { return rate(); }\n",
    'lib/rates.php': '<?php\nfunction rate() {}\n',
    'report.php': page(`${AUDIT}${TAX}audit();\ntax();\n`),
    'export.php': page(`${AUDIT}$folder = __DIR__ . '/lib';\nrequire "$folder/rates.php";\nif (is_file('local.php')) require 'local.php';\n`),
    'import.php': page(`function start() { ${AUDIT}}\nstart();\naudit();\n`),
  };

  for (const [what, code, file, from, to] of [
    ['an include that others have too', 'never-loaded', 'report.php', AUDIT, ''],
    ['the only include of a file', 'never-loaded', 'report.php', TAX, ''],
    ['the bootstrap', 'never-loaded', 'report.php', "require __DIR__ . '/boot.php';", ''],
    ['an include in a script’s function', 'never-loaded', 'import.php', AUDIT, ''],
    ['an include that goes below a use', 'used-before-load', 'report.php', `${TAX}audit();\ntax();\n`, `audit();\ntax();\n${TAX}`],
    ['the folder of an include', 'unresolved-include', 'export.php', "$folder = __DIR__ . '/lib';", "$folder = __DIR__;"],
    ['the test before an include', 'unresolved-include', 'export.php', "if (is_file('local.php')) ", ''],
    ['a loop around an include', 'repeated-include', 'report.php', AUDIT, `foreach ([1, 2] as $round) ${AUDIT}`],
    ['a loop around a declaration', 'duplicate-definition', 'lib/mail.php', 'function send() {}', 'foreach ([1, 2] as $round) { function send() {} }'],
  ]) {
    it(`tell of ${what} at once, in the words of all walks`, () => {
      const { engine, edit } = analysed(FILES);
      edit(file, from, to);
      const early = engine.spotCheck(`${ROOT}/${file}`).diagnostics.map(gist);
      assert.deepEqual(early.map((one) => one.code), [code]);
      assert.deepEqual(early, engine.diagnose(`${ROOT}/${file}`).filter((one) => one.code !== 'scope-leak').map(gist));
    });
  }

  it('tell of two includes that have changed places', () => {
    const [first, second] = ["require __DIR__ . '/lib/base.php';\n", "require __DIR__ . '/lib/cart.php';\n"];
    const { paths } = analysed({
      'index.php': `<?php\n${first}base();\n${second}`, 'lib/base.php': '<?php\nfunction base() {}\n', 'lib/cart.php': '<?php\nfunction cart() {}\n',
    });
    assert.deepEqual(paths('index.php', `${first}base();\n${second}`, `${second}base();\n${first}`), ['used-before-load']);
  });

  it('cost no walk while a name is typed that nothing declares', () => {
    const { paths } = analysed({ ...FILES, 'page3.php': page('new Cart();\n') });
    assert.deepEqual(countingRuns(() => paths('page3.php', 'new Cart();', "new Cart(basename('a'));")), { result: [], runs: 1 });
    assert.deepEqual(countingRuns(() => paths('page3.php', 'Cart', 'Carts')), { result: [], runs: 0 });
  });

  it('tell of a path beside a loader', () => {
    const { paths } = analysed({ ...FILES, 'export.php': `${FILES['export.php']}spl_autoload_register(function ($name) { @include lib($name); });\n` });
    assert.deepEqual(paths('export.php', "if (is_file('local.php')) ", ''), ['unresolved-include']);
  });

  it('tell of a script that a loader could load too', () => {
    const { paths } = analysed({
      'index.php': "<?php\nspl_autoload_register(function ($name) { if (is_file(__DIR__ . \"/$name.php\")) require __DIR__ . \"/$name.php\"; });\n",
      'Task.php': '<?php\nclass Task {}\n',
      'Cleanup.php': "<?php\nrequire_once __DIR__ . '/Task.php';\nclass Cleanup extends Task {}\nnew Cleanup();\n",
    });
    assert.deepEqual(paths('Cleanup.php', 'Task.php', 'Tusk.php'), ['unresolved-include']);
  });

  it('are none where the name still comes by another include', () => {
    const { paths, final } = analysed({ ...FILES, 'report.php': page(`require_once lib('rates');\n${TAX}rate();\n`) });
    assert.deepEqual([paths('report.php', "require_once lib('rates');", ''), final('report.php')], [[], []]);
  });

  it('know the includes below a deleted one by their new places', () => {
    const { paths } = analysed({ ...FILES, 'report.php': page(`${AUDIT}require __DIR__ . '/lib/Tax.php';\n`) });
    assert.deepEqual(paths('report.php', AUDIT, ''), ['case-mismatch']);
  });

  it('tell of no name where an include has come too', () => {
    const { paths, final } = analysed({ ...FILES, 'lib/new.php': '<?php\nfunction fresh() {}\n', 'lib/rates.php': '<?php\nfunction rate() { fresh(); }\n' });
    assert.deepEqual([paths('lib/rates.php', '{ fresh', "{ require_once lib('new'); fresh"), final('lib/rates.php')], [[], []]);
  });

  const TWINS = { 'a/f.php': '<?php function a() {}', 'b/f.php': '<?php function b() {}' };
  for (const [where, files, ...edits] of [
    ['a later include is led elsewhere', {
      'index.php': "<?php require __DIR__ . '/lib.php'; require __DIR__ . \"/$d/f.php\"; z();", 'lib.php': "<?php $d = 'a'; //$d = 'b';\nfunction z() { b(); }",
    }, ['lib.php', '//', '']],
    ['a later loader is led elsewhere', {
      'index.php': "<?php require __DIR__ . '/lib.php'; spl_autoload_register(function ($name) { @include LIB . \"/$name.php\"; }); z();",
      'lib.php': "<?php define('LIB', __DIR__ . '/a'); function z() { new Cart; }", 'b/Cart.php': '<?php class Cart {}',
    }, ['lib.php', "__DIR__ . '/a'", "realpath(__DIR__ . '/b')"]],
    ['an include that the walk does not run is led elsewhere', {
      'index.php': "<?php define('D', __DIR__ . '/a'); function z() { require D . '/f.php'; b(); } echo 1;",
    }, ['index.php', "__DIR__ . '/a'", "realpath(__DIR__ . '/b')"]],
    ['the deleted include reads like one that stays', {
      'index.php': "<?php const AA = __DIR__ . '/a', BB = __DIR__ . '/b'; require __DIR__ . '/lib.php'; y(); z();",
      'lib.php': "<?php function y() { require AA . '/f.php'; } function z() { require BB . '/f.php'; b(); }",
    }, ['lib.php', "require AA . '/f.php';", '']],
    ['an include has moved out of a loader', {
      'index.php': "<?php spl_autoload_register(function ($name) { include __DIR__ . \"/$name.php\"; });\nnew a\\Cart;", 'a/Cart.php': '<?php namespace a; class Cart {}',
    }, ['index.php', 'include __DIR__ . "/$name.php"; });\nnew a\\Cart;', '}); @include __DIR__ . "/$name/f.php";\nclass_exists(\'Other\');']],
    ['another edited file has begun to include the page', {
      'index.php': "<?php define('D', __DIR__ . '/a'); echo 1;", 'page.php': "<?php if (!defined('D')) define('D', __DIR__); require D . '/f.php';",
    }, ['index.php', 'echo 1', "require __DIR__ . '/page.php'"], ['page.php', "f.php';", "f.php'; echo 1;"]],
  ]) {
    it(`are none where ${where}`, () => {
      const { paths, final } = analysed({ ...TWINS, ...files });
      assert.deepEqual([edits.flatMap((edit) => paths(...edit) ?? []), final(edits.at(-1)[0])], [[], []]);
    });
  }

  it('tell of no name where a loader ends up with other folders', () => {
    const { paths, final } = analysed({
      'index.php': "<?php\nset_include_path(__DIR__ . '/old');\nrequire __DIR__ . '/loader.php';\nnew Cart;\n",
      'loader.php': '<?php\nspl_autoload_register(function ($name) { if (stream_resolve_include_path("$name.php")) require "$name.php"; });\n',
      'Cart.php': '<?php\nclass Cart {}\n',
    });
    assert.deepEqual([paths('index.php', "set_include_path(__DIR__ . '/old');", ''), final('index.php')], [[], []]);
  });
});
