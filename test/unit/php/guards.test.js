import assert from 'node:assert/strict';
import { readCode } from './helpers.js';

const guardsOf = (code) => readCode(code).references.findLast(({ name }) => name === 'X').guards?.join() ?? '';

describe('guards', () => {
  for (const [code, expected] of [
    ['if (class_exists(\'\\A\\B\')) new X;', 'a\\b'],
    ['if (class_exists("A")) {} else new X;', ''],
    ['if (class_exists("A")) {} new X;', ''],
    ['if (!function_exists("a")) {} elseif ($b) new X;', 'a'],
    ['if (false === defined("A::B")) {} else new X;', 'a'],
    ['if ($a && interface_exists("A") and enum_exists("B")) new X;', 'a,b'],
    ['trait_exists("A") && new X;', 'a'],
    ['trait_exists("A") || new X;', ''],
    ['is_callable(["A", "b"]) ? new X : 1;', 'a'],
    ['if (method_exists($a, "b")) new X;', ''],
    ['if (class_exists($a)) new X;', '*'],
    ['if (extension_loaded("a")) new X;', '*'],
    ['if (PHP_VERSION_ID < 80000) {} else new X;', 'php>=80000'],
    ['if (80000 >= PHP_VERSION_ID) new X;', 'php<80001'],
    ['if (PHP_MAJOR_VERSION > 7) new X;', 'php<>'],
    ["if ($registry->isLoaded('Maps')) new X;", 'an add-on'],
    ['if (version_compare(PHP_VERSION, "8") < 0) new X;', 'php<>,php<80000'],
    ['match (true) { class_exists("A") => 1, class_exists("B") => new X };', 'b'],
    ['match (true) { !class_exists("A") => 1, default => new X };', 'a'],
    ['switch (true) { case class_exists("A"): break; case class_exists("B"): case $c: new X; }', 'b'],
    ['if (!class_exists("A")) return; class B extends X {}', 'a'],
    ['if (!class_exists("A")) { log(); } new X;', ''],
    ['if (class_exists("A")) {} else { throw $e; } new X;', 'a'],
    ['if (!class_exists("A")) exit; elseif (!class_exists("B")) exit; new X;', 'a,b'],
    ['foreach ($a as $b) { if (!class_exists("A")) continue; new X; }', 'a'],
    ['foreach ($a as $b) { if (!class_exists("A")) continue; } new X;', ''],
    ['function f() { if (!class_exists("A")) return; } new X;', ''],
    ['defined("A") or die; function f() { new X; }', 'a'],
    ['if (!class_exists("A")) $this->markTestSkipped(); new X;', 'a'],
    ['try { new X; } catch (\\Throwable) {}', '*'],
    ['try { new X; } catch (Exception) {}', ''],
    ['try {} catch (Error) { new X; }', ''],
    ['class_exists(X::class);', 'x'],
  ]) {
    it(`${code} is guarded by ${expected || 'nothing'}`, () => assert.equal(guardsOf(code), expected));
  }

  it('takes a check that ends a constructor, is kept or is returned for the whole file', () => {
    const facts = readCode(`class A {
      function __construct() { if (!class_exists('B')) throw $e; $this->c = function_exists('c'); }
      function d() { return !defined('D'); }
      function e() { if (!class_exists('E')) return; return PHP_VERSION_ID > 1; }
    }`);
    assert.deepEqual(facts.checkedNames.toSorted(), ['b', 'c', 'd']);
  });
});
