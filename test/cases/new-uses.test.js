import assert from 'node:assert/strict';
import { analysed, page, pages, SHOP } from '../support/edited.js';
import { ROOT } from '../support/engine.js';
import { countingRuns } from '../support/counted-check.js';

const gist = ({ code, severity, message, location }) => ({ code, severity, message, location });

describe('findings about a name or a variable that has just been used', () => {
  const FILES = {
    ...SHOP,
    'boot.php': `${SHOP['boot.php']}$currency = 'EUR';\nfunction settings() { require __DIR__ . '/lib/settings.php'; }\nsettings();\n`,
    'lib/settings.php': '<?php\n$rate = 19;\n',
    'lib/list.php': '<?php\nforeach ([1, 2] as $item) echo $item;\n',
    'report.php': `${page()}require __DIR__ . '/lib/audit.php';\naudit();\n$item = 'pen';\nrequire __DIR__ . '/lib/list.php';\n`,
  };

  for (const [code, file, from, to] of [
    ['never-loaded', 'page3.php', 'echo', 'audit();\necho'],
    ['used-before-load', 'report.php', 'echo', 'audit();\necho'],
    ['scope-missing', 'lib/mail.php', '{}', '{ return $currency; }'],
    ['scope-missing', 'page3.php', 'echo', '$total = 1;\nfunction total() { return $total; }\necho'],
    ['scope-trapped', 'page3.php', 'echo', 'echo $rate;\necho'],
    ['scope-clobber', 'report.php', "list.php';", "list.php';\necho $item;"],
  ]) {
    it(`tell of ${code} in ${file}, in the words of all walks`, () => {
      const { engine, edit } = analysed(FILES);
      edit(file, from, to);
      const early = engine.spotCheck(`${ROOT}/${file}`).diagnostics.map(gist);
      assert.deepEqual(early.map((one) => one.code), [code]);
      assert.deepEqual(early, engine.diagnose(`${ROOT}/${file}`).map(gist));
    });
  }

  it('wait for the statement to be whole', () => {
    const { paths } = analysed(FILES);
    assert.equal(paths('page3.php', 'echo', 'audit(\necho'), undefined);
    assert.deepEqual(paths('page3.php', 'audit(', 'audit();'), ['never-loaded']);
  });

  it('are left to the retake where the rest of the run decides between late and never', async () => {
    const { paths, review } = analysed({ ...FILES, 'lib/prices.php': `${SHOP['lib/prices.php']}echo 1;\n` });
    assert.deepEqual(paths('lib/prices.php', 'echo', 'send();\necho'), []);
    assert.deepEqual(await review('lib/prices.php'), ['used-before-load']);
  });

  it('are left to it too where the name comes late in one run and never in another', () => {
    const { paths, final } = analysed({
      ...SHOP,
      'shop.php': "<?php\nrequire 'inc/start.php';\n",
      'admin/shop.php': "<?php\nrequire '../inc/start.php';\n",
      'inc/start.php': "<?php\nrequire './inc/db.php';\n",
      'inc/db.php': '<?php\nfunction db() {}\n',
    });
    assert.deepEqual(paths('inc/start.php', 'require', 'db();\nrequire'), []);
    assert.deepEqual(final('inc/start.php'), ['never-loaded', 'unresolved-include']);
  });

  it('are none once the edit has led an include elsewhere', () => {
    const { edit, paths, final } = analysed({ ...FILES, 'lib/tax.php': '<?php function tax() {}', 'page3.php': page("$part = 'list';\nrequire lib($part);\n") });
    edit('page3.php', "'list'", "'tax'");
    assert.deepEqual([paths('page3.php', 'echo', 'tax();\necho'), final('page3.php')], [[], []]);
  });

  describe('in a function of a library', () => {
    const PARTS = {
      ...FILES,
      'boot.php': `${SHOP['boot.php']}$title = 'Shop';\n$part = 'list';\nrequire lib($part);\nfunction run() {}\n`,
      'lib/tax.php': '<?php function tax() {}',
    };
    const use = ['lib/mail.php', '{}', '{ tax(); }'];

    for (const isRetaken of [false, true]) {
      it(`are none once a string in another file has led an include there, ${isRetaken ? 'after' : 'before'} the retake`, async () => {
        const { edit, review, paths, final } = analysed(PARTS);
        edit('boot.php', "'list'", "'tax'");
        if (isRetaken) await review('boot.php');
        assert.deepEqual([paths(...use) ?? [], final('lib/mail.php')], [[], []]);
      });
    }

    it('come after the retake of an edit that has led no include elsewhere', async () => {
      const { review, paths, final } = analysed(PARTS);
      await review('boot.php', "'Shop'", "'Store'");
      assert.deepEqual([paths(...use), final('lib/mail.php')], [['never-loaded'], ['never-loaded']]);
    });

    it('are none if the same edit changes such a string', () => {
      const { paths, final } = analysed(PARTS);
      assert.deepEqual([paths('boot.php', "'list';\nrequire lib($part);\nfunction run() {}", "'tax';\nrequire lib($part);\nfunction run() { tax(); }") ?? [], final('boot.php')], [[], ['scope-leak']]);
    });

    for (const [what, code, from, to] of [
      ['a list has grown', "foreach (['list'] as $name) require lib($name);", "['list']", "['list', 'tax']"],
      ['one of two equal strings has changed', "$name = 'list'; echo 'list'; require lib($name);", "$name = 'list'", "$name = 'tax'"],
      ['a function gives another name', "function part() { return 'list'; } require lib(part());", "return 'list'", "return 'tax'"],
      ['a flag has changed', "$full = false; require lib($full ? 'tax' : 'list');", 'false', 'true'],
    ]) {
      it(`are none in the same file once ${what}`, () => {
        const { paths, final } = analysed({ ...PARTS, 'boot.php': `${PARTS['boot.php']}${code}\n` });
        paths('boot.php', from, to);
        assert.deepEqual([...paths('boot.php', 'run() {}', 'run() { tax(); }'), ...final('boot.php')].filter((one) => one !== 'scope-leak'), []);
      });
    }

    it('are none if it swaps the constant of an include for one of the same length', () => {
      const { paths, final } = analysed({
        ...SHOP, 'old/tax.php': '<?php', 'new/tax.php': '<?php function tax() {}',
        'boot.php': `${SHOP['boot.php']}const ONE = __DIR__ . '/old';\nconst TWO = __DIR__ . '/new';\nrequire ONE . '/tax.php';\nfunction run() {}\n`,
      });
      assert.deepEqual([paths('boot.php', "ONE . '/tax.php';\nfunction run() {}", "TWO . '/tax.php';\nfunction run() { tax(); }"), final('boot.php')], [[], []]);
    });
  });

  it('do not go by a global that an edit has taken away', () => {
    const { edit, paths, final } = analysed(FILES);
    edit('boot.php', '$currency', '$money');
    assert.deepEqual([paths('lib/mail.php', '{}', '{ return $currency; }'), final('lib/mail.php')], [[], []]);
  });

  it('share the bootstrap of a page that defines a constant for it', () => {
    const admin = () => page().replace('require', "define('ADMIN', 'yes');\nrequire");
    const { paths } = analysed({ ...FILES, ...pages(20, admin), 'boot.php': `${SHOP['boot.php']}if (defined('ADMIN')) basename(ADMIN);\n` });
    assert.deepEqual(countingRuns(() => paths('page3.php', 'echo', 'audit();\necho')), { result: ['never-loaded'], runs: 0 });
    assert.equal(countingRuns(() => paths('page3.php', "'yes');", "'no');\naudit();")).runs, 1);
  });
});
