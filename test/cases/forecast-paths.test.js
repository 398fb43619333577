import assert from 'node:assert/strict';
import { BufferHost } from '../../server/src/host/buffer-host.ts';
import { engineFor, ROOT } from '../support/engine.js';
import { fuzzCases } from '../support/fuzzing.js';
import { compareReview } from '../support/reviews.js';

const SITE = {
  'index.php': "<?php\nrequire __DIR__ . '/boot.php';\nrequire ROOT . '/lib/menu.php';\necho 1;\n",
  'boot.php': "<?php\ndefine('ROOT', __DIR__);\ndefine('DEBUG', false);\nfunction leave() { exit; }\n",
  'lib/menu.php': '<?php\nfunction menu() {}\n',
  'lib/spare.php': '<?php\nfunction spare() {}\n',
  'pages/list.php': '<?php\necho 1;\n',
  'tools/logs/index.php': '<?php\necho 1;\n',
};
const PICKS_PAGE = { 'cron.php': "<?php\nrequire __DIR__ . '/boot.php';\n$page = 'list';\nrequire ROOT . \"/pages/$page.php\";\n" };
const told = (diagnostics) => diagnostics.map(({ code, severity, location }) => `${location.start} ${severity} ${code}`);

/** The file's findings about includes with this code at its end: before the workspace is read, and after all walks. */
async function foreseen(name, code, others = {}) {
  const file = `${ROOT}/${name}`;
  const { engine } = engineFor({ ...SITE, ...others, [name]: `${SITE[name]}${code}\n` });
  await engine.foresee([file]);
  const early = told(engine.spotCheck(file)?.diagnostics ?? []);
  assert.equal(engine.isCurrent(), false);
  return { early, final: told(engine.diagnose(file).filter((one) => one.code === 'unresolved-include')) };
}

describe('missing includes before the workspace is read', () => {
  const FOUND = [
    ['a file in the wrong folder', 'index.php', "require __DIR__ . '/menu.php';"],
    ['a path from a constant, under a condition', 'index.php', "if ($_GET) include ROOT . '/lib/tax.php';"],
    ['a bare path', 'index.php', "require 'lib/tax.php';"],
    ['a file that a script includes', 'lib/menu.php', "require 'tax.php';"],
    ['a file that nothing includes', 'lib/spare.php', "require ROOT . '/lib/tax.php';"],
    ['a path from the working directory', 'index.php', "require './tax.php';"],
    ['a path from a folder’s index.php', 'tools/logs/index.php', "require '../common.php';"],
    ['a file that a loader has looked for', 'index.php', "require __DIR__ . '/loader.php';\nclass_exists('Tax');\nrequire __DIR__ . '/lib/Tax.php';", {
      'loader.php': "<?php\nspl_autoload_register(function ($name) { if (is_file(__DIR__ . \"/lib/$name.php\")) require __DIR__ . \"/lib/$name.php\"; });\n",
    }],
    ['a file whose template the installer has', 'index.php', "require __DIR__ . '/lib/site.php';", {
      'setup/run.php': "<?php\nchmod($argv[1] . '/lib/site.php', 0600);\n", 'setup/tpl/site.php.master': '<?php\n',
    }],
    ['a file that the installer writes', 'index.php', "require __DIR__ . '/settings.php';", { 'setup/run.php': "<?php\nfile_put_contents('../settings.php', '');\n" }],
  ];
  for (const [what, ...workspace] of FOUND) {
    it(`are the final ones for ${what}`, async () => {
      const { early, final } = await foreseen(...workspace);
      assert.deepEqual([early, early.length], [final, 1]);
    });
  }

  const EXCUSED = [
    ['a constant that is off', 'lib/menu.php', "if (DEBUG) require __DIR__ . '/tax.php';"],
    ['a function that reads a switch', 'index.php', "require __DIR__ . '/edition.php';\nif (is_pro()) require __DIR__ . '/tax.php';", {
      'edition.php': "<?php\n$pro = false;\ninclude getenv('LOCAL');\nfunction is_pro() { global $pro; return $pro; }\n",
    }],
    ['a test where the driver is picked', 'lib/spare.php', "require __DIR__ . '/../pdf/mpdf.php';\nclass Mpdf_Driver {}", {
      'pdf/readme.txt': '', 'lib/drivers.php': "<?php\nfunction drivers() { return is_file(ROOT . '/pdf/mpdf.php') ? ['Mpdf_Driver'] : []; }\n",
    }],
    ['a call that exits', 'index.php', "leave();\nrequire __DIR__ . '/tax.php';"],
    ['a check', 'index.php', "if (is_file(ROOT . '/tax.php')) require ROOT . '/tax.php';"],
    ['a check in another file’s function', 'index.php', "if (isPro()) { require ROOT . '/lib/pro.php'; }", { 'lib/edition.php': "<?php\nfunction isPro() { return is_dir('/opt/pro'); }\n" }],
    ['an includer that only a run shows', 'lib/spare.php', "if (DEBUG) require __DIR__ . '/tax.php';", { 'cron.php': "<?php\nrequire 'boot.php';\n$name = 'spare';\nrequire \"lib/$name.php\";\n" }],
    ['an includer that settles a script’s condition', 'pages/list.php', "if (!defined('ROOT')) { require __DIR__ . '/boot.php'; }", PICKS_PAGE],
    ['an includer that checks for the folder', 'pages/list.php', "require __DIR__ . '/../pro/extras.php';", { 'cron.php': PICKS_PAGE['cron.php'].replace('require ROOT', "if (is_dir(ROOT . '/pro')) require ROOT") }],
    ['an includer that picks a page which it does not name', 'pages/list.php', "require '../common.php';", {
      'cron.php': "<?php\n$page = 'none';\nrequire __DIR__ . '/jobs/' . (getenv('JOB') ?: 'show') . '.php';\nrequire __DIR__ . \"/pages/$page.php\";\n",
      'jobs/show.php': "<?php\n$page = 'list';\n",
    }],
    ['an includer that picks a module’s index.php', 'tools/logs/index.php', "require '../common.php';", {
      'cron.php': "<?php\ninclude __DIR__ . '/tools/' . (getenv('TOOL') ?: 'logs') . '/index.php';\n",
    }],
  ];
  for (const [what, ...workspace] of EXCUSED) it(`heed ${what}`, async () => assert.deepEqual(await foreseen(...workspace), { early: [], final: [] }));

  it('are only the first few of thousands', async () => {
    const { early, final } = await foreseen('index.php', Array.from({ length: 2000 }, (_, index) => `include 'part${index}.php';`).join('\n'));
    assert.deepEqual([early, final.length], [final.slice(0, 20), 2000]);
  });

  it('are void once the include is silenced or gone, and are made anew for another folder', async () => {
    const file = `${ROOT}/index.php`;
    const { engine, host } = engineFor(SITE);
    const write = (code) => {
      host.write(file, `<?php\n${code}\n`);
      engine.update([file]);
    };
    const isVoid = (code) => (write(code), engine.spotCheck(file).replaces('unresolved-include', '<?php\n   require '.length));
    assert.deepEqual(['   ', '  @', '// '].map((before) => isVoid(`${before}require __DIR__ . '/a/tax.php';`)), [false, true, true]);
    for (const folder of ['a', 'b']) {
      write(`require __DIR__ . '/${folder}/tax.php';`);
      await engine.foresee([file]);
      assert.deepEqual(engine.spotCheck(file).diagnostics.map(({ message }) => message), [`There is no file ${folder}/tax.php.`]);
    }
  });

  it('are never taken back in any case, as it is or with a spoilt include', async function () {
    this.timeout(0);
    let found = 0;
    const problems = await fuzzCases(1, async ({ disk, original, files, open, random, rounds, report }) => {
      const spoilt = Array.from({ length: rounds }, () => random.pick(files)).map((file) => [file, random.editInclude(disk.read(file).text)]);
      for (const [file, text] of [...files.map((one) => [one]), ...spoilt]) {
        const host = new BufferHost(disk);
        if (text) host.open(file, text);
        const engine = open(host);
        await engine.foresee([file]);
        const { diagnostics } = engine.spotCheck(file);
        found += diagnostics.length;
        const final = diagnostics.length > 0 ? (text ? open(host) : original).diagnose(file) : [];
        for (const { message } of compareReview({ diagnostics }, [], final).takenBack) report(`${message} in ${file}\n${text ?? ''}`);
      }
    });
    assert.deepEqual(problems, []);
    assert.ok(found > 150, String(found));
  });
});
