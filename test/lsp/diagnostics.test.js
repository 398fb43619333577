import assert from 'node:assert/strict';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { writeFiles } from '../support/folders.js';
import { BARE } from './capabilities.js';
import { CHANGED, withServer } from './client.js';
import { MANIFEST, MISPLACED, phpClass, SHOP } from './shop.js';

const INVOICE = 'src/Billing/Invoice.php';
const TWICE = {
  'index.php': '<?php\nrequire __DIR__ . \'/a.php\';\nrequire __DIR__ . \'/b.php\';\ngreet();\n',
  'a.php': '<?php\nfunction greet() {}\n',
  'b.php': '<?php\nfunction greet() {}\n',
};

describe('server: diagnostics', () => {
  it('reports on closed files, with progress, related places and a manual page', () => withServer(MISPLACED, async (client) => {
    assert.deepEqual(await client.codes(INVOICE), ['namespace-mismatch']);
    const [{ source, severity, range, codeDescription, relatedInformation }] = client.diagnostics(INVOICE);
    assert.deepEqual([source, severity, range.start.line], ['loadstone', 1, 2]);
    assert.match(fs.readFileSync(fileURLToPath(codeDescription.href), 'utf8'), /namespace-mismatch/);
    assert.ok(relatedInformation.some(({ location }) => client.file(location.uri) === 'composer.json'));
    assert.deepEqual([client.progress[0].kind, client.progress.at(-1).kind], ['begin', 'end']);
  }));

  it('follows unsaved text, and goes back to the disk when it is closed', () => withServer(SHOP, async (client) => {
    client.open(INVOICE);
    client.replace(INVOICE, 'class Invoice', 'class Bill');
    assert.deepEqual(await client.codes(INVOICE), ['namespace-mismatch']);
    assert.notDeepEqual(await client.codes('index.php'), []);
    client.close(INVOICE);
    assert.deepEqual([await client.codes(INVOICE), await client.codes('index.php')], [[], []]);
  }));

  it('has a missing class in its first answer to an edit', () => withServer(SHOP, async (client) => {
    client.open('index.php');
    await client.idle();
    client.replace('index.php', 'new Invoice', '/* 😀 é */ new \\Shop\\Nothing');
    await client.idle();
    const [first] = client.published.find(({ file, version }) => file === 'index.php' && version === 2).diagnostics;
    assert.deepEqual([first.code, first.range], ['unresolved-class', client.range('index.php', '\\Shop\\Nothing')]);
  }));

  it('keeps a finding in place, shifted, while the user types above it', () => withServer(TWICE, async (client) => {
    client.open('b.php');
    assert.deepEqual(await client.codes('b.php'), ['duplicate-definition']);
    client.published.length = 0;
    client.replace('b.php', '<?php', '<?php\n\n');
    await client.idle();
    assert.deepEqual(client.published.map(({ file, diagnostics }) => [file, diagnostics.map(({ range }) => range.start.line)]), [['b.php', [3]]]);
  }));

  it('publishes nothing when nothing has changed', () => withServer(MISPLACED, async (client) => {
    await client.idle();
    client.published.length = 0;
    client.report([INVOICE, CHANGED]);
    await client.idle();
    assert.deepEqual(client.published, []);
  }));

  it('shows infos for open files only', () => withServer(TWICE, async (client) => {
    assert.deepEqual(await client.codes('b.php'), []);
    client.open('b.php');
    assert.deepEqual(await client.codes('b.php'), ['duplicate-definition']);
    client.close('b.php');
    assert.deepEqual(await client.codes('b.php'), []);
  }, { settings: { rules: { 'duplicate-definition': 'info' } } }));

  it('checks composer.json as it is typed', () => withServer(SHOP, async (client) => {
    client.open('composer.json');
    client.replace('composer.json', 'psr-4', 'psr4');
    assert.ok((await client.codes('composer.json')).includes('invalid-autoload-rule'));
  }));

  it('follows files, folders and composer.json on disk', () => withServer(SHOP, async (client) => {
    assert.deepEqual(await client.codes('index.php'), []);
    client.rename('lib', 'library');
    assert.deepEqual(await client.codes('index.php'), ['unresolved-include']);
    client.rename('library', 'lib');
    assert.deepEqual(await client.codes('index.php'), []);
    client.write('composer.json', MANIFEST.replace('Shop', 'Store'));
    assert.deepEqual(await client.codes(INVOICE), ['namespace-mismatch']);
    client.remove('src/Billing');
    assert.deepEqual(await client.codes(INVOICE), []);
  }));

  it('looks at the disk again before it reports a file as missing', () => withServer(SHOP, async (client) => {
    client.open('index.php');
    await client.idle();
    writeFiles(client.root, { 'lib/deep/er/new.php': '<?php\n', 'src/Deep/Cart.php': phpClass('Shop\\Deep', 'Cart') });
    client.replace('index.php', 'echo', 'require __DIR__ . \'/lib/deep/er/new.php\';\nnew Shop\\Deep\\Cart();\necho');
    assert.deepEqual(await client.codes('index.php'), []);
  }));

  it('reads the disk again on save, and sends nothing optional, for a bare client', () => withServer(SHOP, async (client) => {
    client.open('index.php');
    await client.idle();
    fs.rmSync(client.path('lib'), { recursive: true });
    client.save('index.php');
    assert.deepEqual(await client.codes('index.php'), ['unresolved-include']);
    assert.deepEqual(Object.keys(client.diagnostics('index.php')[0]).sort(), ['code', 'message', 'range', 'severity', 'source']);
    assert.deepEqual([client.asked, client.progress], [[], []]);
  }, { capabilities: BARE }));

  it('finds what the watcher missed when it is told to check the workspace', () => withServer(SHOP, async (client) => {
    await client.idle();
    fs.rmSync(client.path('lib/helpers.php'));
    const { errors, warnings } = await client.request('loadstone/check', {});
    assert.deepEqual([errors, warnings, await client.codes('index.php')], [1, 0, ['unresolved-include']]);
  }));
});
