import assert from 'node:assert/strict';
import { namesOf, readCode } from './helpers.js';

describe('declarations', () => {
  it('have the spans of their name and their statement', () => {
    const facts = readCode('namespace N; /** Doc. */ #[A] final class B {} #[C] function &d() {} const E = 1, F = 2; define(\'G\', 3);');
    assert.deepEqual(facts.declarations.map((item) => [item.name, facts.at(item), facts.at(item.statement)]), [
      ['N\\B', 'B', '#[A] final class B {}'], ['N\\d', 'd', '#[C] function &d() {}'], ['N\\E', 'E', 'const E = 1, F = 2;'],
      ['N\\F', 'F', 'const E = 1, F = 2;'], ['G', '\'G\'', 'define(\'G\', 3);'],
    ]);
  });

  it('include `define` and `class_alias` where the name folds to a literal', () => {
    const { declarations } = readCode('namespace N; class_alias(X::class, __NAMESPACE__ . \'\\Y\'); \\define(value: 1, constant_name: "A" . 1); define($a, 1);');
    assert.deepEqual(declarations.map(({ name, value }) => [name, value.value]), [['N\\Y', 'N\\X'], ['A1', 1]]);
  });

  it('tell whether they are hoisted and conditional', () => {
    const { declarations } = readCode(`class A {} class B extends A {} class C implements I {} { function d() { function e() {} } }
      try { class F {} } finally {} if ($a) { class G {} } $a or define('H', 1); if ($a) return; class J {}`);
    assert.deepEqual(declarations.map(({ name, hoisted, conditional }) => `${name} ${hoisted}${conditional ? '?' : ''}`), [
      'A always', 'B if-parent-exists', 'C never', 'd always', 'e never?', 'F never', 'G never?', 'H never?', 'J always?',
    ]);
  });

  it('lead to the facts of a class and its methods', () => {
    const facts = readCode(`class A extends B { const C = 'c'; static $d = 1; public $e;
      static function f(&$g, private $h = 2, ...$i) { yield; return function () use (&$g, $h) { spl_autoload_register(); }; } }`);
    const [a] = facts.classes;
    assert.deepEqual([a.constants, a.staticProperties, a.properties, a.methods].map((list) => list.length), [1, 1, 1, 1]);
    assert.equal(facts.references[a.parent].name, 'B');
    const [, method, closure] = facts.functions;
    assert.deepEqual([method.name, method.owner, method.isStatic, method.isGenerator, method.loads], ['f', 0, true, true, false]);
    const plain = { byReference: undefined, variadic: undefined, promoted: undefined, value: undefined };
    assert.deepEqual(method.parameters, [
      { ...plain, name: 'g', byReference: true }, { ...plain, name: 'h', promoted: true, value: { op: 'literal', value: 2 } }, { ...plain, name: 'i', variadic: true },
    ]);
    assert.match(facts.at({ start: method.bodyStart, end: method.end }), /^ yield;.*; }$/);
    assert.deepEqual(closure.captures, [{ name: 'g', byReference: true }, { name: 'h', byReference: false }]);
    assert.deepEqual([closure.owner, closure.loads, closure.registersLoader], [0, true, true]);
  });

  it('tell which globals a function uses and writes', () => {
    const [, code] = readCode('function f() { global $a, $b, $c; [$a] = $b; unset($c[1]); $GLOBALS["d"][] = $GLOBALS["e"]; $GLOBALS[$k]++; $l = 1; }').functions;
    assert.deepEqual(code.globalsUsed, ['a', 'b', 'c', 'd', 'e']);
    assert.deepEqual(code.globalsWritten.toSorted(), ['*', 'a', 'c', 'd']);
  });

  it('stand in namespaces that end where the next begins', () => {
    const facts = readCode('namespace A; f(); namespace B\\C; g();');
    assert.deepEqual(namesOf(facts.namespaces), ['A', 'B\\C']);
    assert.deepEqual(facts.namespaces.map((item) => [facts.at(item), facts.at(item.body)]), [['namespace A', ' f(); '], ['namespace B\\C', ' g();']]);
  });
});
