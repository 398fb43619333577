import assert from 'node:assert/strict';
import { MemoryHost } from '../../../server/src/host/memory-host.ts';
import { iniFor } from '../../../server/src/workspace/php-ini.ts';
import { workspaceRootOf } from '../../../server/src/workspace/root.ts';
import { inMemory } from './in-memory.js';

const filesOf = ({ workspace }) => workspace.files().map((file) => workspace.relative(file));
const declarers = ({ workspace }, name) => workspace.declarationsOf('class', name).map(({ file }) => workspace.relative(file));

describe('Workspace', () => {
  it('lists own PHP files once each', () => {
    assert.deepEqual(filesOf(inMemory({
      'a.php': '', 'b.PHTML': '', 'c.txt': '', 'bin/run': '#!/usr/bin/env php\n<?php', 'bin/sh': '#!/bin/sh', '.git/x.php': '', 'node_modules/x.php': '',
      'lib/d.inc': '', 'lib/loop': { link: '..' }, 'alias.php': { link: 'a.php' }, '../outside/e.php': '', 'out': { link: '../outside' },
      'views/vendor/f.php': '', 'plugin/vendor/autoload.php': '', 'plugin/vendor/x/y.php': '',
    })), ['a.php', 'b.PHTML', 'bin/run', 'lib/d.inc', 'views/vendor/f.php']);
  });

  it('tells installed packages from path packages', () => {
    const app = inMemory({
      'composer.json': { config: { 'vendor-dir': 'deps' } },
      'deps/composer/installed.json': { packages: [{ name: 'a/plugin', 'install-path': '../../web/plugin' }, { name: 'a/kit' }, { name: 'a/far' }] },
      'deps/a/kit': { link: '../../kit' }, 'deps/a/far': { link: '/far' }, '../far/a.php': '',
      'kit/a.php': '', 'kit/composer.json': {}, 'web/plugin/a.php': '', 'web/plugin/composer.json': {}, 'web/index.php': '',
    });
    assert.deepEqual(filesOf(app), ['kit/a.php', 'web/index.php']);
    assert.deepEqual(app.workspace.manifests(), ['/app/composer.json', '/app/kit/composer.json']);
    assert.equal(app.workspace.projectOf('/app/web/plugin/a.php').root, '/app');
    assert.ok(app.workspace.isPackageFile('/far/a.php'));
  });

  it('owns a package that is opened by itself, and a single file', () => {
    const files = { 'composer.json': {}, 'vendor/autoload.php': '', 'vendor/a/b/c.php': '', 'page.html': '' };
    assert.deepEqual(filesOf(inMemory(files, { roots: ['/app/vendor/a/b'] })), ['c.php']);
    assert.deepEqual(filesOf(inMemory(files, { roots: ['/app/page.html'] })), ['page.html']);
  });

  it('answers for one file without reading the rest', () => {
    const { host, workspace, composers } = inMemory({
      'composer.json': { autoload: { 'psr-4': { 'App\\': 'src' } } }, 'src/A.php': '<?php namespace App; class A {}', 'src/B.php': '<?php',
    });
    const read = new Set();
    host.read = (path) => (read.add(path), MemoryHost.prototype.read.call(host, path));
    workspace.facts('/app/src/A.php');
    assert.equal(composers.loading('/app/src/A.php')[0].find('App\\A', []).file, '/app/src/A.php');
    assert.ok(!read.has('/app/src/B.php'));
  });

  it('keeps facts, files and projects for as long as they hold', () => {
    const app = inMemory({ 'composer.json': {}, 'a.php': '<?php class A {}' });
    const state = () => [app.workspace.facts('/app/a.php'), app.workspace.files(), app.workspace.projectOf('/app/a.php')];
    const keptBy = (path, content) => {
      const before = state();
      app.change(path, content);
      return state().map((value, index) => value === before[index]);
    };
    assert.deepEqual(keptBy('a.php', '<?php class A {}'), [true, true, true]);
    assert.deepEqual(keptBy('a.php', '<?php class B {}'), [false, true, true]);
    assert.deepEqual(keptBy('b.php', ''), [true, false, true]);
    assert.deepEqual(keptBy('b.php'), [true, false, true]);
    assert.deepEqual(keptBy('composer.json', { name: 'a/b' }), [true, false, false]);
    assert.deepEqual(keptBy('loadstone.json', { shortOpenTag: false }), [false, false, false]);
  });

  it('follows declarations through edits and deleted folders', () => {
    const app = inMemory({ 'z.php': '<?php class A {}', 'lib/b.php': '<?php class B {}' });
    const first = app.workspace.declarationsOf('class', 'A');
    app.change('lib/a.php', '<?php class a {}');
    assert.deepEqual(declarers(app, 'A'), ['lib/a.php', 'z.php']);
    assert.equal(first.length, 1);
    app.change('z.php', '<?php class C {}');
    app.change('lib');
    assert.deepEqual([...app.workspace.declaredNames('class')], ['C']);
    assert.equal(app.workspace.facts('/app/lib/b.php').skipped, 'does not exist');
  });

  it('takes what a file in UTF-16 means to declare', () => {
    const app = inMemory({ 'a.php': Buffer.from('\ufeff<?php class A {}', 'utf16le') });
    assert.deepEqual([declarers(app, 'A'), app.workspace.encoding('/app/a.php')], [['a.php'], 'utf16le']);
  });

  it('reads nested .gitignore files', () => {
    const app = inMemory({ '.gitignore': '*.local.php\n/cache/\n', 'conf/.gitignore': '!keep.local.php\n', 'cache/.gitignore': '!*' });
    const ignored = (path) => app.workspace.isIgnoredByGit(`/app/${path}`);
    assert.deepEqual(['conf/db.local.php', 'conf/keep.local.php', 'cache/a/b.php', 'lib/cache/b.php'].map(ignored), [true, false, true, false]);
    app.change('.gitignore', '');
    assert.equal(ignored('conf/db.local.php'), false);
  });

  it('reads PHP settings from the nearest folder up', () => {
    const { workspace } = inMemory({
      'php.ini': '[PHP]\n; include_path = "no"\ninclude_path = ".:lib" ; why\n', 'web/.htaccess': 'php_value auto_prepend_file "boot.php"\n',
      'web/api/.user.ini': 'auto_prepend_file = none\n', '../php.ini': 'include_path = outside',
    });
    assert.deepEqual(iniFor(workspace, '/app/web/api').map(({ folder, includePath, autoPrependFile }) => [folder, includePath, autoPrependFile]), [
      ['/app/web/api', undefined, ''], ['/app/web', undefined, 'boot.php'], ['/app', '.:lib', undefined],
    ]);
  });
});

describe('workspaceRootOf', () => {
  const host = new MemoryHost(Object.fromEntries([
    '/w/mono/.git/HEAD', '/w/mono/composer.json', '/w/mono/src/Http/composer.json', '/w/mono/src/Http/A.php', '/w/mono/clone/.git/HEAD',
    '/w/mono/clone/a.php', '/w/shop/composer.json', '/w/shop/src/A.php', '/w/old/lib/a.php', '/w/old/web/index.php', '/tmp/composer.json', '/tmp/a.php',
    '/tmp/x/a.php',
  ].map((path) => [path, ''])));

  for (const [path, current, expected] of [
    ['/w/mono/src/Http/A.php', '/w/mono/src/Http', '/w/mono'],
    ['/w/mono/clone/a.php', '/w/mono', '/w/mono/clone'],
    ['/w/shop/src/A.php', '/w', '/w/shop'],
    ['/w/shop/src', '/', '/w/shop'],
    ['/w/old/web/index.php', '/w/old', '/w/old'],
    ['/w/old/web/index.php', '/w', '/w/old'],
    ['/w/old/web/index.php', '/w/shop', '/w/old/web'],
    ['/tmp/x/a.php', '/tmp', '/tmp/x'],
    ['/tmp/a.php', '/tmp', '/tmp/a.php'],
  ]) {
    it(`takes ${expected} for ${path} from ${current}`, () => assert.equal(workspaceRootOf(host, path, current), expected));
  }
});
