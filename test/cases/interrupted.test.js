import assert from 'node:assert/strict';
import { BufferHost } from '../../server/src/host/buffer-host.ts';
import { analysed, page, pages, SHOP } from '../support/edited.js';
import { ROOT } from '../support/engine.js';
import { fuzzCases } from '../support/fuzzing.js';
import { compareReview } from '../support/reviews.js';

const LARGE = { ...SHOP, ...pages(80, () => page()) };

/** Takes some walks, as if that had taken so many milliseconds. */
function walk({ analyser }, count, spent = 10_000) {
  for (let taken = 0; taken < count && !analyser.isCurrent; taken++) analyser.advance(0);
  if (analyser.work) analyser.work.spent = spent;
}

describe('walks that an edit interrupts', () => {
  it('go on while there are no others to answer by, and are not taken for the final ones', async () => {
    const { engine, edit, review, final } = analysed(LARGE, { isWalked: false });
    walk(engine, 60);
    edit('page3.php', 'echo', 'audit();\necho');
    walk(engine, 10);
    edit('lib/prices.php', 'function price', 'function cost');
    assert.deepEqual([engine.hasWalks(), await engine.analyse(), engine.hasWalks()], [false, false, true]);
    assert.deepEqual(await review('page3.php'), ['never-loaded', 'unresolved-function']);
    assert.equal(await engine.analyse(), true);
    for (const file of ['index.php', 'page79.php']) assert.deepEqual(final(file), ['unresolved-function']);
  });

  it('end for all who wait for them', async () => {
    const { engine, edit } = analysed(LARGE, { isWalked: false });
    walk(engine, 5);
    const { work } = engine.analyser;
    const advance = work.advance.bind(work);
    work.advance = () => advance(0);
    edit('page3.php', 'echo', 'audit();\necho');
    assert.deepEqual(await Promise.all([engine.analyse(), engine.analyse()]), [false, false]);
  });

  it('go on after a new file, which no retake could know of', async () => {
    const { engine, host, edit, review } = analysed(LARGE);
    host.write(`${ROOT}/new.php`, page());
    engine.update([`${ROOT}/new.php`]);
    walk(engine, 60);
    edit('new.php', 'echo', 'audit();\necho');
    assert.equal(await review('new.php'), undefined);
    assert.equal(await engine.analyse(), false);
    assert.deepEqual(await review('new.php'), ['never-loaded']);
  });

  const ANEW = [
    ['they have hardly begun', 1, false, 'echo', 'audit();\necho'],
    ['the last ones can answer', 10_000, true, 'echo', 'audit();\necho'],
    ['an include has changed', 10_000, false, 'echo', "require 'lib/audit.php';\necho"],
    ['a class has come', 10_000, false, 'echo', 'class Cart {}\necho'],
  ];
  for (const [why, spent, isWalked, ...change] of ANEW) {
    it(`begin again if ${why}`, async () => {
      const { engine, edit } = analysed(LARGE, { isWalked });
      edit('page1.php', 'echo', 'print');
      walk(engine, 60, spent);
      edit('page3.php', ...change);
      assert.equal(await engine.analyse(), true);
    });
  }

  it('lead to no finding that is taken back, and to the same final ones, in any case', async function () {
    this.timeout(0);
    const told = (engine, files) => files.flatMap((file) => engine.diagnose(file).map(({ code, message }) => `${file} ${code} ${message}`));
    let reviewed = 0;
    const problems = await fuzzCases(1, async ({ disk, original, files, open, random, rounds, report }) => {
      for (let round = 0; round < rounds; round++) {
        const [host, file] = [new BufferHost(disk), random.pick(files)];
        const engine = open(host);
        walk(engine, random.pick([1, 1, 2, 3]));
        if (engine.isCurrent()) continue;
        host.open(file, random.edit(disk.read(file).text));
        engine.update([file]);
        if (await engine.analyse()) continue;
        await engine.retake();
        const review = engine.review(file);
        reviewed += review ? 1 : 0;
        const { takenBack = [] } = review ? compareReview(review, original.diagnose(file), engine.diagnose(file)) : {};
        for (const { code, message } of takenBack) report(`${code} ${message} in ${file}\n${host.read(file).text}`);
        assert.deepEqual(told(engine, files), told(open(host), files));
      }
    });
    assert.deepEqual(problems, []);
    assert.ok(reviewed > 200, String(reviewed));
  });
});
