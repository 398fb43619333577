import assert from 'node:assert/strict';
import { namesOf, read, readCode } from './helpers.js';
import { readFacts } from '../../../server/src/php/read-facts.ts';

const uses = (code) => readCode(code).references.map(({ name, use }) => `${use} ${name}`);

describe('references', () => {
  it('finds every kind, each with the span of its name', () => {
    const facts = readCode(`#[A(B::X)] class All extends C implements D {
      use E, F { E::m insteadof F; list as protected include; }
      #[G] const H X = I::A, Y = J::class;
      private ?K $p = L;
      public function f(#[M] int|N $a, (O&P)|null $b = new Q()): R {
        S::call(); T::$x = 1; $a instanceof U; v(W);
        try { echo "{$a->m(X::X)}"; } catch (Y | Z) {}
        return fn () => new class extends AA {};
      }
    }`);
    assert.deepEqual(facts.references.map(({ name, use }) => `${use} ${name}`), [
      'attribute A', 'default B', 'extends C', 'implements D', 'trait E', 'trait F', 'trait E', 'trait F', 'attribute G', 'type H',
      'default I', 'class-name J', 'type K', 'default L', 'attribute M', 'type N', 'type O', 'type P', 'default Q', 'type R', 'static S',
      'static T', 'instanceof U', 'call v', 'read W', 'static X', 'catch Y', 'catch Z', 'extends AA',
    ]);
    assert.deepEqual(facts.references.map(facts.at), namesOf(facts.references));
  });

  it('resolves names as PHP does', () => {
    const { references } = readCode(`namespace N; use A\\List as L; use \\A\\{B, function f as g, const C};
      new l\\X; new b; new namespace\\Y; new \\Z; new Q\\R; G(); C; c; h(); L\\i();`);
    assert.deepEqual(references.slice(4).map(({ name, fallback }) => [name, fallback].join(' ').trim()), [
      'A\\List\\X', 'A\\B', 'N\\Y', 'Z', 'N\\Q\\R', 'A\\f', 'A\\C', 'N\\c c', 'N\\h h', 'A\\List\\i',
    ]);
  });

  it('gives an item of a group the span of its own name', () => {
    const facts = readCode('use A\\{B\\C as D, function e,};');
    assert.deepEqual(facts.references.map((item) => [item.kind, item.name, facts.at(item)]), [['class', 'A\\B\\C', 'B\\C'], ['function', 'A\\e', 'e']]);
  });

  it('applies an import from its line to the end of its namespace', () => {
    assert.deepEqual(uses('namespace A { new X; use B\\X; new X; } namespace { new X; }'), ['new A\\X', 'import B\\X', 'new B\\X', 'new X']);
  });

  it('takes no keyword, label or key for a name', () => {
    assert.deepEqual(uses(`class A { function f(self $a, iterable|false $b): static { new static; new self; parent::f(); \\TRUE; null; } }
      enum E: string { case Default = 'a'; case Function; } a: goto a; echo "$a[key] $a->b"; $a->f(class: 1, name: 2); declare(ticks=1);`), []);
  });

  it('loads what a top-level constant or a static variable names', () => {
    assert.deepEqual(uses('const A = B::C; static $a = D;'), ['static B', 'read D']);
  });

  it('reads the syntax of PHP 5.3 to 8.5', () => {
    assert.deepEqual(uses('class Match { var $a; } function fn() {} $m =& new Match(); echo $s{0}; fn(); match(1); Enum::a();'),
      ['new Match', 'call fn', 'call match', 'static Enum']);
    assert.deepEqual(uses(`class A { public private(set) B $a { get => C::c(); set(D $v) { e(); } } }
      (void) f(); new G()->h(); 'a' |> i(...); clone($a, [J]); exit(status: K); new (L); $a instanceof (M); N::{O};`),
    ['type B', 'static C', 'type D', 'call e', 'call f', 'new G', 'call i', 'read J', 'read K', 'read L', 'read M', 'static N', 'read O']);
  });

  it('reads files as people save them', () => {
    assert.deepEqual(namesOf(read('#!/usr/bin/php\r<?PHP // a\rNEW Größe; # b ?><? NEW B ?><?= C ?><?xml D ?>').references), ['Größe', 'B', 'C']);
    assert.deepEqual(readFacts('<? new A;', { shortOpenTag: false }).references, []);
    assert.deepEqual(uses('new constructor; __proto__(); __halt_compiler(); new B; "'), ['new constructor', 'call __proto__']);
  });
});
