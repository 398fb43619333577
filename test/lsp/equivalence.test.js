import assert from 'node:assert/strict';
import fs from 'node:fs';
import fc from 'fast-check';
import { runInProcess } from '../support/cli.js';
import { writeFiles } from '../support/folders.js';
import { withServer } from './client.js';
import { MANIFEST, phpClass, SHOP } from './shop.js';

const SEVERITIES = [undefined, 'error', 'warning', 'info', 'hint'];
const FILES = ['index.php', 'admin.php', 'lib/helpers.php', 'lib/more.php', 'src/Cart.php', 'src/Billing/Invoice.php', 'src/Sales/Invoice.php'];
const FOLDERS = ['lib', 'Lib', 'src/Billing', 'src/Sales'];
const STATEMENTS = [
  'require __DIR__ . \'/vendor/autoload.php\';', 'require __DIR__ . \'/lib/helpers.php\';', 'require_once __DIR__ . \'/lib/more.php\';',
  'include \'more.php\';', 'function money() {}', 'money();', 'new \\Shop\\Cart();', 'new \\Shop\\Billing\\Invoice();', 'class Cart {}',
  'foreach ([1] as $item) { echo $item; }', '$item = 1;', 'echo $item;', 'define(\'RATE\', 1);', 'if (',
];

const file = fc.constantFrom(...FILES);
const className = fc.tuple(fc.constantFrom('Shop', 'Shop\\Billing', 'Shop\\Sales'), fc.constantFrom('Cart', 'Invoice'));
const text = fc.oneof(
  { weight: 2, arbitrary: fc.array(fc.constantFrom(...STATEMENTS), { maxLength: 6 }).map((lines) => `<?php\n${lines.join('\n')}\n`) },
  { weight: 1, arbitrary: className.map((name) => phpClass(...name)) },
);
const step = fc.oneof(
  fc.tuple(fc.constantFrom('type', 'write'), file, text),
  fc.tuple(fc.constant('write'), fc.constant('composer.json'), fc.constantFrom(MANIFEST, MANIFEST.replace('src/', 'lib/'), '{')),
  fc.tuple(fc.constantFrom('save', 'close', 'remove'), file),
  fc.tuple(fc.constant('rename'), file, file),
  fc.tuple(fc.constant('rename'), fc.constantFrom(...FOLDERS), fc.constantFrom(...FOLDERS)),
);

function perform(client, [action, path, argument]) {
  const exists = (name) => fs.existsSync(client.path(name));
  const isOpen = client.buffers.has(path);
  if (action === 'type' && !isOpen) client.open(path, exists(path) ? client.text(path) : '');
  if (action === 'type') client.change(path, { text: argument });
  if (action === 'write') client.write(path, argument);
  if ((action === 'save' || action === 'close') && isOpen) client[action](path);
  if (action === 'remove' && exists(path)) client.remove(path);
  const isTaken = (name) => exists(name) || [...client.buffers.keys()].some((open) => `${open}/`.startsWith(`${name}/`));
  if (action === 'rename' && exists(path) && !isTaken(argument)) client.rename(path, argument);
}

function shownBy(client) {
  return [...new Set(client.published.map((sent) => sent.file))].flatMap((path) => client.diagnostics(path).map(
    ({ range: { start }, severity, code, message }) =>
      `${path}:${start.line + 1}:${start.character + 1} ${SEVERITIES[severity]} ${code} ${message}`));
}

async function foundByCheck(client) {
  writeFiles(client.root, Object.fromEntries([...client.buffers.keys()].map((path) => [path, client.text(path)])));
  const { stdout } = await runInProcess(client.root, 'check', '--format', 'json', '--no-cache');
  return JSON.parse(stdout).diagnostics
    .filter((found) => client.buffers.has(found.file) || found.severity === 'error' || found.severity === 'warning')
    .map((found) => `${found.file}:${found.line}:${found.column} ${found.severity} ${found.code} ${found.message}`);
}

describe('server: after any edits, creations, deletions and renames', () => {
  it('shows what a fresh check finds', async function () {
    this.timeout(0);
    // The server may catch up between batches; within one, the steps race with its work.
    const batches = fc.array(fc.array(step, { minLength: 1, maxLength: 4 }), { minLength: 2, maxLength: 4 });
    await fc.assert(fc.asyncProperty(batches, (all) => withServer(SHOP, async (client) => {
      for (const batch of all) {
        await client.idle();
        for (const one of batch) perform(client, one);
      }
      await client.idle();
      assert.deepEqual(shownBy(client).sort(), (await foundByCheck(client)).sort());
    })), { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 12) });
  });
});
