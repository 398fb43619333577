import assert from 'node:assert/strict';
import { Engine } from '../../server/src/engine.ts';
import { DiskHost } from '../../server/src/host/disk-host.ts';
import { fromNative } from '../../server/src/host/paths.ts';
import { readCases } from '../support/case-format.js';
import { layOut } from '../support/case-layout.js';
import { writeDump } from '../support/dump.js';
import { engineFor, ROOT } from '../support/engine.js';
import { inFolder } from '../support/folders.js';

const told = (diagnostics) => diagnostics.map(({ code, severity, message, location }) => `${location.start} ${severity} ${code} ${message}`);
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

  it('heed a file that declares the name, and one that includes the file', async () => {
    const { codes } = await foreseen({
      ...SHOP,
      'old/things.php': '<?php\nnamespace Shop;\nclass Item {}\n',
      'index.php': '<?php\nforeach (glob(__DIR__ . \'/src/*.php\') as $file) require $file;\n',
    });
    assert.deepEqual(codes(), []);
  });

  it('are never taken back in any case', async function () {
    this.timeout(0);
    let count = 0;
    for (const testCase of readCases().filter(({ files }) => files.some(({ file }) => file.endsWith('composer.json')))) {
      await inFolder({}, async (root) => {
        layOut(testCase, root, writeDump);
        const open = () => new Engine({ host: new DiskHost(), roots: [fromNative(root)] });
        const whole = open();
        for (const file of whole.files()) {
          const early = open();
          await early.foresee([file]);
          const found = told(early.preview(file));
          count += found.length;
          assert.deepEqual(found.filter((one) => !told(whole.diagnose(file)).includes(one)), [], `${testCase.title}: ${file}`);
        }
      });
    }
    assert.ok(count > 20, `only ${count} early findings`);
  });
});
