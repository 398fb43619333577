import assert from 'node:assert/strict';
import { read, readCode } from './helpers.js';

describe('signs', () => {
  it('pass over declarations, and over loading for the first side effect', () => {
    const facts = readCode(`declare(strict_types=1); namespace A; use B; class C {} require 'a.php'; defined('D') || define('D', 1);
      @trigger_error('old', E_USER_DEPRECATED); if (!class_exists('E')) { throw $e; } if ($f) { function g() {} } echo 1;`);
    assert.equal(facts.at(facts.signs.firstStatement), 'require \'a.php\';');
    assert.equal(facts.at(facts.signs.firstSideEffect), 'echo 1;');
    assert.ok(facts.signs.mustComeFirst);
  });

  for (const [code, guard] of [
    ['defined("ABSPATH") or die;', 'ABSPATH'],
    ['if (!\\defined("In")) { header("a"); exit; }', 'In'],
    ['if (defined("A") === false) return;', 'A'],
    ['if (basename($_SERVER["PHP_SELF"]) == "a.php") die;', '*'],
    ['if (count(get_included_files()) == 1) die;', '*'],
    ['if (!isset($config)) die;', '*'],
    ['if (!function_exists("add_action")) die;', '*'],
    ['if (!isset($_GET["a"])) die;', undefined],
    ['if (PHP_SAPI !== "cli") die;', undefined],
    ['if (defined("A")) return;', undefined],
    ['if (!defined("A")) define("A", 1);', undefined],
    ['require "config.php"; defined("A") or die;', undefined],
  ]) {
    it(`find the access guard of ${code} to be ${guard}`, () => assert.equal(readCode(code).signs.accessGuard, guard));
  }

  it('tell stray white space from markup', () => {
    const facts = read('\n<?php class A {} ?>\n\n');
    assert.deepEqual(facts.signs.strayOutput.map(facts.at), ['\n', '?>\n\n']);
    assert.deepEqual([facts.signs.hasMarkup, facts.signs.firstStatement], [false, undefined]);
    assert.deepEqual(read('#!/usr/bin/php\n<?php ?>\n').signs.strayOutput, []);
    assert.ok(read('<?php if ($a): ?><p><?php endif;').signs.hasMarkup);
  });

  it('look only at the top level for `$this` and `return`', () => {
    const flags = (code) => [readCode(code).signs.usesThis, readCode(code).signs.returnsValue];
    assert.deepEqual(flags('return $this->a;'), [true, true]);
    assert.deepEqual(flags('function f() { return $this; } return;'), [false, false]);
  });

  it('know a plugin by its header', () => {
    assert.ok(readCode('/**\n * Plugin Name: A\n */').signs.pluginHeader);
    assert.ok(!readCode('/** File. */ /**\n * Plugin Name: what it reads\n */ function f() {}').signs.pluginHeader);
  });
});

describe('suppressions', () => {
  it('come in every form of comment', () => {
    const { suppressions } = read(`<?php // @loadstone-ignore-file a
      # @loadstone-ignore b-c, d -- a reason
      f(); /* @loadstone-ignore e because */
      /* @loadstone-ignore g */ f();
      f('// @loadstone-ignore h'); // not @loadstone-ignore i`);
    assert.deepEqual(suppressions.map(({ codes, reach }) => `${reach} ${codes}`), ['file a', 'next-line b-c,d', 'line e', 'line g']);
  });
});
