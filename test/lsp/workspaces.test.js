import assert from 'node:assert/strict';
import { runInProcess } from '../support/cli.js';
import { BARE } from './capabilities.js';
import { CREATED, withServer } from './client.js';
import { MISPLACED, SHOP } from './shop.js';

const BROKEN = '<?php\nrequire __DIR__ . \'/missing.php\';\n';
const MISSING = ['unresolved-include'];

describe('server: kinds of workspace', () => {
  it('serves several folders, as they come and go', () => withServer({ 'a/index.php': BROKEN, 'b/index.php': BROKEN }, async (client) => {
    assert.deepEqual([await client.codes('a/index.php'), await client.codes('b/index.php')], [MISSING, []]);
    const change = (added, removed) => client.notify('workspace/didChangeWorkspaceFolders', { event: { added, removed } });
    change([{ uri: client.uri('b'), name: 'b' }], []);
    assert.deepEqual([await client.codes('a/index.php'), await client.codes('b/index.php')], [MISSING, MISSING]);
    change([], [{ uri: client.uri('a'), name: 'a' }]);
    assert.deepEqual([await client.codes('a/index.php'), await client.codes('b/index.php')], [[], MISSING]);
  }, { folders: ['a'] }));

  it('sees a single file in its project, and reports on it alone', () => withServer(MISPLACED, async (client) => {
    client.open('src/Billing/Invoice.php');
    assert.deepEqual([await client.codes('src/Billing/Invoice.php'), await client.codes('index.php')], [['namespace-mismatch'], []]);
    client.close('src/Billing/Invoice.php');
    assert.deepEqual(await client.codes('src/Billing/Invoice.php'), []);
  }, { folders: [] }));

  it('serves a file outside the folders', () => withServer({ 'in/a.php': '<?php\n', 'out/b.php': BROKEN }, async (client) => {
    client.open('out/b.php');
    assert.deepEqual(await client.codes('out/b.php'), MISSING);
  }, { folders: ['in'] }));

  it('lets an untitled buffer see the project', () => withServer(SHOP, async (client) => {
    const file = 'untitled:Untitled-1';
    client.open(file, '<?php\nrequire \'vendor/autoload.php\';\nnew Shop\\Billing\\Invoice();\nnew Shop\\Nothing();\n');
    assert.deepEqual(await client.codes(file), ['unresolved-class']);
    client.close(file);
    assert.deepEqual(await client.codes(file), []);
  }));

  it('checks an untitled buffer with no folder', () => withServer({}, async (client) => {
    client.open('untitled:Untitled-1', '<?php\nnew Nothing();\n');
    assert.deepEqual(await client.codes('untitled:Untitled-1'), ['unresolved-class']);
  }, { folders: [] }));

  it('names files through the link by which the folder was opened', () =>
    withServer({ 'real/index.php': BROKEN, 'link': { link: 'real' } }, async (client) => {
      assert.deepEqual(await client.codes('link/index.php'), MISSING);
      client.write('link/missing.php', '<?php\n');
      assert.deepEqual(await client.codes('link/index.php'), []);
      assert.ok(client.published.every(({ file }) => file === 'link/index.php'));
    }, { folders: ['link'] }));

  it('takes percent-encoded names', () => withServer({ 'my café #1 100%/店.php': BROKEN }, async (client) => {
    const file = 'my café #1 100%/店.php';
    assert.deepEqual(await client.codes(file), MISSING);
    client.open(file, '<?php\n');
    assert.deepEqual(await client.codes(file), []);
  }));

  it('leaves installed packages and other schemes alone', () => withServer({ ...SHOP, 'vendor/a/b/c.php': BROKEN }, async (client) => {
    client.open('vendor/a/b/c.php');
    client.notify('textDocument/didOpen', { textDocument: { uri: 'git:/index.php', languageId: 'php', version: 1, text: BROKEN } });
    await client.idle();
    assert.deepEqual(client.published.flatMap(({ diagnostics }) => diagnostics), []);
  }));

  it('logs a handler that throws, and goes on', () => withServer({ 'index.php': BROKEN }, async (client) => {
    assert.equal(await client.request('textDocument/hover', {}), null);
    client.notify('textDocument/didOpen', {});
    assert.deepEqual(await client.codes('index.php'), MISSING);
    assert.deepEqual(client.failures.splice(0).map((line) => line.split(':')[0]), ['Hover failed', 'Opening a document failed']);
  }));

  it('ends with status 0 after shutdown and exit', () => withServer({}, async (client) => {
    await client.request('shutdown');
    client.notify('exit');
    assert.deepEqual(await client.exited, [0, null]);
  }));
});

describe('server: settings', () => {
  it('applies a change without a restart', () => withServer({ 'index.php': BROKEN }, async (client) => {
    assert.deepEqual(await client.codes('index.php'), MISSING);
    await client.configure({ rules: { 'unresolved-include': 'off' } });
    assert.deepEqual(await client.codes('index.php'), []);
  }));

  it('takes them at the start and pushed, from a client that cannot be asked', () => withServer({ 'index.php': BROKEN }, async (client) => {
    assert.deepEqual(await client.codes('index.php'), []);
    client.notify('workspace/didChangeConfiguration', { settings: { loadstone: {} } });
    assert.deepEqual(await client.codes('index.php'), MISSING);
  }, { capabilities: BARE, initializationOptions: { loadstone: { exclude: ['index.php'] } } }));

  it('hides what the baseline records, for as long as it does', () => withServer({ 'index.php': BROKEN }, async (client) => {
    assert.deepEqual(await client.codes('index.php'), MISSING);
    await runInProcess(client.root, 'check', '--write-baseline', 'known.json');
    client.report(['known.json', CREATED]);
    client.open('index.php', BROKEN.replace('require', '\nrequire'));
    assert.ok(!(await client.codes('index.php')).includes('unresolved-include'));
    client.write('known.json', '{');
    assert.ok((await client.codes('index.php')).includes('unresolved-include'));
    assert.deepEqual(client.messages, ['Loadstone: The baseline known.json is not valid JSON.']);
  }, { settings: { baseline: 'known.json' } }));

  it('names all wrong settings in one message, once', () => withServer({ 'index.php': BROKEN }, async (client) => {
    assert.deepEqual(await client.codes('index.php'), MISSING);
    client.open('index.php');
    await client.idle();
    assert.equal(client.messages.length, 1);
    assert.match(client.messages[0], /updateOnMove.*entryPoints/);
  }, { settings: { entryPoints: 3, updateOnMove: 'sometimes' } }));
});
