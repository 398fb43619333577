import assert from 'node:assert/strict';
import { BARE } from './capabilities.js';
import { withServer } from './client.js';
import { MISPLACED, SHOP } from './shop.js';

async function hoverText(client, file, needle) {
  if (!client.buffers.has(file)) client.open(file);
  await client.idle();
  return (await client.ask('hover', file, needle)).contents.value;
}

describe('server: hover', () => {
  it('links to the file of a class, a function and an include, and names the rule', () => withServer(SHOP, async (client) => {
    const text = await hoverText(client, 'index.php', 'new Invoice');
    assert.ok(text.includes(`(${client.uri('src/Billing/Invoice.php')}#L5)`), text);
    assert.match(text, /PSR-4/);
    assert.match(await hoverText(client, 'index.php', 'money'), /\[lib\/helpers\.php:3\]\(file:/);
    assert.match(await hoverText(client, 'index.php', '/lib/help'), /Loads \[lib\/helpers\.php\]\(file:/);
    assert.match(await hoverText(client, 'composer.json', '"Shop'), /finds 1 class\./);
  }));

  it('lists the places tried for a class that does not load', () => withServer(MISPLACED, async (client) => {
    assert.match(await hoverText(client, 'index.php', 'new Invoice'), /Tried `src\/Bills\/Invoice\.php`: no such file/);
  }));

  it('tells where a variable from an included file is set', () => withServer({
    'index.php': '<?php\nrequire __DIR__ . \'/config.php\';\necho $title;\n',
    'config.php': '<?php\n$title = \'Shop\';\n',
  }, async (client) => {
    assert.match(await hoverText(client, 'index.php', '$title'), /`\$title` is set in \[config\.php:2\]/);
  }));

  it('is plain text for a client without Markdown', () => withServer(SHOP, async (client) => {
    assert.match(await hoverText(client, 'index.php', '/lib/help'), /^Loads lib\/helpers\.php/);
  }, { capabilities: BARE }));
});

describe('server: navigation', () => {
  it('goes to the copy that PHP loads, and links include paths', () =>
    withServer({ ...SHOP, 'old/helpers.php': SHOP['lib/helpers.php'] }, async (client) => {
      client.open('index.php');
      await client.idle();
      const targets = await client.ask('definition', 'index.php', 'money');
      assert.deepEqual(targets.map(({ targetUri, targetRange }) => [client.file(targetUri), targetRange.start.line]), [['lib/helpers.php', 2]]);
      const links = await client.request('textDocument/documentLink', { textDocument: { uri: client.uri('index.php') } });
      assert.deepEqual(links.at(-1), { range: client.range('index.php', '/lib/helpers.php'), target: client.uri('lib/helpers.php') });
    }));

  it('completes an include path, and an empty file under a rule', () => withServer(SHOP, async (client) => {
    client.open('index.php');
    await client.idle();
    client.replace('index.php', 'helpers.php', '');
    assert.deepEqual((await client.ask('completion', 'index.php', '/lib/\'')).map(({ label }) => label), ['helpers.php']);
    client.open('src/Billing/Refund.php', '');
    const start = { textDocument: { uri: client.uri('src/Billing/Refund.php') }, position: { line: 0, character: 0 } };
    const [{ textEdit }] = await client.request('textDocument/completion', start);
    assert.match(textEdit.newText, /namespace Shop\\Billing;\s+(final )?class Refund/);
  }));

  it('is silent where a switch is off', () => withServer(SHOP, async (client) => {
    client.open('index.php');
    await client.configure({ hover: false, definition: false, completion: false });
    const answers = await Promise.all(['hover', 'definition', 'completion'].map((method) => client.ask(method, 'index.php', '/lib/h')));
    assert.deepEqual([answers, client.messages], [[null, [], []], []]);
  }));
});

describe('server: its own requests', () => {
  it('tells what a file loads, who loads it, and its project', () => withServer(SHOP, async (client) => {
    client.open('index.php');
    client.open('lib/helpers.php');
    const { loads, isEntryPoint } = await client.request('loadstone/loading', { uri: client.uri('index.php') });
    assert.deepEqual(loads.map(({ path, by }) => `${by} ${path}`),
      ['require vendor/autoload.php', 'require lib/helpers.php', 'autoload src/Billing/Invoice.php']);
    assert.ok(isEntryPoint);
    const { loadedBy } = await client.request('loadstone/loading', { uri: client.uri('lib/helpers.php') });
    assert.deepEqual(loadedBy.map(({ path }) => path), ['index.php']);
    const { manifestUri } = await client.request('loadstone/status', { uri: client.uri('index.php') });
    assert.equal(client.file(manifestUri), 'composer.json');
  }));

  it('explains a name that is typed, or at the cursor', () => withServer(SHOP, async (client) => {
    const typed = await client.request('loadstone/explain', { subject: 'Shop\\Cart' });
    assert.deepEqual([typed.answer, typed.places.find(({ role }) => role === 'tried').path], ['no', 'src/Cart.php']);
    client.open('index.php');
    const atCursor = await client.request('loadstone/explain', { uri: client.uri('index.php'), subject: { line: 7, character: 17 } });
    assert.deepEqual([atCursor.name, atCursor.answer], ['Shop\\Billing\\Invoice', 'yes']);
  }));
});
