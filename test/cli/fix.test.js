import assert from 'node:assert/strict';
import { applyPatch, parsePatch } from 'diff';
import { runInProcess } from '../support/cli.js';
import { inFolder, readFiles } from '../support/folders.js';

const MANIFEST = { 'composer.json': '{"autoload": {"psr-4": {"Shop\\\\": "src/"}}}\n' };
const SHOP = {
  ...MANIFEST,
  'src/Mail/Mailer.php': '<?php\nnamespace Shop;\nclass Mailer {}\n',
  'src/Basket.php': '<?php\nnamespace Shop;\nclass Cart {}\n',
  'lib/a.php': '<?php\n',
  'index.php': '<?php\nrequire __DIR__ . \'/vendor/autoload.php\';\n'
    + 'require __DIR__ . \'\\lib\\\\a.php\';\nnew \\Shop\\Mailer();\nnew \\Shop\\Cart();\n',
};

describe('loadstone fix', () => {
  it('applies only safe fixes unless asked, and fails while findings are left', () => inFolder(SHOP, async (root) => {
    const { status, stdout } = await runInProcess(root, 'fix');
    assert.deepEqual(readFiles(root), { ...SHOP, 'index.php': SHOP['index.php'].replace('\\lib\\\\a', '/lib/a') });
    assert.equal(status, 1);
    assert.match(stdout, /^index\.php:3: backslash-path: .+\nApplied 1 fix\. Left: 4 errors\.\n4 findings have a fix to review/);
  }));

  it('fixes causes before symptoms until nothing is left, and then does nothing', () => inFolder(SHOP, async (root) => {
    const { status, stdout, stderr } = await runInProcess(root, 'fix', '--unsafe');
    assert.deepEqual([status, stderr], [0, '']);
    assert.match(stdout, /Applied 3 fixes\. No findings are left\.\n$/);
    const fixed = readFiles(root);
    assert.equal(fixed['src/Mail/Mailer.php'], '<?php\nnamespace Shop\\Mail;\nclass Mailer {}\n');
    assert.deepEqual([fixed['src/Basket.php'], fixed['src/Cart.php']], [undefined, SHOP['src/Basket.php']]);
    assert.match((await runInProcess(root, 'fix', '--unsafe')).stdout, /^Applied 0 fixes/);
    assert.deepEqual(readFiles(root), fixed);
  }));

  it('keeps to --only and to the named paths, but follows references out of them', () => inFolder(SHOP, async (root) => {
    await runInProcess(root, 'fix', '--unsafe', '--only', 'namespace-mismatch,case-mismatch', 'src/Mail');
    const fixed = readFiles(root);
    assert.equal(fixed['index.php'], SHOP['index.php'].replace('Shop\\Mailer', 'Shop\\Mail\\Mailer'));
    assert.ok(fixed['src/Basket.php']);
  }));

  it('fixes many findings that look alike', () => inFolder({
    'lib/a.php': '<?php\n', 'index.php': `<?php\n${'require __DIR__ . \'\\lib\\\\a.php\';\n'.repeat(30)}`,
  }, async (root) => {
    assert.equal((await runInProcess(root, 'fix')).status, 0);
    assert.equal(readFiles(root)['index.php'], `<?php\n${'require __DIR__ . \'/lib/a.php\';\n'.repeat(30)}`);
  }));

  it('with --diff writes nothing, and prints what it would have done', () => inFolder(SHOP, async (root) => {
    const { status, stdout } = await runInProcess(root, 'fix', '--unsafe', '--diff');
    assert.deepEqual([status, readFiles(root)], [1, SHOP]);
    assert.ok(stdout.includes('diff --git a/src/Basket.php b/src/Cart.php\nrename from src/Basket.php\nrename to src/Cart.php\n'), stdout);
    await runInProcess(root, 'fix', '--unsafe');
    const patches = parsePatch(stdout).filter(({ hunks }) => hunks.length > 0);
    assert.deepEqual(patches.map(({ newFileName }) => newFileName), ['b/index.php', 'b/src/Mail/Mailer.php']);
    for (const patch of patches) assert.equal(applyPatch(SHOP[patch.newFileName.slice(2)], patch), readFiles(root)[patch.newFileName.slice(2)]);
  }));

  it('with --diff replaces a file whole in which very many lines change', () => {
    const script = (slash) => `<?php\n${`require __DIR__ . '${slash}a.php';\n`.repeat(1100)}echo 1;`;
    return inFolder({ 'index.php': script('\\'), 'a.php': '<?php\n' }, async (root) => {
      const [patch] = parsePatch((await runInProcess(root, 'fix', '--diff')).stdout);
      assert.deepEqual(patch.hunks.map(({ lines }) => lines[0]), ['-<?php']);
      assert.equal(applyPatch(script('\\'), patch), script('/'));
    });
  });
});
