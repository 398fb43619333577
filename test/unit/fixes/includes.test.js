import assert from 'node:assert/strict';
import * as includes from '../../../server/src/fixes/includes.ts';
import { dropOnce } from '../../../server/src/fixes/run-again.ts';
import { engineFor } from '../../support/engine.js';
import { php, workspaceOf } from './workspace.js';

const FILES = { 'lib/db.php': php`function db() {}`, 'conf.php': php`return [1];` };

function results(name, code, argument, file = 'index.php') {
  const { program, path, applied } = workspaceOf({ ...FILES, [file]: `<?php\n${code}\n` });
  return { ...includes, dropOnce }[name](program, path(file), 0, typeof argument === 'string' ? path(argument) : argument)
    .map((fix) => [applied(fix)[file]?.slice('<?php\n'.length, -1), fix.safe]);
}

describe('fixes of an include', () => {
  it('anchor no variable that some run has made absolute', () => {
    const anchored = (other) => results('anchorOnDir', `foreach (['./lib/db.php', ${other}] as $file) require $file;`, 'lib/db.php');
    assert.deepEqual([anchored("__DIR__ . '/conf.php'").length, anchored("'./conf.php'").length], [0, 1]);
  });

  it('anchor no constant that another definition may make absolute', () => {
    const anchored = (other) => results('anchorOnDir', `define('LIB', './lib/'); require LIB . 'db.php'; function f() { define('LIB', ${other}); }`, 'lib/db.php');
    assert.deepEqual([anchored('__DIR__').length, anchored("'/opt/'").length, anchored("'../lib/'").length], [0, 0, 1]);
  });

  const table = [
    ['nearestFile', `require __DIR__ . 'lib/db.php';`, '../applib/db.php', `require __DIR__ . '/lib/db.php';`, true],
    ['nearestFile', `require __DIR__ . '/inc/db.php';`, 'inc/db.php', `require __DIR__ . '/lib/db.php';`, false],
    ['nearestFile', `require ROOT . "/lib/dv.php";`, 'lib/dv.php', `require ROOT . "/lib/db.php";`, false],
    ['respellPath', `if (is_file(X . '/Lib/DB.php')) require X . '/Lib/DB.php';`, 'lib/db.php', `if (is_file(X . '/lib/db.php')) require X . '/lib/db.php';`, true],
    ['forwardSlashes', String.raw`require __DIR__ . '\lib\\' . "sub\\$x\db.php";`, undefined, `require __DIR__ . '/lib/' . "sub/$x/db.php";`, true],
    ['anchorOnDir', `require'./lib/db.php';`, 'lib/db.php', `require __DIR__ . '/lib/db.php';`, true],
    ['anchorOnDir', 'require "./lib/$x.php";', 'lib/db.php', 'require __DIR__ . "/lib/$x.php";', true],
    ['parenthesizeInclude', `require('conf.php') or die('no');`, undefined, `(require('conf.php')) or die('no');`, true],
    ['parenthesizeInclude', `if (include 'conf.php' == true) {}`, undefined, `if ((include 'conf.php') == true) {}`, true],
    ['useOnce', `@INCLUDE('lib/db.php');`, undefined, `@INCLUDE_ONCE('lib/db.php');`, true],
    ['useOnce', `require 'lib/db.php';\nrequire 'vendor/autoload.php';`, 1, `require 'vendor/autoload.php';\nrequire_once 'lib/db.php';`, false],
    ['dropOnce', `$a = require_once 'conf.php';`, undefined, `$a = require 'conf.php';`, true],
  ];
  for (const [name, before, argument, after, safe] of table) {
    it(`${name} mends ${before.replace('\n', ' ')}`, () => assert.deepEqual(results(name, before, argument), [[after, safe]]));
  }

  it('takes it for unsafe to drop _once from a file with declarations', () => {
    assert.deepEqual(results('dropOnce', `$a = require_once 'lib/db.php';`), [[`$a = require 'lib/db.php';`, false]]);
  });

  it('creates a file that an installation brings only from its template', () => {
    const { engine } = engineFor({
      '.gitignore': 'site.php\ndb.php\n', 'db.php.dist': '<?php $host = "";', '.gitmodules': '[submodule "mail"]\n\tpath = lib/mail\n',
      'a.php': '<?php require __DIR__ . "/site.php";', 'b.php': '<?php require __DIR__ . "/lib/mail/Mailer.php";', 'c.php': '<?php require __DIR__ . "/db.php";',
    });
    const told = ['a', 'b', 'c'].flatMap((name) => engine.diagnose(`/app/${name}.php`)).map(({ message, fixes }) => [message, ...fixes().map(({ title }) => title)]);
    assert.deepEqual(told, [
      ['site.php is not there; git ignores it, so each installation brings its own.'],
      ['lib/mail/Mailer.php is not there; its git submodule is not checked out.'],
      ['db.php is not there yet; db.php.dist is its template.', 'Create db.php from db.php.dist'],
    ]);
  });

  it('creates a missing file, but none in a package or outside the workspace', () => {
    const { program, path, applied } = workspaceOf({ 'composer.json': '{}', 'index.php': php`require 'x.php';` });
    const created = (file) => includes.createIncludedFile(program, path('index.php'), 0, path(file)).map(applied);
    assert.deepEqual(['x.php', 'vendor/a/x.php', '../x.php'].map(created), [[{ 'x.php': '<?php\n' }], [], []]);
  });
});
