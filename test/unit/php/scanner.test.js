import assert from 'node:assert/strict';
import fc from 'fast-check';
import { declaredWordsIn } from '../../../server/src/php/declared-words.ts';
import { lowerCase, shortName } from '../../../server/src/php/names.ts';
import { outlineOf, scanOutline } from '../../../server/src/php/scanner.ts';
import { namesOf, OPTIONS, readCode } from './helpers.js';

const scan = (code) => scanOutline(`<?php ${code}`, OPTIONS);

/** Code, and the names that it declares. */
const FIXTURES = [
  ['abstract class A { const B = 1; abstract function c(); function class() { function d() {} } }', 'A d'],
  ['interface A {} trait B {} enum C: int {} function &list_() {} const D = 1, E = [2, 3];', 'A B C list_ D E'],
  ['A::class; $a->class; f(class: 1); new class (function () { class B {} }) extends C { function d() {} };', 'B'],
  ['class Enum extends Base {} enum(); function enum() {} $a = enum;', 'Enum enum'],
  ['// class A {}\n # class B {}\n /* class C {} */ #[D("class E {}")] class F {}', 'F'],
  ['echo \'\\\' class A {}\', "\\" class B {} {$a["}"]} ${b} class C {}", `class D {}`;', ''],
  ['echo <<<A\n  class B {}\n  AB {$a[<<<C\nC]}\n  A . <<<\'D\'\n{$ class E {}\nD; class F {}', 'F'],
  ['// ?> class A {} <?php class B {}', 'B'],
  ['define("A" . \'B\', 1); define("$a", 1); $a->define("C", 1); class_alias(f(1, 2), D::class);', 'AB D'],
  ['define(constant_name: "A", value: 1); define(value: [1, f(2, 3)], constant_name: "B"); define(value: "C", constant_name: $d);', 'A B'],
  ['class_alias(alias: "A", class: "B"); class_alias(class: "C", alias: "D"); class_alias("E", autoload: true, alias: "F");', 'A D F'],
  ['class_alias([1, "A", 2][$b], "C"); class_alias(match ($d) { 1, "E", 2 => "{$f}", default => "G" }, "H");', 'C H'],
  ['function a() { require "a.php"; spl_autoload_register(); }', 'a'],
];

describe('the scanner', () => {
  for (const [code, names] of [
    ...FIXTURES,
    ['namespace A\\List { use function b; use const C; use D\\E; class_alias("F", E::class); class G {} } namespace { class H {} }', 'D\\E A\\List\\G H'],
    ['class A {} __halt_compiler(); class B {}', 'A'],
  ]) {
    it(`finds ${names || 'nothing'} in ${JSON.stringify(code)}`, () => {
      assert.equal(namesOf(scan(code).declarations).join(' '), names);
      assert.deepEqual(scan(code), outlineOf(readCode(code)));
    });
  }

  it('agrees with the parser on any mix of these', () => {
    const wrappers = [['', ''], ['if ($a) {', '}'], ['function w() {', '}'], ['class W { function m() {', '} }'], ['$a = function () use ($b) {', '};']];
    const piece = fc.tuple(fc.constantFrom(...wrappers), fc.constantFrom(...FIXTURES))
      .map(([[open, close], [code]]) => (code.includes('const D') ? code : `${open} ${code} ${close}`));
    fc.assert(fc.property(fc.constantFrom('', 'namespace N;'), fc.array(piece), fc.constantFrom('\n', '\r\n', '\r'), (head, pieces, lineEnd) => {
      const code = [head, ...pieces].join('\n').replaceAll('\n', lineEnd);
      assert.deepEqual(scan(code), outlineOf(readCode(code)));
    }), { seed: 1, numRuns: 200 });
  });

  it('tells where a file loads others', () => {
    const flags = (code) => Object.values(scan(code)).slice(1);
    assert.deepEqual(flags('class A { function include() { $this->chdir(); } }'), [false, false, false]);
    assert.deepEqual(flags('function a() { \\spl_autoload_register(); }'), [true, false, true]);
    assert.deepEqual(flags('if ($a) { eval($b); }'), [true, true, false]);
  });

  it('reads half-typed files', () => {
    assert.deepEqual(namesOf(scan('function first() { $x-> }\nfunction second() {}').declarations), ['first', 'second']);
    assert.deepEqual(namesOf(scan('class A { function f() { if ( } function g() { return "open; } }\nclass B {}').declarations), ['A', 'B']);
  });
});

describe('the search for declared words', () => {
  it('misses nothing that the scanner finds', () => {
    const odd = [
      '// the class\nclass A {}', '/* a */ CLASS /* b */ A {} function # c\n& b() {}', '// public\nfunction a() {}', 'if ($a):function b() {} endif;',
      'class Größe {} function\t&\r\nä() {}', '$republic ;function a() {}', '\\define ("A", 1); \\CLASS_ALIAS("B", "C");', 'namespace A; const B = 1, C = 2;',
    ];
    for (const code of [...FIXTURES.map(([one]) => one), ...odd]) {
      const { words, unclear } = declaredWordsIn(`<?php ${code}`);
      assert.deepEqual(scan(code).declarations.filter(({ kind, name }) => !unclear.has(kind) && !words.includes(lowerCase(shortName(name)))), [], code);
    }
  });

  it('leaves nothing of a plain class to the scanner', () => {
    const code = '<?php final class Cart { public const A = B::class; private function add($class) { return function () { $this->class /* */; }; } }';
    assert.deepEqual(declaredWordsIn(code), { words: ['cart'], unclear: new Set() });
  });
});
