import assert from 'node:assert/strict';
import fs from 'node:fs';
import { runBundle, runInProcess } from '../support/cli.js';
import { inFolder } from '../support/folders.js';

/** The ways in which editors save a text. */
const SAVERS = {
  'a byte order mark': (text) => Buffer.from(`\ufeff${text}`),
  'CRLF': (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  'CR': (text) => Buffer.from(text.replaceAll('\n', '\r')),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
};
const UTF16 = {
  'UTF-16 LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16 BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
};
const UNMARKED = {
  'UTF-16 LE without a mark': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16 BE without a mark': (text) => Buffer.from(text, 'utf16le').swap16(),
};

const check = async (root) => JSON.parse((await runInProcess(root, 'check', '--format', 'json')).stdout).diagnostics;
const places = (found) => found.map(({ code, file, line, column, endColumn }) => `${code} ${file}:${line}:${column}-${endColumn}`);

describe('files as editors save them', () => {
  const page = (path) => `<?php\n// Café\necho 'é'; require __DIR__ . '${path}';\n`;
  for (const [name, save] of Object.entries(SAVERS)) {
    it(`are checked and fixed with ${name}, and keep their other bytes`, () => inFolder({ 'index.php': save(page('/Lib.php')), 'lib.php': '<?php\n' }, async (root) => {
      assert.deepEqual(places(await check(root)), ['case-mismatch index.php:3:19-39']);
      assert.equal((await runInProcess(root, 'fix')).status, 0);
      assert.deepEqual(fs.readFileSync(`${root}/index.php`), save(page('/lib.php')));
    }));
  }

  it('keep their Latin-1 names apart when their facts come from the cache', () => inFolder({
    'lib.php': SAVERS['Latin-1']('<?php function grüße() {} function größe() {}'), 'index.php': SAVERS['Latin-1']("<?php require __DIR__ . '/lib.php'; grüße();"),
  }, (root) => {
    assert.equal(runBundle(root, 'check').status, 0);
    fs.appendFileSync(`${root}/index.php`, SAVERS['Latin-1'](' größe();'));
    assert.deepEqual(JSON.parse(runBundle(root, 'check', '--format', 'json').stdout).diagnostics, []);
  }));

  for (const [name, save] of Object.entries(UTF16)) {
    it(`get one finding that names the cause for PHP in ${name}`, () => inFolder({ 'index.php': save(page('/none.php')) }, async (root) => {
      assert.deepEqual((await check(root)).map(({ code, message }) => [code, message.includes('UTF-16')]), [['output-on-load', true]]);
    }));
  }

  for (const [name, save] of Object.entries({ ...UTF16, ...UNMARKED })) {
    it(`light up none of their names in ${name}, and work once they are fixed`, () => inFolder({
      'lib.php': save('<?php function café() {} class Cup {}'), 'index.php': "<?php require __DIR__ . '/lib.php'; café(); new Cup(); other();",
    }, async (root) => {
      assert.deepEqual((await check(root)).map(({ code, file }) => `${code} ${file}`), ['unresolved-function index.php', 'output-on-load lib.php']);
      await runInProcess(root, 'fix');
      assert.equal(fs.readFileSync(`${root}/lib.php`, 'utf8'), '<?php function café() {} class Cup {}');
    }));
  }

  const manifest = '{\n"description": "Café",\n"autoload": {"psr-4": {"Shop\\\\": "src/"}}\n}\n';
  const SHOP = { 'src/Cart.php': '<?php namespace Shop; class Cart {}', 'index.php': "<?php require 'vendor/autoload.php'; new Shop\\Cart();" };
  for (const [name, save, cause] of [
    ['CRLF', SAVERS.CRLF], ['CR', SAVERS.CR], ['a byte order mark', SAVERS['a byte order mark'], /byte order mark/], ['Latin-1', SAVERS['Latin-1'], /UTF-8/],
    ...Object.entries(UTF16).map((saver) => [...saver, /UTF-16|UTF-8/]),
  ]) {
    it(`keep the rules of a composer.json with ${name}${cause ? ', which Composer rejects' : ''}`, () => inFolder({ ...SHOP, 'composer.json': save(manifest) }, async (root) => {
      const found = await check(root);
      assert.deepEqual(found.map(({ code }) => code), cause ? ['invalid-autoload-rule'] : []);
      if (cause) assert.match(found[0].message, cause);
      assert.equal(JSON.parse((await runInProcess(root, 'why', 'Shop\\Cart', '--format', 'json')).stdout).file, 'src/Cart.php');
    }));
  }

  for (const [name, save] of Object.entries({ ...SAVERS, ...UTF16 })) {
    it(`have their settings read with ${name}`, () => inFolder({
      'loadstone.json': save('{\n"externalSymbols": ["Café"]\n}\n'), 'index.php': '<?php new Café(); new Other();',
    }, async (root) => assert.deepEqual(places(await check(root)), ['unresolved-class index.php:1:23-28'])));
  }

  const latin1 = SAVERS['Latin-1'];
  for (const [name, files, message] of [
    ['a Latin-1 call of a UTF-8 function', { 'lib.php': '<?php function café() {}', 'index.php': latin1("<?php require 'lib.php'; café();") },
      'Nothing declares the function `café`: lib.php has it in UTF-8, here it is in Latin-1, and PHP compares the bytes.'],
    ['a UTF-8 use of a Latin-1 class', { 'lib.php': latin1('<?php class Café {}'), 'index.php': "<?php require 'lib.php'; new Café();" },
      'Nothing declares the class `Café`: lib.php has it in Latin-1, here it is in UTF-8, and PHP compares the bytes.'],
    ['a composed path to a decomposed file', { 'cafe\u0301.php': '<?php function brew() {}', 'index.php': "<?php require __DIR__ . '/café.php'; brew();" },
      'There is no file café.php: the file’s name has its accents as separate characters, and PHP compares the bytes.'],
    ['a Latin-1 path to a UTF-8 file', { 'café.php': '<?php function brew() {}', 'index.php': latin1("<?php require __DIR__ . '/café.php'; brew();") },
      'There is no file café.php: the file’s name has it in UTF-8, here it is in Latin-1, and PHP compares the bytes.'],
  ]) {
    it(`get one finding that names the cause for ${name}`, () => inFolder(files, async (root) => {
      assert.deepEqual((await check(root)).map((found) => found.message), [message]);
      for (const format of ['text', 'json', 'sarif', 'github', 'checkstyle']) {
        assert.doesNotMatch((await runInProcess(root, 'check', '--format', format)).stdout, /\\udc|U\+DC|\ufffd|\p{Surrogate}/iu);
      }
    }));
  }

  it('are checked again when one byte that is not UTF-8 changes to another', () => inFolder({
    'index.php': latin1('<?php function café() {} café();'),
  }, async (root) => {
    assert.deepEqual(await check(root), []);
    fs.writeFileSync(`${root}/index.php`, latin1('<?php function café() {} cafè();'));
    assert.deepEqual(places(await check(root)), ['unresolved-function index.php:1:26-30']);
  }));

  it('are skipped, and not missed, where their own name is not UTF-8', function () {
    if (process.platform !== 'linux') this.skip();
    return inFolder({ 'index.php': latin1("<?php require __DIR__ . '/café.php'; brew();") }, async (root) => {
      fs.writeFileSync(Buffer.concat([Buffer.from(root), latin1('/café.php')]), '<?php function brew() {}');
      assert.deepEqual((await check(root)).map(({ code, message }) => [code, message.includes('name that is not UTF-8')]), [['file-skipped', true]]);
    });
  });

  it('have columns in UTF-16 code units after emoji, combining accents and wide characters', () => inFolder({
    'índice 😀/页.php': "<?php\n/* 👩‍👩‍👧 e\u0301 表 */ new Ñandú😀();\n",
  }, async (root) => assert.deepEqual(places(await check(root)), ['unresolved-class índice 😀/页.php:2:25-32'])));
});
