import assert from 'node:assert/strict';
import { runInProcess, runWith } from '../support/cli.js';
import { inFolder } from '../support/folders.js';

const SHOP = {
  'composer.json': '{"autoload": {"psr-4": {"Shop\\\\": "src/"}}}',
  'src/Basket.php': '<?php\nnamespace Shop;\nclass Cart {}\n',
  'src/Invoice.php': '<?php\nnamespace Shop;\nclass Invoice {}\n',
  'src/Order.php': '<?php\nnamespace Shop;\nclass Order { function f() { new Invoice(); new Nothing(); } }\n',
  'index.php': '<?php\nrequire __DIR__ . \'/vendor/autoload.php\';\nnew Shop\\Cart();\n',
};

const findings = async (cwd, ...args) => JSON.parse((await runInProcess(cwd, 'check', '--format', 'json', ...args)).stdout);
const places = ({ diagnostics }) => diagnostics.map(({ file, line, code }) => `${file}:${line} ${code}`);

describe('loadstone check', () => {
  it('prints JSON with exactly the documented fields, sorted by file', () => inFolder(SHOP, async (root) => {
    const result = await findings(root);
    assert.deepEqual(places(result),
      ['index.php:3 never-loaded', 'src/Basket.php:3 namespace-mismatch', 'src/Order.php:3 unresolved-class']);
    const { message, related, fixes, ...first } = result.diagnostics[0];
    assert.deepEqual(first, { code: 'never-loaded', severity: 'error', file: 'index.php', line: 3, column: 5, endLine: 3, endColumn: 14 });
    assert.match(message, /src\/Basket\.php/);
    assert.deepEqual({ ...related[0], message: '' }, { file: 'src/Basket.php', line: 3, column: 7, message: '' });
    assert.deepEqual(Object.keys(fixes[0]), ['title', 'safe']);
    assert.deepEqual([result.version, Object.keys(result.summary), result.summary.files], [1, ['files', 'entryPoints', 'includes'], 4]);
  }));

  it('prints text with the source, related places, fixes and a total', () => inFolder(SHOP, async (root) => {
    const { status, stdout, stderr } = await runInProcess(root, 'check');
    assert.deepEqual([status, stderr], [1, '']);
    assert.match(stdout,
      /^index\.php:3:5: error never-loaded: .+\n {2}3 \| new Shop\\Cart\(\);\n {4}\| {5}\^{9}\n {2}src\/Basket\.php:3:7: /);
    assert.match(stdout, /^ {2}fix: .+ \(unsafe\)$/m);
    assert.match(stdout, /^3 errors in 4 files\.$/m);
  }));

  it('reports one file in its whole project, with paths from the current folder', () => inFolder(SHOP, async (root) => {
    const result = await findings(`${root}/src`, 'Order.php', '../index.php');
    assert.deepEqual(places(result), ['../index.php:3 never-loaded', 'Order.php:3 unresolved-class']);
    assert.equal(result.summary.files, 2);
    assert.deepEqual(await runInProcess(root, 'check', 'src/Invoice.php'), { status: 0, stdout: 'No findings in 1 file.\n', stderr: '' });
  }));

  it('takes paths in several projects, and reports a path that is named twice once', () => inFolder({
    'a/composer.json': '{}', 'a/index.php': '<?php new A();', 'b/composer.json': '{}', 'b/index.php': '<?php new B();', 'c/readme.txt': '',
  }, async (root) => {
    assert.deepEqual(places(await findings(`${root}/c`, '../b', '../a', '../a/index.php')),
      ['../a/index.php:1 unresolved-class', '../b/index.php:1 unresolved-class']);
  }));

  it('tells of a path that holds nothing to check', () => inFolder({ ...SHOP, 'notes.txt': '' }, async (root) => {
    const { status, stderr } = await runInProcess(root, 'check', 'notes.txt');
    assert.equal(status, 0);
    assert.match(stderr, /^loadstone: Nothing to check in notes\.txt/);
  }));

  for (const [severity, statuses] of Object.entries({ error: [1, 1, 1], warning: [0, 1, 1], info: [0, 0, 1], hint: [0, 0, 0] })) {
    it(`fails on one ${severity} as --fail-on says`, () => inFolder({
      'index.php': '<?php new Nothing();', 'loadstone.json': JSON.stringify({ rules: { 'unresolved-class': severity } }),
    }, async (root) => {
      const status = async (...args) => (await runInProcess(root, 'check', ...args)).status;
      assert.deepEqual([await status('--fail-on', 'error'), await status(), await status('--fail-on', 'info')], statuses);
    }));
  }

  it('counts columns in UTF-16 code units, without the byte order mark', () => inFolder({
    'index.php': '\uFEFF<?php /* 🧲é */ new Nothing();',
  }, async (root) => {
    const { column, endColumn } = (await findings(root)).diagnostics.find(({ code }) => code === 'unresolved-class');
    assert.deepEqual([column, endColumn], [21, 28]);
  }));

  it('uses colour and shows progress only on a terminal, and no colour under NO_COLOR', () => inFolder(SHOP, async (cwd) => {
    const onTerminal = await runWith({ cwd, isTTY: true }, 'check');
    assert.ok(onTerminal.stdout.includes('\x1b[31merror'));
    assert.ok(onTerminal.stderr.includes('Checking') && onTerminal.stderr.endsWith('\r\x1b[K'));
    const plain = (await runInProcess(cwd, 'check')).stdout;
    assert.ok(!plain.includes('\x1b'));
    assert.equal((await runWith({ cwd, isTTY: true, env: { NO_COLOR: '1' } }, 'check')).stdout, plain);
  }));
});
