import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { writeFiles } from '../support/folders.js';
import { withServer } from './client.js';
import { phpClass, SHOP } from './shop.js';

const PARTS = Object.fromEntries(Array.from({ length: 300 }, (_, index) => [`src/Part${index}.php`, phpClass('Shop', `Part${index}`)]));
const LARGE = { ...SHOP, ...PARTS };

describe('server: a workspace that takes a while to read', () => {
  it('tells at once what Composer finds, and lets go to definition wait for the rest', () => withServer(LARGE, async (client) => {
    client.open('index.php');
    const [onClass, onFunction, definition] = await Promise.all([
      client.ask('hover', 'index.php', 'new Invoice'), client.ask('hover', 'index.php', 'money'), client.ask('definition', 'index.php', 'money'),
    ]);
    assert.match(onClass.contents.value, /src\/Billing\/Invoice\.php.*PSR-4/s);
    assert.match(onFunction.contents.value, /still reading/);
    assert.equal(definition[0].targetUri, client.uri('lib/helpers.php'));
    assert.match((await client.ask('hover', 'index.php', 'money')).contents.value, /lib\/helpers\.php/);
  }));

  it('never tells less than it has told, and follows an edit in mid-pass', () => withServer(LARGE, async (client) => {
    const hover = async (needle) => (await client.ask('hover', 'index.php', needle)).contents.value;
    const untilIdle = async (needle) => {
      let isIdle = false;
      void client.idle().then(() => (isIdle = true));
      const answers = new Set();
      while (!isIdle) answers.add(await hover(needle));
      return [...answers, await hover(needle)];
    };
    client.open('index.php');
    const first = await untilIdle('money');
    assert.match(first[0], /still reading/);
    assert.deepEqual(first.filter((answer) => !/still reading/.test(answer)).filter((answer) => answer !== first.at(-1)), []);
    void client.request('loadstone/check', {});
    await hover('new Invoice');
    client.replace('index.php', 'new Invoice', 'new \\Shop\\Part7');
    for (const answer of await untilIdle('Part7')) assert.match(answer, /src\/Part7\.php/);
  }));

  it('offers the fixes of an early finding before it reads the rest, and works the edit out after', () => withServer(LARGE, async (client) => {
    const file = 'src/Part1.php';
    // The reading starts once the editor has agreed to show its progress.
    const held = new Promise((resolve) => client.connection.onRequest('window/workDoneProgress/create', () => new Promise(resolve)));
    client.open(file, '<?php\nnamespace Shop;\nclass Part1 { function bill() { return new Invoice(); } }\n');
    const release = await held;
    const params = { textDocument: { uri: client.uri(file) }, range: client.range(file, 'Invoice'), context: { diagnostics: [] } };
    const early = await client.request('textDocument/codeAction', params);
    assert.deepEqual([early[0].title, early[0].isPreferred], ['Import Shop\\Billing\\Invoice', true]);
    const resolved = client.request('codeAction/resolve', early[0]);
    release(null);
    const { edit } = await resolved;
    assert.deepEqual(await client.actions(file, 'Invoice'), early);
    await client.apply(edit);
    assert.deepEqual(await client.codes(file), []);
  }));

  it('checks a file that is opened, and a name that is typed, after the reading has begun', () => withServer(LARGE, async (client) => {
    const file = 'src/Part1.php';
    const release = await new Promise((resolve) => client.connection.onRequest('window/workDoneProgress/create', () => new Promise(resolve)));
    const told = async (name) => {
      while (!client.published.some(({ diagnostics }) => diagnostics.some(({ message }) => message.includes(name)))) await sleep(10);
    };
    client.open(file, '<?php\nnamespace Shop;\nclass Part1 { function bill() { return new Nobody(); } }\n');
    await told('Nobody');
    client.replace(file, 'Nobody', 'Stranger');
    await told('Stranger');
    const early = client.published.at(-1).diagnostics;
    release(null);
    assert.deepEqual(await client.codes(file), ['unresolved-class']);
    assert.deepEqual(client.published.findLast((one) => one.file === file).diagnostics, early);
  }));

  it('reports a missing include before it reads the rest, until the path is edited', () => withServer(LARGE, async (client) => {
    const held = new Promise((resolve) => client.connection.onRequest('window/workDoneProgress/create', () => new Promise(resolve)));
    client.open('index.php', "<?php\nrequire __DIR__ . '/helpers.php';\ninclude __DIR__ . '/menu.php';\n");
    const release = await held;
    const [first, second] = client.diagnostics('index.php');
    assert.deepEqual([first.message, second.message], ['There is no file helpers.php.', 'There is no file menu.php.']);
    client.replace('index.php', 'helpers', 'lib/helpers');
    while (client.diagnostics('index.php').length > 1) await sleep(5);
    assert.deepEqual(client.diagnostics('index.php'), [second]);
    release(null);
    await client.idle();
    assert.deepEqual(client.diagnostics('index.php'), [second]);
  }));

  it('checks the open file first, although the editor has asked for its links', () => withServer({ ...LARGE, 'a.php': '<?php\nnew Other();\n' }, async (client) => {
    client.open('src/Part1.php', `${PARTS['src/Part1.php']}new Nothing();\n`);
    await client.connection.sendRequest('textDocument/documentLink', { textDocument: { uri: client.uri('src/Part1.php') } });
    const [first] = client.published;
    assert.deepEqual([first.file, first.diagnostics.map(({ code }) => code)], ['src/Part1.php', ['unresolved-class']]);
  }));
});

describe('server: an edit to an include tree', () => {
  const TREE = {
    ...Object.fromEntries(Array.from({ length: 60 }, (_, index) => [`page${index}.php`, "<?php\nrequire __DIR__ . '/lib/prices.php';\necho price();\n"])),
    'lib/prices.php': '<?php\nfunction price() {}\n',
    'lib/audit.php': '<?php\nfunction audit() {}\n',
  };
  const codesIn = ({ diagnostics }) => diagnostics.map(({ code }) => code).join();
  /** Opens the file. Each edit then gives the codes of the first answer. */
  const typist = async (client, file) => {
    client.open(file);
    await client.idle();
    return async (old, text) => {
      const count = client.published.length;
      client.replace(file, old, text);
      while (client.published.length === count) await sleep(1);
      return codesIn(client.published[count]);
    };
  };

  it('shows what a walk finds in the edited file before all walks tell of another', () => withServer(TREE, async (client) => {
    client.open('page1.php');
    client.open('lib/prices.php');
    await client.idle();
    client.published.length = 0;
    client.replace('lib/prices.php', 'function price() {}', "require __DIR__ . '/Audit.php';");
    await client.idle();
    const told = client.published.filter(codesIn).map((sent) => `${sent.file} ${codesIn(sent)}`);
    assert.deepEqual(told.slice(0, 2), ['lib/prices.php case-mismatch', 'page1.php unresolved-function']);
    assert.equal(told.filter((one) => one.startsWith('lib/')).length, 1);
  }));

  it('follows the path of an include with each key stroke, before any other file hears of it', () => withServer(TREE, async (client) => {
    const type = await typist(client, 'page1.php');
    assert.equal(await type('echo', "require __DIR__ . '/lib/Aud.php';\necho"), 'unresolved-include');
    assert.equal(await type('echo', 'print'), 'unresolved-include');
    assert.equal(await type('Aud', 'Audit'), 'case-mismatch');
    assert.equal(await type('Audit', 'audit'), '');
  }));

  it('shows a duplicate with the key stroke that makes it, and drops it with the one that mends it', () => withServer(TREE, async (client) => {
    const type = await typist(client, 'lib/prices.php');
    assert.equal(await type('{}', '{}\nfunction price() {}'), 'duplicate-definition');
    assert.equal(await type('{}\nfunction price', '{}\nfunction prices'), '');
  }));

  it('shows a forgotten include with the key stroke that makes it, and drops it as the name goes on', () => withServer(TREE, async (client) => {
    const type = await typist(client, 'page1.php');
    assert.equal(await type('echo', 'audit();\necho'), 'never-loaded');
    assert.equal(await type('audit', 'audits'), 'unresolved-function');
    assert.equal(await type('audits', 'price'), '');
  }));

  it('never reports a name that an include has brought with the same edit, and keeps an older finding', () => withServer(TREE, async (client) => {
    client.write('lib/tax.html', '<?php class Tax {}\n');
    const type = await typist(client, 'page1.php');
    assert.equal(await type('echo', 'new Nobody();\necho'), 'unresolved-class');
    const count = client.published.length;
    await type('echo', "require __DIR__ . '/lib/tax.html';\nnew Tax();\necho");
    await client.idle();
    assert.deepEqual([...new Set(client.published.slice(count).filter(({ file }) => file === 'page1.php').map(codesIn))], ['unresolved-class']);
  }));

  it('takes back what a new file mends before all walks tell what it brings', () => withServer(TREE, async (client) => {
    const told = async (file, text) => {
      const count = client.published.length;
      client.write(file, text);
      await client.idle();
      return client.published.slice(count).filter((sent) => sent.file === 'page1.php').map(codesIn);
    };
    client.open('page1.php', "<?php\nrequire __DIR__ . '/lib/tax.php';\nrequire __DIR__ . '/lib/audit.php';\n");
    assert.deepEqual(await client.codes('page1.php'), ['unresolved-include']);
    assert.deepEqual(await told('lib/tax.php', "<?php\nrequire __DIR__ . '/audit.php';\n"), ['', 'repeated-include']);
    client.change('page1.php', { text: '<?php\nnew Tax();\n' });
    assert.deepEqual(await client.codes('page1.php'), ['unresolved-class']);
    assert.deepEqual(await told('lib/Tax.php', '<?php\nclass Tax {}\n'), ['', 'never-loaded']);
  }));

  it('does not report a file of which the watcher has not told', () => withServer(TREE, async (client) => {
    client.open('page1.php');
    await client.idle();
    writeFiles(client.root, { 'lib/tax.php': '<?php\n' });
    client.replace('page1.php', 'echo', "require __DIR__ . '/lib/tax.php';\necho");
    await client.idle();
    assert.deepEqual(client.published.filter(codesIn), []);
  }));

  it('gives the hover and the fix that all walks would', () => withServer(TREE, async (client) => {
    const file = 'page1.php';
    const ask = async () => {
      const hover = await client.ask('hover', file, '/lib/Audit.php');
      const params = { textDocument: { uri: client.uri(file) }, range: client.range(file, 'Audit'), context: { diagnostics: [] } };
      while (client.diagnostics(file).length === 0) await sleep(5);
      const [action] = await client.request('textDocument/codeAction', params);
      return { hover, action: await client.request('codeAction/resolve', action) };
    };
    client.open(file);
    await client.idle();
    client.replace(file, 'echo', "require __DIR__ . '/lib/Audit.php';\necho");
    const early = await ask();
    await client.idle();
    assert.deepEqual(early, await ask());
    assert.match(early.hover.contents.value, /lib\/audit\.php/);
    await client.apply(early.action.edit);
    assert.deepEqual(await client.codes(file), []);
  }));
});
