import assert from 'node:assert/strict';
import { followMoves } from '../../../server/src/fixes/follow-moves.ts';
import { php, SHOP, workspaceOf } from './workspace.js';

/** The files whose text changes, under their old paths. */
function following(files, ...pairs) {
  const { program, path, applied } = workspaceOf(files);
  return applied({ edit: () => followMoves(program, pairs.map(([from, to]) => ({ from: path(from), to: path(to) }))) });
}

describe('following a move', () => {
  it('renames the class after its new folder and file', () => {
    const files = { ...SHOP, 'src/Cart.php': php`namespace Shop; class Cart {}`, 'index.php': php`use Shop\Cart; new Cart;` };
    assert.deepEqual(following(files, ['src/Cart.php', 'src/Sales/Basket.php']), {
      'src/Cart.php': php`namespace Shop\Sales; class Basket {}`, 'index.php': php`use Shop\Sales\Basket; new Basket;`,
    });
  });

  it('renames the classes of a folder, and the import of its namespace', () => {
    const files = {
      ...SHOP,
      'src/Old/A.php': php`namespace Shop\Old; class A extends B {}`,
      'src/Old/B.php': php`namespace Shop\Old; class B {}`,
      'src/Old/Odd.php': php`class Odd {}`,
      'index.php': php`use Shop\Old; new Old\A;`,
    };
    assert.deepEqual(following(files, ['src/Old', 'src/Fresh']), {
      'src/Old/A.php': php`namespace Shop\Fresh; class A extends B {}`,
      'src/Old/B.php': php`namespace Shop\Fresh; class B {}`,
      'index.php': php`use Shop\Fresh; new Fresh\A;`,
    });
  });

  it('moves a rule with its folder, and renames nothing', () => {
    assert.deepEqual(following({ ...SHOP, 'src/A.php': php`namespace Shop; class A {}` }, ['src', 'lib/php']),
      { 'composer.json': SHOP['composer.json'].replace('src/', 'lib/php/') });
  });

  it('updates files and classmap entries, and maps what leaves a mapped folder', () => {
    const files = { 'composer.json': '{"autoload": {"files": ["./a.php"], "classmap": ["old/"]}}', 'a.php': php``, 'old/B.php': php`class B {}` };
    assert.deepEqual(following(files, ['a.php', 'lib/a.php'], ['old/B.php', 'lib/B.php']),
      { 'composer.json': '{"autoload": {"files": ["./lib/a.php"], "classmap": ["old/", "lib/B.php"]}}' });
  });

  const includes = {
    '__DIR__': [`require __DIR__ . '/lib/db.php';`, `require __DIR__ . '/core/sql/db.php';`],
    'dirname(__FILE__)': ['require(dirname(__FILE__)."/lib/db.php");', 'require(dirname(__FILE__)."/core/sql/db.php");'],
    'a constant': [`define('ROOT', __DIR__ . '/'); require ROOT . 'lib/db.php';`, `define('ROOT', __DIR__ . '/'); require ROOT . 'core/sql/db.php';`],
    'a constant for the old folder': [
      `define('LIB', __DIR__ . '/lib'); require LIB . '/db.php';`, `define('LIB', __DIR__ . '/lib'); require LIB . '/../core/sql/db.php';`,
    ],
    'interpolation': ['$r = __DIR__; require "$r/lib/db.php";', '$r = __DIR__; require "$r/core/sql/db.php";'],
    'DIRECTORY_SEPARATOR': [
      `require __DIR__ . DIRECTORY_SEPARATOR . 'lib' . DIRECTORY_SEPARATOR . 'db.php';`,
      `require __DIR__ . DIRECTORY_SEPARATOR . 'core' . DIRECTORY_SEPARATOR . 'sql' . DIRECTORY_SEPARATOR . 'db.php';`,
    ],
    'a bare path with its guard': [`if (is_file('./lib/db.php')) require './lib/db.php';`, `if (is_file('./core/sql/db.php')) require './core/sql/db.php';`],
  };
  for (const [style, [before, after]] of Object.entries(includes)) {
    it(`keeps the style of an include by ${style}`, () => {
      assert.deepEqual(following({ 'index.php': `<?php ${before}`, 'lib/db.php': php`` }, ['lib/db.php', 'core/sql/db.php']), { 'index.php': `<?php ${after}` });
    });
  }

  it('follows a folder in a constant and in a path with a variable', () => {
    const files = { 'index.php': php`define('LIB', __DIR__ . '/lib'); require LIB . '/a.php'; require __DIR__ . "/lib/$x.php";`, 'lib/a.php': php`` };
    assert.deepEqual(following(files, ['lib', 'inc']), { 'index.php': files['index.php'].replaceAll('/lib', '/inc') });
  });

  it('keeps the moved file\'s own paths leading where they did', () => {
    const files = {
      'index.php': php`require 'lib/a.php';`,
      'lib/a.php': php`require __DIR__ . '/b.php'; require dirname(__DIR__) . '/c.php'; require dirname(dirname(__FILE__)) . '/c.php'; require 'b.php'; f(__DIR__);`,
      'lib/b.php': php``,
      'c.php': php``,
    };
    assert.equal(following(files, ['lib/a.php', 'lib/x/a.php'])['lib/a.php'],
      php`require __DIR__ . '/../b.php'; require dirname(__DIR__, 2) . '/c.php'; require dirname(dirname(dirname(__FILE__))) . '/c.php'; require __DIR__ . '/../b.php'; f(__DIR__ . '/..');`);
  });

  it('anchors the paths that counted from a script\'s old folder', () => {
    const files = { 'index.php': php`require 'lib/a.php';`, 'lib/a.php': php`require 'lib/b.php';`, 'lib/b.php': php`` };
    assert.deepEqual(following(files, ['index.php', 'public/index.php']),
      { 'index.php': php`require '../lib/a.php';`, 'lib/a.php': php`require __DIR__ . '/b.php';` });
  });

  it('changes nothing between files that move together', () => {
    assert.deepEqual(following({ 'lib/a.php': php`require __DIR__ . '/b.php'; require 'b.php';`, 'lib/b.php': php`` }, ['lib', 'x/inc']), {});
  });
});
