import assert from 'node:assert/strict';
import { BufferHost } from '../../server/src/host/buffer-host.ts';
import { LIMITS } from '../../server/src/runtime/limits.ts';
import { analysed, page, pages, SHOP } from '../support/edited.js';
import { ROOT } from '../support/engine.js';
import { fuzzCases } from '../support/fuzzing.js';
import { compareReview } from '../support/reviews.js';

const gist = ({ code, severity, message, location }) => ({ code, severity, message, location });

describe('findings about an include or a declaration that has just been written', () => {
  it('follow its path, key stroke by key stroke', () => {
    const { paths } = analysed(SHOP);
    assert.deepEqual(paths('page3.php', 'echo', "require __DIR__ . '/lib/Aud.php';\necho"), ['unresolved-include']);
    assert.deepEqual(paths('page3.php', 'Aud', 'Audit'), ['case-mismatch']);
    assert.deepEqual(paths('page3.php', 'lib/Audit', 'lib\\audit'), ['backslash-path']);
    assert.deepEqual(paths('page3.php', 'lib\\audit', 'lib/audit'), []);
  });

  it('know what the run has set up before, in a page, a shared file and a function', () => {
    const files = { ...SHOP, 'boot.php': `${SHOP['boot.php']}define('LIB', __DIR__ . '/lib');\nrequire LIB . '/audit.php';\n` };
    for (const [file, from, to] of [
      ['page3.php', 'echo', "require lib('tax');\necho"],
      ['lib/audit.php', 'function', "require LIB . '/tax.php';\nfunction"],
      ['lib/mail.php', '{}', "{ require LIB . '/tax.php'; }"],
    ]) {
      const { engine, edit } = analysed(files);
      edit(file, from, to);
      const early = engine.spotCheck(`${ROOT}/${file}`).diagnostics.map(gist);
      assert.deepEqual(early.map(({ message }) => message), ['There is no file lib/tax.php.'], file);
      assert.deepEqual(early, engine.diagnose(`${ROOT}/${file}`).map(gist));
    }
  });

  it('are none in code that does not run, behind a check, or under a suppression', () => {
    const missing = "require __DIR__ . '/nowhere.php';";
    const files = { ...SHOP, 'stop.php': '<?php\nexit;\n', 'boot.php': `${SHOP['boot.php']}define('DEBUG', false);\n` };
    for (const code of [
      `if (DEBUG) ${missing}`, `require __DIR__ . '/stop.php';\n${missing}`, `if (is_file(__DIR__ . '/nowhere.php')) ${missing}`,
      `${missing} // @loadstone-ignore unresolved-include`,
    ]) assert.deepEqual(analysed(files).paths('page3.php', 'echo', `${code}\necho`), [], code);
  });

  it('void the older findings of that include, and no others', () => {
    const { engine, edit } = analysed({ 'index.php': "<?php\ninclude __DIR__ . '/a.php';\ninclude __DIR__ . '/b.php';\n", 'c.php': '<?php\n' });
    const [first, second] = engine.diagnose(`${ROOT}/index.php`).map(({ location }) => location.start);
    edit('index.php', 'b.php', 'c.php');
    const { diagnostics, replaces } = engine.spotCheck(`${ROOT}/index.php`);
    assert.deepEqual(
      [diagnostics, replaces('unresolved-include', first), replaces('unresolved-include', second), replaces('scope-leak', second)], [[], false, true, false]);
  });

  it('wait until the path has its extension', () => {
    const { paths } = analysed(SHOP);
    assert.deepEqual(paths('page3.php', 'echo', "require __DIR__ . '/lib/tax.p';\necho"), []);
    assert.deepEqual(paths('page3.php', 'tax.p', 'tax.php'), ['unresolved-include']);
  });

  it('go on after a file or a class has come, and beside a loader', () => {
    const { engine, host, paths } = analysed({ ...SHOP, 'boot.php': `${SHOP['boot.php']}spl_autoload_register(function ($name) { @include lib($name); });\n` });
    assert.deepEqual(paths('page3.php', 'echo', "require __DIR__ . '/lib/Tax.php';\necho"), ['unresolved-include']);
    host.write(`${ROOT}/lib/Tax.php`, '<?php\nclass Tax {}\n');
    engine.update([`${ROOT}/lib/Tax.php`]);
    assert.deepEqual(paths('page4.php', 'echo', "require __DIR__ . '/lib/Tax.php';\necho"), []);
    assert.deepEqual(paths('page3.php', 'echo', "require __DIR__ . '/lib/Rate.php';\necho"), ['unresolved-include']);
    assert.deepEqual(paths('lib/Tax.php', 'class', "require __DIR__ . '/Rate.php';\nclass"), ['unresolved-include']);
    assert.deepEqual(paths('boot.php', 'spl_', "require __DIR__ . '/map.php';\nspl_"), ['unresolved-include']);
  });

  it('cover an include at an offset, whose path may have changed in its middle only', () => {
    const { engine, edit } = analysed({ 'index.php': "<?php\nconst AA = __DIR__ . '/a', BB = __DIR__ . '/b';\nrequire AA . '/x.php';\n" });
    const [{ location }] = engine.diagnose(`${ROOT}/index.php`);
    edit('index.php', 'require AA', 'require BB');
    assert.deepEqual(engine.spotCheck(`${ROOT}/index.php`, [location.start]).diagnostics.map(({ message }) => message), ['There is no file b/x.php.']);
  });

  it('follow the name that a call gives to a helper', () => {
    const files = { ...SHOP, 'boot.php': `${SHOP['boot.php']}function load($name) { require lib($name); }\n`, 'page3.php': page("load('aud');\n") };
    const { engine, edit } = analysed(files);
    const [{ location }] = engine.diagnose(`${ROOT}/page3.php`);
    for (const [from, to, messages] of [['aud', 'audi', ['There is no file lib/audi.php.']], ['audi', 'audit', []]]) {
      edit('page3.php', from, to);
      assert.deepEqual(engine.spotCheck(`${ROOT}/page3.php`, [location.start]).diagnostics.map(({ message }) => message), messages);
    }
  });

  it('cost no walk for a comment, a number, or the body of a library’s function', () => {
    const { paths } = analysed({ ...SHOP, 'page3.php': page().replace('require', 'echo 1;\nrequire') });
    assert.equal(paths('lib/mail.php', '{}', '{ echo 1; }'), undefined);
    assert.equal(paths('page3.php', 'require', '// Starts up.\nrequire'), undefined);
    assert.deepEqual(paths('page3.php', 'boot', 'boat'), ['unresolved-include']);
    assert.equal(paths('page3.php', 'echo 1', 'echo 12'), undefined);
  });

  it('are left to the retake where the way there is long', async () => {
    const busy = '$a = $b + 1;\n'.repeat(LIMITS.workToGoal / 4);
    const { paths, review } = analysed({ ...SHOP, 'page3.php': page(`$b = 1;\n${busy}\n`) });
    assert.deepEqual(paths('page3.php', 'echo', "require __DIR__ . '/nowhere.php';\necho"), []);
    assert.deepEqual(await review('page3.php'), ['unresolved-include']);
  });

  it('leave no half-run bootstrap behind for the retake', async () => {
    const files = { ...SHOP, ...pages(20, () => page('send();\n')), 'index.php': page('send();\n') };
    const { paths, review } = analysed(files);
    assert.deepEqual(paths('lib/prices.php', 'function price', "require __DIR__ . '/audit.php';\nfunction price"), []);
    assert.deepEqual(await review('page3.php', 'send();', "require __DIR__ . '/lib/mail.php';"), ['repeated-include']);
  });

  it('tell of a name that the run has already, in the words of all walks', () => {
    for (const [file, code] of [['lib/mail.php', 'function price() {}'], ['lib/audit.php', 'function audit() {}'], ['lib/mail.php', 'function strlen() {}']]) {
      const { engine, edit } = analysed(SHOP);
      edit(file, '{}', `{}\n${code}`);
      const early = engine.spotCheck(`${ROOT}/${file}`).diagnostics.map(gist);
      assert.deepEqual(early.map(({ code }) => code), ['duplicate-definition'], code);
      assert.deepEqual(early, engine.diagnose(`${ROOT}/${file}`).map(gist));
    }
    assert.deepEqual(analysed(SHOP).paths('lib/mail.php', '{}', '{}\nfunction audit() {}'), []);
  });

  it('wait for the declaration to be whole', () => {
    const { paths } = analysed(SHOP);
    assert.equal(paths('lib/mail.php', '{}\n', '{}\nfunction price() {'), undefined);
    assert.deepEqual(paths('lib/mail.php', 'price() {', 'price() {}'), ['duplicate-definition']);
  });

  it('void a duplicate that is renamed, guarded or left alone, and no other', () => {
    const text = '<?php\nfunction a() {}\nfunction a() {}\nfunction b() {}\nfunction b() {}\n';
    for (const mended of ['function a() {}\nfunction c() {}', "function a() {}\nif (!function_exists('a')) { function a() {} }", 'function a() {}']) {
      const { engine, edit, host } = analysed({ 'index.php': text });
      edit('index.php', 'function a() {}\nfunction a() {}', mended);
      const { diagnostics, replaces } = engine.spotCheck(`${ROOT}/index.php`);
      const [changed, , other] = [...host.read(`${ROOT}/index.php`).text.matchAll(/\w\(\) \{/g)].slice(-3).map(({ index }) => replaces('duplicate-definition', index));
      assert.deepEqual([diagnostics.filter(({ message }) => !message.startsWith('`b`')), changed, other], [[], true, false], mended);
    }
  });

  it('tell of a file that runs again, a loop, a lost value and request data', () => {
    const files = { ...SHOP, 'lib/rates.php': '<?php\nreturn [1];\n', 'boot.php': `${SHOP['boot.php']}require __DIR__ . '/lib/rates.php';\n` };
    for (const [file, from, include, code] of [
      ['page3.php', 'echo', "require lib('mail');", 'repeated-include'],
      ['lib/rates.php', 'return', 'require __FILE__;', 'include-cycle'],
      ['page3.php', 'echo', "$rates = require_once lib('rates');", 'include-once-value'],
      ['page3.php', 'echo', "require $_GET['page'];", 'unsafe-include'],
    ]) {
      const { paths, final } = analysed(files);
      assert.deepEqual([paths(file, from, `${include}\n${from}`), final(file)], [[code], [code]]);
    }
  });

  it('follow the keyword of an include', () => {
    const { engine, edit, paths } = analysed({ ...SHOP, 'page3.php': page("require_once lib('mail');\n") });
    assert.deepEqual(paths('page3.php', 'require_once', 'require'), ['repeated-include']);
    edit('page3.php', 'require lib', 'require_once lib');
    const { diagnostics, replaces } = engine.spotCheck(`${ROOT}/page3.php`);
    assert.deepEqual([diagnostics, replaces('repeated-include', page().indexOf('echo'))], [[], true]);
  });

  it('are never taken back in any case, after any such edit', async function () {
    this.timeout(0);
    let found = 0;
    const problems = await fuzzCases(2, ({ disk, files, open, random, rounds, report }) => {
      const host = new BufferHost(disk);
      const engine = open(host);
      engine.files();
      for (let round = 0; round < rounds; round++) {
        const file = random.pick(files);
        const { text } = host.read(file);
        const offsets = engine.diagnose(file).filter(({ lacks }) => lacks).map(({ location }) => location.start);
        for (const edited of [random.editInclude(text), text, random.editTowardsTwice(text), text, random.editUse(text), text, random.editOrder(text), text]) {
          const before = engine.diagnose(file);
          host.open(file, edited);
          engine.update([file]);
          const { diagnostics = [], replaces } = engine.spotCheck(file, offsets) ?? {};
          found += diagnostics.length;
          // An older finding stays on show anyway, unless the short walk is to replace it.
          const shown = diagnostics.some(({ code, location }) => replaces(code, location.start)) ? [] : before;
          for (const { code, message } of compareReview({ diagnostics }, shown, engine.diagnose(file)).takenBack) report(`${code} ${message} in ${file}\n${edited}`);
        }
      }
    });
    assert.deepEqual(problems, []);
    assert.ok(found > 500, String(found));
  });
});
