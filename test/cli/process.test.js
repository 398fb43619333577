import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { BUNDLE, BUNDLE_ENV, runBundle, runInProcess } from '../support/cli.js';
import { inFolder, writeFiles } from '../support/folders.js';

const inCheckout = (file) => fileURLToPath(new URL(`../../${file}`, import.meta.url));
const MANY = Object.fromEntries(Array.from({ length: 400 }, (_, index) =>
  [`page${index}.php`, `<?php\n/* ${'padding '.repeat(1000)}*/\n${`new Nothing${index}();\n`.repeat(5)}`]));

describe('the built program', () => {
  it('prints the version of the package', () => {
    const { version } = JSON.parse(fs.readFileSync(inCheckout('package.json'), 'utf8'));
    assert.deepEqual(runBundle('/', '--version'), { status: 0, stdout: `${version}\n`, stderr: '' });
  });

  it('is plain ASCII, since one other character makes each thread hold its text at twice the size', () => {
    for (const name of ['loadstone', 'cli', 'server', 'worker']) {
      assert.equal(/.{0,40}[^\t-~]/.exec(fs.readFileSync(inCheckout(`dist/${name}.cjs`), 'utf8'))?.[0], undefined, name);
    }
  });

  it('writes a large result whole, and the same with workers and with a cache', () => inFolder(MANY, async (root) => {
    const expected = await runInProcess(root, 'check', '--format', 'json');
    assert.equal(JSON.parse(expected.stdout).diagnostics.length, 2000);
    for (const flags of [['--jobs', '3', '--no-cache'], ['--jobs', '1'], []]) {
      assert.deepEqual(runBundle(root, 'check', '--format', 'json', ...flags), expected);
    }
  }));

  it('keeps its findings beside a setting that matches nothing, and tells of it each time', () => inFolder({
    'app/index.php': '<?php new A();', 'app/loadstone.json': '{ "entryPoints": ["index.php", "www/*.php"] }', 'cache/.keep': '',
  }, (root) => {
    const check = () => {
      const { stdout, stderr } = spawnSync(process.execPath, [BUNDLE, 'check'],
        { cwd: `${root}/app`, env: { ...BUNDLE_ENV, XDG_CACHE_HOME: `${root}/cache` }, encoding: 'utf8' });
      return { stdout, stderr, kept: fs.readdirSync(`${root}/cache/loadstone`).map((file) => fs.statSync(`${root}/cache/loadstone/${file}`).ino) };
    };
    const first = check();
    assert.match(first.stderr, /^loadstone: .*"www\/\*\.php"\.\n$/);
    assert.equal(first.kept.length, 2, 'the facts and the findings');
    assert.deepEqual(check(), first);
  }));

  it('notices each kind of change since the findings that it has kept', () => inFolder({ 'index.php': '<?php require "a.php"; new A();' }, async (root) => {
    const changes = [{}, {}, { 'A.php': '<?php' }, { 'a.php': '<?php class B {}' }, { 'a.php': '<?php class A {}' }, { 'more/b.php': '<?php b();' },
      { 'a.php': '<?php\n\nclass A {}' }, { 'more/b.php': '<?php\n\nb();' }, { 'loadstone.json': '{ "rule": 1 }' }];
    for (const change of changes) {
      writeFiles(root, change);
      assert.deepEqual(runBundle(root, 'check', '--format', 'json'), await runInProcess(root, 'check', '--format', 'json'));
    }
  }));

  it('notices a change that keeps the size and the time of an old file', () => inFolder({ 'index.php': '<?php class A {} new A();' }, async (root) => {
    const file = `${root}/index.php`;
    fs.utimesSync(file, 1e9, 1e9);
    // Only a file that has rested is known by its times.
    await setTimeout(2600);
    assert.equal(runBundle(root, 'check').status, 0);
    assert.equal(runBundle(root, 'check').status, 0);
    fs.writeFileSync(file, '<?php class A {} new B();');
    fs.utimesSync(file, 1e9, 1e9);
    assert.equal(runBundle(root, 'check').status, 1);
  }));

  it('ends quietly, with its usual status, when the reader goes away', () => inFolder(MANY, async (cwd) => {
    const child = spawn(process.execPath, [BUNDLE, 'check', '--no-cache'], { cwd, env: BUNDLE_ENV });
    child.stdout.once('data', () => child.stdout.destroy());
    const [[status], stderr] = await Promise.all([once(child, 'close'), child.stderr.toArray()]);
    assert.deepEqual([status, stderr.join('')], [1, '']);
  }));
});

describe('npm start', () => {
  const start = (env, ...args) => spawnSync(process.execPath, [inCheckout('docs/example/start.mjs'), ...args],
    { env: { ...BUNDLE_ENV, ...env }, encoding: 'utf8' });

  it('shows the findings of the example, and succeeds', () => {
    const { status, stdout } = start({});
    assert.equal(status, 0);
    assert.deepEqual([...stdout.matchAll(/^(\S+):\d+:\d+: (?:error|warning) (\S+):/gm)].map(([, file, code]) => `${file} ${code}`), [
      'index.php case-mismatch', 'index.php unresolved-class', 'index.php scope-clobber', 'src/Billing/Invoice.php namespace-mismatch',
    ]);
  });

  it('takes a path from where the user stands', () => inFolder({ 'app/index.php': '<?php new Nothing();' }, (root) => {
    const { status, stdout } = start({ INIT_CWD: root }, 'app');
    assert.equal(status, 1);
    assert.match(stdout, /^app\/index\.php:1:11: error unresolved-class/);
  }));
});
