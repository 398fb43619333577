import assert from 'node:assert/strict';
import path from 'node:path';
import { BufferHost } from '../../../server/src/host/buffer-host.ts';
import { DiskHost } from '../../../server/src/host/disk-host.ts';
import { fromNative } from '../../../server/src/host/paths.ts';
import { HeadStart } from '../../../server/src/queries/forecast/head-start.ts';
import { Skim } from '../../../server/src/queries/forecast/skim.ts';
import { Workspace } from '../../../server/src/workspace/workspace.ts';
import { BUNDLE } from '../../support/cli.js';
import { inFolder } from '../../support/folders.js';

const WORKER = path.join(path.dirname(BUNDLE), 'worker.cjs');
const FILES = {
  'index.php': '<?php\ndefine("ROOT", __DIR__);\nrequire ROOT . "/lib/old.php";\nnew Cart();\n',
  'lib/old.php': Buffer.from('<?php\n// Caf\xe9\nfunction caf\xe9() { include "menu.php"; }\n', 'latin1'),
  'lib/Cart.php': '<?php\nclass Basket {}\n',
  'lib/Order.php': '<?php\nclass Order { const A = 1; }\n',
};

/** The skim with a worker and without one, after `change`, and the files that were read here for the first. */
function skims(script, { waits = true, change = () => [] } = {}) {
  return inFolder({ ...FILES, 'broken.cjs': 'throw new Error("broken")' }, async (folder) => {
    const root = fromNative(folder);
    const host = new BufferHost(new DiskHost());
    const workspace = new Workspace({ host, roots: [root] });
    const headStart = new HeadStart(path.resolve(folder, script));
    headStart.give([`${root}/lib/Order.php`, `${root}/broken.cjs`]);
    headStart.give(workspace.files());
    if (waits) await Promise.all(headStart.batches.map(({ answer }) => answer));
    headStart.noteChanged([...workspace.update(change(host, root)).keys()]);
    const read = new Set();
    const text = workspace.text.bind(workspace);
    workspace.text = (file) => (read.add(workspace.relative(file)), text(file));
    const helped = await Skim.of(workspace, ['Cart'], headStart);
    const readHere = [...read].sort();
    return { helped, alone: await Skim.of(workspace, ['Cart']), readHere, root };
  });
}

describe('the search of all text in a worker', () => {
  it('finds what one thread finds', async () => {
    const { helped, alone, readHere, root } = await skims(WORKER);
    assert.deepEqual(helped, alone);
    assert.deepEqual(helped.mentionsOf('Cart'), [`${root}/index.php`, `${root}/lib/Cart.php`]);
    assert.deepEqual(readHere, ['lib/Cart.php']);
  });

  it('gives way to what has changed since', async () => {
    const change = (host, root) => Object.entries({ 'index.php': '<?php\n', 'lib/Order.php': '<?php\nclass Cart {}\n', 'new.php': '<?php\nclass Cart {}\n' })
      .map(([file, text]) => (host.open(`${root}/${file}`, text), `${root}/${file}`));
    const { helped, alone, root } = await skims(WORKER, { change });
    assert.deepEqual(helped, alone);
    assert.deepEqual(helped.declarersOf('Cart'), [`${root}/lib/Order.php`, `${root}/new.php`]);
  });

  for (const [how, script, waits] of [['is late', WORKER, false], ['crashes', 'broken.cjs', true]]) {
    it(`misses nothing if the worker ${how}`, async () => {
      const { helped, alone } = await skims(script, { waits });
      assert.deepEqual(helped, alone);
    });
  }
});
