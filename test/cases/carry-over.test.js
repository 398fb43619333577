import assert from 'node:assert/strict';
import fs from 'node:fs';
import { carryOver, Engine } from '../../server/src/engine.ts';
import { DiskHost } from '../../server/src/host/disk-host.ts';
import { readCases } from '../support/case-format.js';
import { layOut } from '../support/case-layout.js';
import { writeDump } from '../support/dump.js';
import { inFolder } from '../support/folders.js';

const ROUNDS = Number(process.env.FUZZ_RUNS ?? 2);

/** As `check` keeps them. */
async function analyse(root, options = {}) {
  const engine = new Engine({ host: new DiskHost(), roots: [root], ...options });
  await engine.index();
  const findings = engine.files().flatMap((file) => engine.diagnose(file))
    .map((found) => ({ ...found, fixes: found.fixes().map(({ title, safe }) => ({ title, safe })) }));
  return { findings, summary: engine.summary(), learnt: engine.learnt() };
}

/** Gives `use` a function that tells whether the findings were carried over to a file's new text, and checks them if so. */
function afterAnalysis(root, use) {
  return inFolder({}, async (cacheFolder) => {
    const { findings, summary, learnt } = await analyse(root, { cacheFolder, notesReadings: true });
    return use(async (file, change, title) => {
      const before = fs.readFileSync(file, 'latin1');
      const after = change(before);
      fs.writeFileSync(file, after, 'latin1');
      const carried = await carryOver({ host: new DiskHost(), roots: [root], cacheFolder }, learnt, [file], findings);
      if (carried) assert.deepEqual({ findings: carried, summary, learnt: undefined }, await analyse(root), `${title}: ${file}\n${after}`);
      fs.writeFileSync(file, before, 'latin1');
      return carried !== undefined;
    }, learnt);
  });
}

const SHOP = {
  'index.php': '<?php\nrequire __DIR__ . "/lib.php";\nrequire part();\n',
  'part.php': '<?php\n',
  'lib.php': '<?php\nfunction part() { return __DIR__ . "/part.php"; }\nfunction total($cart) { return $cart->sum() + 1; }\n',
};

describe('findings after a change that the analysis would not notice', () => {
  const carries = (from, to) => inFolder(SHOP, (root) => afterAnalysis(root, (edit) => edit(`${root}/lib.php`, (text) => text.replace(from, to), to)));

  it('are carried over comments, layout, and code that no walk ran', async () => {
    assert.equal(await carries('<?php\n', '<?php\n\n/** Helpers. */\n'), true);
    assert.equal(await carries('$cart->sum() + 1;', '$cart->isEmpty() ? 0 : $cart->net() * 2;'), true);
  });

  it('are worked out again after a change to a name, or to code that a walk ran', async () => {
    assert.equal(await carries('$cart->sum()', 'sum($cart)'), false);
    assert.equal(await carries('function total', 'function totals'), false);
    assert.equal(await carries('__DIR__ . "/part', '__DIR__ . "/x/part'), false);
    assert.equal(await carries('<?php', '\xef\xbb\xbf<?php'), false);
  });

  it('equal fresh ones in every case, after any small edit', async function () {
    this.timeout(0);
    let seed = Number(process.env.FUZZ_SEED ?? 1);
    const pick = (list) => list[(seed = (seed * 48271) % 2147483647) % list.length];
    const at = (pattern, replace) => (text) => {
      const match = pick([...text.matchAll(pattern)]);
      return match ? text.slice(0, match.index) + replace(match[0]) + text.slice(match.index + match[0].length) : text;
    };
    const counts = { carried: 0, renewed: 0 };
    for (const testCase of readCases()) {
      await inFolder({}, (root) => {
        layOut(testCase, root, writeDump);
        const words = testCase.files.map(({ file }) => file.replace(/.*\/|\..*/g, ''));
        const edits = [
          at(/[;{}]/g, (mark) => `${mark}\n\n`), at(/[;{}]/g, (mark) => `${mark}/*${' '.repeat(pick([5, 250, 3000]))}*/`),
          at(/[;{]/g, (mark) => `${mark} /* '${pick(words)}' */`), at(/\) *\{/g, (mark) => `${mark} $this->log('${pick(words)}');`),
          at(/\n.*/g, () => ''), at(/'\w*'|\d+/g, () => pick(['0', `'${pick(words)}'`])), at(/ +/g, () => ''),
        ];
        return afterAnalysis(root, async (edit, { files }) => {
          for (let round = 0; round < ROUNDS && files.length > 0; round++) counts[await edit(pick(files)[0], pick(edits), testCase.title) ? 'carried' : 'renewed']++;
        });
      });
    }
    assert.ok(counts.carried > 200 && counts.renewed > 100, JSON.stringify(counts));
  });
});
