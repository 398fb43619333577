import assert from 'node:assert/strict';
import { wordAt } from '../../../server/src/php/grammar/words.ts';
import { programOf } from '../../../server/src/php/packing.ts';
import { codeUnitsOf } from '../../../server/src/php/tokens/characters.ts';
import { INVALID, VALID } from '../../support/syntax-samples.js';
import { namesOf, read, readCode } from './helpers.js';

describe('the grammar', () => {
  for (const [code] of VALID) {
    it(`takes ${JSON.stringify(code.slice(0, 70))}`, () => assert.ok(namesOf(readCode(code).references).includes('X')));
  }

  for (const code of INVALID) {
    it(`refuses ${code}`, () => assert.ok(read(`<?php ${code}`).hasSyntaxError));
  }

  it('takes the name in `new (X)` for a constant', () => assert.equal(readCode('new (X);').references[0].kind, 'constant'));

  it('keeps the program of a closure in a default or an attribute, and leaves it out of the code around it', () => {
    const facts = readCode('#[A(static function () { return 1; })] function f($a = static function () { return 2; }) { return 3; }');
    assert.deepEqual([1, 2, 3].map((index) => programOf(facts, index).map(({ value }) => value.value)), [[3], [1], [2]]);
    assert.deepEqual(facts.functions[1].parameters[0].value, { op: 'closure', function: 3 });
  });

  it('leaves nothing of a statement that turns out to be broken', () => {
    const facts = read(`<?php
      class A {
        const B = Gone::B, C = ;
        function f() {
          g($gone, new Gone, include 'gone.php', fn () => $gone, yield, 1 2);
          return $kept;
        }
      }`);
    assert.deepEqual([facts.references, facts.includes, facts.classes[0].constants], [[], [], []]);
    assert.deepEqual(facts.functions.slice(1).map(({ name, loads, isGenerator, firstRead }) => [name, loads, isGenerator, firstRead]), [['f', false, false, ['kept']]]);
    assert.deepEqual(programOf(facts, 1).map(({ op }) => op), ['lost', 'return']);
  });

  it('keeps nothing of a broken file’s variables', () => {
    read('<?php function f($leftOver) { $a = ; }');
    assert.equal(wordAt('leftOver', codeUnitsOf('leftOver'), 0, 'leftOver'.length).firstUse, undefined);
  });

  it('reads a file alike, whatever was read before it', () => {
    const code = 'function f() { return new A($a, B, c()); }';
    const alone = readCode(code);
    for (const other of [`namespace N; ${code}`, `use N\\A; use function N\\c; use const N\\B; ${code}`, 'function f() { $a = 1; f(']) {
      read(`<?php ${other}`);
      assert.deepEqual({ ...readCode(code), at: undefined }, { ...alone, at: undefined });
    }
  });

  it('tells apart more names than its table keeps', () => {
    const names = Array.from({ length: 40_000 }, (_, index) => `v${index}`);
    const code = `function f() { ${names.map((name) => `g($${name});`).join('')} }`;
    for (const facts of [readCode(code), readCode(code)]) assert.deepEqual(facts.functions[1].firstRead, names);
  });
});
