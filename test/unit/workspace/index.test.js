import assert from 'node:assert/strict';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { inFolder } from '../../support/folders.js';
import { inMemory } from './in-memory.js';

/** Sets each field of a function and of a reference. */
const EVERY_FIELD = `namespace N; class D { private static function g(&$a, $b = [B], ...$c) { global $g, $h; $g = $unset; if (defined('A')) yield g(); }
  function __construct(public $d) { spl_autoload_register(function () use ($e, &$f) {}); } }`;
/** Names in Latin-1, one of them long, and bytes that only an escape gives. */
const STRAY_BYTES = `function gr\xfc\xdfe($\xe9 = "\\xe9\\u{d800}") {} class ${'L'.repeat(100)}\xe4 { const \xf6 = '\xf6'; } gr\xfc\xdfe();`;

/** Enough text to be worth workers. */
const FILES = Object.fromEntries(Array.from({ length: 120 }, (_, n) => [`f${n}.php`, Buffer.from(`<?php /* ${'x'.repeat(20_000)} */
  ${EVERY_FIELD} class C${n} extends Base { function f() { require __DIR__ . '/${n}.inc'; } } ${n % 10 === 1 ? STRAY_BYTES : ''}`, 'latin1')]));

const plain = (value) => JSON.stringify(value, function bytesAsList(key, item) { return this[key] instanceof Uint8Array ? [...this[key]] : item; });
const allFacts = ({ workspace }) => plain(workspace.files().map((file) => workspace.facts(file)));

async function indexed(options, files = FILES) {
  const messages = [];
  const app = inMemory(files, { ...options, log: (message) => messages.push(message) });
  const progress = [];
  await app.workspace.index((done, total) => progress.push([done, total]));
  app.host.read = () => assert.fail('the index left a file unread');
  return { ...app, messages, progress };
}

describe('Workspace.index', () => {
  let expected;
  before(() => { expected = allFacts(inMemory(FILES)); });

  it('gives the same facts through workers', () => inFolder({}, async (root) => {
    const resolveDir = fileURLToPath(new URL('../../../server/src', import.meta.url));
    const contents = `import './worker.ts'; require('fs').writeFileSync(${JSON.stringify(`${root}/started`)}, '');`;
    buildSync({ stdin: { contents, resolveDir }, bundle: true, platform: 'node', mainFields: ['module', 'main'], outfile: `${root}/worker.cjs`, logLevel: 'error' });
    const app = await indexed({ workers: { script: `${root}/worker.cjs`, count: 1 } });
    assert.equal(allFacts(app), expected);
    assert.deepEqual([app.messages, app.progress.at(-1), fs.existsSync(`${root}/started`)], [[], [120, 120], true]);
  }));

  it('parses the files of a crashed worker itself', () => inFolder({ 'worker.cjs': 'throw new Error("broken")' }, async (root) => {
    const app = await indexed({ workers: { script: `${root}/worker.cjs`, count: 2 } });
    assert.equal(allFacts(app), expected);
    assert.match(app.messages[0], /A worker stopped.*broken/);
  }));

  it('takes unchanged files from the cache, and rebuilds a damaged one', () => inFolder({}, async (cacheFolder) => {
    await indexed({ cacheFolder });
    const file = `${cacheFolder}/${fs.readdirSync(cacheFolder)[0]}`;
    const written = fs.statSync(file).ino;
    assert.equal(allFacts(await indexed({ cacheFolder })), expected);
    assert.equal(fs.statSync(file).ino, written);
    const edited = await indexed({ cacheFolder }, { ...FILES, 'f1.php': '<?php class Edited {}' });
    assert.equal(edited.workspace.facts('/app/f1.php').declarations[0].name, 'Edited');
    assert.equal(allFacts(await indexed({ cacheFolder })), expected);
    fs.writeFileSync(file, 'damaged');
    assert.equal(allFacts(await indexed({ cacheFolder })), expected);
    assert.ok(fs.statSync(file).size > 1000);
  }));

  it('goes on when the cache cannot be written', () => inFolder({ taken: '' }, async (root) => {
    const app = await indexed({ cacheFolder: `${root}/taken` });
    assert.equal(allFacts(app), expected);
    assert.match(app.messages[0], /cannot be written/);
  }));

  it('keeps no facts of a text that changed meanwhile', async () => {
    const app = inMemory(FILES);
    await app.workspace.index(() => app.change('f0.php', '<?php class Late {}'));
    assert.deepEqual(['N\\C0', 'Late'].map((name) => app.workspace.declarationsOf('class', name).length), [0, 1]);
  });
});
