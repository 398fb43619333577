import assert from 'node:assert/strict';
import { BARE, RICH } from './capabilities.js';
import { withServer } from './client.js';
import { MANIFEST, MISPLACED, SHOP } from './shop.js';

const INVOICE = 'src/Billing/Invoice.php';
const HEADLINE = 'Fix namespace to match path';
const { codeActionLiteralSupport } = RICH.textDocument.codeAction;
const TEXT_EDITS_ONLY = { ...BARE, textDocument: { codeAction: { codeActionLiteralSupport } } };

async function resolved(client, file, needle, title, only) {
  if (!client.buffers.has(file)) client.open(file);
  const actions = await client.actions(file, needle, only);
  const action = actions.find((candidate) => title.test(candidate.title));
  assert.ok(action, `${title} is not among: ${actions.map((other) => other.title).join('; ')}`);
  return client.request('codeAction/resolve', action);
}

describe('server: code actions', () => {
  it('fixes the namespace and every reference, working the edit out on resolve', () => withServer(MISPLACED, async (client) => {
    client.open(INVOICE);
    const [first, ...others] = await client.actions(INVOICE, 'Bills');
    assert.deepEqual([first.title, first.isPreferred, first.edit], [HEADLINE, true, undefined]);
    assert.ok(others.every(({ isPreferred }) => !isPreferred));
    await client.apply((await client.request('codeAction/resolve', first)).edit);
    assert.deepEqual([client.text(INVOICE), client.text('index.php')], [SHOP[INVOICE], SHOP['index.php']]);
    assert.deepEqual([await client.codes(INVOICE), await client.codes('index.php')], [[], []]);
  }));

  it('gives a simple client the edits at once, and no fix that moves a file', () => withServer(MISPLACED, async (client) => {
    client.open(INVOICE);
    const actions = await client.actions(INVOICE, 'Bills');
    assert.ok(actions.every(({ edit, title }) => edit.changes && !/^Move/.test(title)));
    await client.apply(actions[0].edit);
    assert.equal(client.text('index.php'), SHOP['index.php']);
  }, { capabilities: TEXT_EDITS_ONLY }));

  it('does not follow the move that its own fix makes', () => withServer(MISPLACED, async (client) => {
    const { edit } = await resolved(client, INVOICE, 'Bills', /^Move/);
    await client.apply(edit);
    assert.deepEqual(client.asked.filter(({ method }) => method === 'window/showMessageRequest'), []);
    assert.equal(client.text('src/Bills/Invoice.php'), MISPLACED[INVOICE]);
    assert.deepEqual([await client.codes('index.php'), await client.codes(INVOICE)], [[], []]);
  }));

  it('creates a missing class', () => withServer(SHOP, async (client) => {
    client.open('index.php', `${SHOP['index.php']}new Shop\\Warehouse();\n`);
    await client.apply((await resolved(client, 'index.php', 'Warehouse', /^Create/)).edit);
    assert.match(client.text('src/Warehouse.php'), /class Warehouse/);
    assert.deepEqual(await client.codes('index.php'), []);
  }));

  it('offers to suppress a diagnostic', () => withServer(MISPLACED, async (client) => {
    await client.apply((await resolved(client, INVOICE, 'Bills', /^(Ignore|Suppress)/)).edit);
    assert.match(client.text(INVOICE), /@loadstone-ignore namespace-mismatch/);
    assert.deepEqual(await client.codes(INVOICE), []);
  }));

  it('applies the safe fixes of a file at once, and no others', () => withServer({
    'index.php': '<?php\nrequire __DIR__ . \'/A.php\';\nrequire __DIR__ . \'\\lib\\b.php\';\nnew Nothing();\n',
    'a.php': '<?php\n',
    'lib/b.php': '<?php\n',
  }, async (client) => {
    await client.apply((await resolved(client, 'index.php', '<?php', /safe/, ['source.fixAll'])).edit);
    assert.equal(client.text('index.php'), '<?php\nrequire __DIR__ . \'/a.php\';\nrequire __DIR__ . \'/lib/b.php\';\nnew Nothing();\n');
  }));

  it('leaves Composer to the client', () => withServer(SHOP, async (client) => {
    client.open('composer.json', MANIFEST.replace('"src/"', '"src/", "Lib\\\\": "lib/"'));
    const { command } = await resolved(client, 'composer.json', client.text('composer.json'), /dump-autoload/);
    assert.deepEqual([command.command, client.file(command.arguments[0])], ['loadstone.dumpAutoload', '']);
  }));

  it('refuses a fix whose text has changed, and says so only when it is chosen', () => withServer(MISPLACED, async (client) => {
    client.open(INVOICE);
    const [action] = await client.actions(INVOICE, 'Bills');
    client.replace(INVOICE, '<?php', '<?php\n');
    const { edit, command } = await client.request('codeAction/resolve', action);
    assert.deepEqual([edit, client.messages], [undefined, []]);
    await client.request('workspace/executeCommand', command);
    assert.deepEqual(client.messages, ['Loadstone: The code has changed since this fix was offered.']);
  }));

  it('refuses to have the editor open a file that is not UTF-8', () =>
    withServer({ ...MISPLACED, 'index.php': Buffer.from(`${MISPLACED['index.php']}// café\n`, 'latin1') }, async (client) => {
      const { edit, command } = await resolved(client, INVOICE, 'Bills', /^Fix namespace/);
      assert.equal(edit, undefined);
      assert.match(command.arguments[0], /index\.php is not UTF-8/);
    }));
});

describe('server: moving files', () => {
  it('updates the namespace, references and includes', () => withServer(SHOP, async (client) => {
    await client.idle();
    for (const [from, to] of [['src/Billing', 'src/Sales'], ['lib/helpers.php', 'helpers.php']]) {
      await client.apply(await client.willRename(from, to));
      client.rename(from, to);
    }
    assert.equal(client.text('index.php'), SHOP['index.php'].replace('Billing', 'Sales').replace('/lib', ''));
    assert.match(client.text('src/Sales/Invoice.php'), /namespace Shop\\Sales;/);
    assert.deepEqual(await client.codes('index.php'), []);
  }, { settings: { updateOnMove: 'always' } }));

  it('asks by default, and can be turned off', () => withServer(SHOP, async (client) => {
    const move = () => client.willRename('lib', 'library');
    client.answer = 'Skip';
    assert.equal(await move(), null);
    client.answer = 'Update';
    assert.equal((await move()).documentChanges.length, 1);
    await client.configure({ updateOnMove: 'never' });
    assert.equal(await move(), null);
  }));
});
