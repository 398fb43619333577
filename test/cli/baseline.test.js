import assert from 'node:assert/strict';
import fs from 'node:fs';
import { runInProcess } from '../support/cli.js';
import { inFolder, readFiles, writeFiles } from '../support/folders.js';

/** Written by the first release. It must open for ever, so it is never to be regenerated. */
const VERSION_1 = fs.readFileSync(new URL('fixtures/baseline-version-1.json', import.meta.url), 'utf8').replaceAll('\r\n', '\n');

const OLD = {
  'composer.json': '{}',
  'index.php': '<?php\nnew Missing();\nnew Missing();\n',
  'lib/old.php': '<?php\nfunction old() { gone(); }\n',
};

async function check(cwd, ...args) {
  const { status, stdout, stderr } = await runInProcess(cwd, 'check', '--format', 'json', ...args);
  return { status, found: JSON.parse(stdout).diagnostics.map(({ file, line }) => `${file}:${line}`), stderr };
}

describe('a baseline', () => {
  const ADOPTED = { ...OLD, 'known.json': VERSION_1 };

  it('holds the text of a file that is not UTF-8 throughout byte by byte, as the first release wrote it', () => inFolder({
    'index.php': Buffer.from('<?php // \xe4\nnew Z\xc3\xa4h(); new Caf\xe9();\n', 'latin1'),
    'known.json': JSON.stringify({ version: 1, entries: ['ZÃ¤h', 'Café'].map((text) => ({ file: 'index.php', code: 'unresolved-class', text, count: 1 })) }),
  }, async (root) => {
    assert.equal((await check(root)).found.length, 2);
    assert.deepEqual(await check(root, '--baseline', 'known.json'), { status: 0, found: [], stderr: '' });
  }));

  it('is written sorted, one entry a line', () => inFolder(OLD, async (root) => {
    assert.deepEqual(await check(root, '--write-baseline', 'known.json'),
      { status: 0, found: [], stderr: 'loadstone: Recorded 3 findings in known.json\n' });
    assert.equal(readFiles(root)['known.json'], VERSION_1);
  }));

  it('of version 1 opens, and survives moved lines', () => inFolder(ADOPTED, async (root) => {
    writeFiles(root, { 'index.php': '<?php\r\n\r\necho 1;\r\n  new Missing();\r\nnew Missing();\r\n' });
    assert.deepEqual(await check(root, '--baseline', 'known.json'), { status: 0, found: [], stderr: '' });
    assert.match((await runInProcess(root, 'check', '--baseline', 'known.json')).stdout, /The baseline holds 3 findings\./);
  }));

  it('lets a new finding through, and one more of a known kind', () => inFolder(ADOPTED, async (root) => {
    writeFiles(root, { 'index.php': '<?php\nnew Other();\nnew Missing();\nnew Missing();\nnew Missing();\n' });
    assert.deepEqual(await check(root, '--baseline', 'known.json'), { status: 1, found: ['index.php:2', 'index.php:5'], stderr: '' });
  }));

  it('tells of entries that no longer occur, in the checked paths only', () => inFolder(ADOPTED, async (root) => {
    fs.rmSync(`${root}/lib/old.php`);
    assert.deepEqual(await check(root, '--baseline', 'known.json', 'index.php'), { status: 0, found: [], stderr: '' });
    const { status, stderr } = await check(root, '--baseline', 'known.json');
    assert.equal(status, 0);
    assert.match(stderr, /^loadstone: No longer occurs: unresolved-function in lib\/old\.php at `gone`\n/);
  }));

  it('holds paths from its own folder, wherever the command runs', () => inFolder(OLD, async (root) => {
    await check(root, '--write-baseline', 'ci/known.json');
    assert.match(readFiles(root)['ci/known.json'], /"file":"\.\.\/lib\/old\.php"/);
    assert.deepEqual(await check(`${root}/lib`, '--baseline', '../ci/known.json', '..'), { status: 0, found: [], stderr: '' });
  }));

  it('keeps the entries of other paths when one path is recorded again', () => inFolder(ADOPTED, async (root) => {
    writeFiles(root, { 'index.php': '<?php\nnew Missing();\n' });
    await check(root, '--write-baseline', 'known.json', 'index.php');
    assert.equal(readFiles(root)['known.json'], VERSION_1.replace('"count":2', '"count":1'));
  }));

  const BROKEN = [
    ['{"version": 1, "entries": [', 'is not valid JSON'],
    [`<<<<<<< HEAD\n${VERSION_1}`, 'has an unresolved merge conflict'],
    ['{"version": 2}', 'has version 2, which needs a newer Loadstone'],
    ['null', 'lacks "version": 1'],
    ['{"name": "acme/shop"}', 'lacks "version": 1'],
    [VERSION_1.replace('"count":1', '"count":0'), 'is damaged: entry 2 needs'],
    ['{"version": 1, "entries": [null]}', 'is damaged: entry 1 needs'],
  ];
  for (const [text, problem] of BROKEN) {
    it(`that ${problem} is neither used nor overwritten`, () => inFolder({ ...OLD, 'known.json': text }, async (root) => {
      for (const flag of ['--baseline', '--write-baseline']) {
        const { status, stdout, stderr } = await runInProcess(root, 'check', flag, 'known.json');
        assert.deepEqual([status, stdout], [2, '']);
        assert.ok(stderr.startsWith(`loadstone: The baseline known.json ${problem}`), stderr);
      }
      assert.equal(readFiles(root)['known.json'], text);
    }));
  }

  it('that is missing or cannot be written is an error', () => inFolder(OLD, async (root) => {
    assert.deepEqual(await runInProcess(root, 'check', '--baseline', 'known.json'),
      { status: 2, stdout: '', stderr: 'loadstone: The baseline known.json does not exist.\n' });
    const { status, stderr } = await runInProcess(root, 'check', '--write-baseline', 'index.php/known.json');
    assert.equal(status, 2);
    assert.match(stderr, /^loadstone: The baseline index\.php\/known\.json cannot be written \(\w+\)\.\n$/);
  }));
});
