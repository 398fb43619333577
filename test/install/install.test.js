import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { inFolder, readFiles } from '../support/folders.js';

const CHECKOUT = fileURLToPath(new URL('../../', import.meta.url));
const MANIFEST = JSON.parse(fs.readFileSync(path.join(CHECKOUT, 'package.json'), 'utf8'));
const PROJECT = {
  'package.json': '{"private": true}',
  'composer.json': '{"autoload": {"psr-4": {"Shop\\\\": "src/"}}}',
  'src/Billing/Invoice.php': '<?php\nnamespace Shop\\Invoices;\nclass Invoice {}\n',
};

/** What `npm run` passes on would make the inner npm act on the checkout. The registry's settings stay. */
const ENV = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)));

function exec(cwd, expectedStatus, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, env: ENV, encoding: 'utf8' });
  assert.equal(status, expectedStatus, `${command} ${args.join(' ')}: ${error?.message ?? stderr}`);
  return stdout;
}

function installAndUse(source) {
  return inFolder(PROJECT, (root) => {
    exec(root, 0, 'npm', 'install', '--no-audit', '--no-fund', source);
    assert.deepEqual(fs.readdirSync(`${root}/node_modules`).filter((name) => !name.startsWith('.')), ['loadstone']);
    const installed = Object.keys(readFiles(`${root}/node_modules/loadstone`));
    assert.deepEqual(installed.filter((file) => /^(test|client)\/|\.(ts|php)$/.test(file)), []);
    for (const file of ['LICENSE', 'dist/THIRD-PARTY-NOTICES.txt', 'server/settings.schema.json']) assert.ok(installed.includes(file), file);
    const loadstone = (status, ...args) => exec(root, status, `${root}/node_modules/.bin/loadstone`, ...args, '--no-cache');
    assert.match(loadstone(1, 'check'), /^src\/Billing\/Invoice\.php:2:\d+: warning namespace-mismatch/);
    loadstone(0, 'fix', '--unsafe');
    assert.equal(fs.readFileSync(`${root}/src/Billing/Invoice.php`, 'utf8'), '<?php\nnamespace Shop\\Billing;\nclass Invoice {}\n');
  });
}

/** The names in a zip file's central directory. */
function namesIn(zip) {
  const end = zip.lastIndexOf('PK\x05\x06');
  const names = [];
  for (let at = zip.readUInt32LE(end + 16); at < end;) {
    const [name, extra, comment] = [28, 30, 32].map((field) => zip.readUInt16LE(at + field));
    names.push(zip.toString('utf8', at + 46, at + 46 + name));
    at += 46 + name + extra + comment;
  }
  return names;
}

describe('installing', function () {
  this.timeout(600_000);

  it('from the tarball of npm pack', () => inFolder({}, (folder) => {
    exec(CHECKOUT, 0, 'npm', 'pack', '--pack-destination', folder);
    return installAndUse(path.join(folder, fs.readdirSync(folder)[0]));
  }));

  it('from git, which builds the last commit', () => installAndUse(`git+${pathToFileURL(path.resolve(CHECKOUT)).href}`));

  it('the .vsix, which is small and holds what the extension needs', () => inFolder({}, (folder) => {
    exec(CHECKOUT, 0, 'npm', 'run', 'package', '--', '--out', `${folder}/loadstone.vsix`);
    const zip = fs.readFileSync(`${folder}/loadstone.vsix`);
    assert.ok(zip.length < 1_000_000, `${zip.length} bytes`);
    const names = namesIn(zip).map((name) => name.replace(/^extension\//, ''));
    assert.deepEqual(names.filter((name) => /^(test|node_modules)\/|\.(ts|php|map)$/.test(name)), []);
    const { main, bin, icon, contributes } = MANIFEST;
    const contributed = JSON.stringify(contributes).match(/(?<=":")(?:\.\/)?(?:client|server|syntaxes)\/[^"]+/g);
    const pages = fs.readdirSync(path.join(CHECKOUT, 'docs/rules')).map((page) => `docs/rules/${page}`);
    const needed = [main, bin.loadstone, 'dist/server.cjs', 'dist/worker.cjs', icon, ...contributed, ...pages, 'readme.md', 'docs/screenshot.png', 'dist/THIRD-PARTY-NOTICES.txt'];
    assert.deepEqual(needed.filter((file) => !names.includes(path.posix.normalize(file))), []);
  }));
});
