import assert from 'node:assert/strict';
import { pack, unpack } from 'msgpackr/pack';
import { programOf } from '../../../server/src/php/packing.ts';
import { readFacts } from '../../../server/src/php/read-facts.ts';
import { visitProgram } from '../../../server/src/php/visit-program.ts';
import { OPTIONS, read, readCode } from './helpers.js';

const expressionOf = (code) => programOf(readCode(`${code};`), 0)[0].value;

/** An expression with its grouping made plain. */
function show(node) {
  if (node.op === 'variable') return node.name;
  if (node.op === 'literal') return JSON.stringify(node.value);
  const parts = node.parts ?? [node.test, node.then, node.otherwise, node.target, node.left, node.right, node.value, node.path];
  return `${node.operator ?? node.op}(${parts.filter(Boolean).map(show).join(' ')})`;
}

describe('the load program', () => {
  for (const [code, expected] of [
    ['$a = $b or $c ? $d : $e', 'or(assign(a b) ternary(c d e))'],
    ['!$a = $b && $c', '!(assign(a and(b c)))'],
    ['$a . $b + $c . "d" . 1', 'concat(a +(b c) "d1")'],
    ['$a - $b - $c ** $d ** $e', '-(-(a b) **(c **(d e)))'],
    ['@$a <> (int) $b ?? -1', 'coalesce(!=(@(a) int(b)) -1)'],
    ['$a && include $b or $c', 'and(a include(or(b c)))'],
    ['print $a and $b', 'and(unknown(a) b)'],
    ['$a ??= $b++', '??(a +(b 1))'],
  ]) {
    it(`groups ${code} as PHP does`, () => assert.equal(show(expressionOf(code)), expected));
  }

  for (const [code, value] of [
    [String.raw`'a\\b\'\n'`, 'a\\b\'\\n'],
    [String.raw`b"\x41\101\u{e9}\$\"\q\\n"`, 'AAé$"\\q\\n'],
    ['<<<A\r\n  a\\t\r\n   AB\r\n  A', 'a\t\r\n AB'],
    ['<<<\'A\'\n$a\\n\nA', '$a\\n'],
    ['<<<A\nA', ''],
    ['"a$"', 'a$'],
    ['0x1F . 017 . 0b11 . 1_0', '3115310'],
    ['1.5e1', 15],
    ['\n\n__LINE__', 3],
  ]) {
    it(`knows the value of ${JSON.stringify(code)}`, () => assert.deepEqual(expressionOf(code), { op: 'literal', value }));
  }

  it('knows the magic constants of a method', () => {
    const facts = readCode('namespace N; class A { function f() { return __CLASS__ . " " . __METHOD__ . " " . __FUNCTION__; } }');
    assert.equal(programOf(facts, 1)[0].value.value, 'N\\A N\\A::f f');
  });

  it('keeps every variable, at its place', () => {
    const text = `<?php echo "$a $b[0] $c[$d] $e->f {$g[$h]} $i?->j", \`ls $k\`, <<<A\n$l\nA;
      [$m, [, 'k' => &$n]] = list($o) = $p; static $q = $r; global $s, $$t; unset($u[$v]); print (float) ~$w; yield $x => $y;
      try {} catch (E $z) {} foreach ($aa as $ab => list($ac)) {} for ($ad = 0; $ae, $af; $ag) {} do {} while ($ah);
      $ai?->$aj($ak, ...$al)::{$am}(); new $an['k']($ao); $ap instanceof $aq; isset($ar); empty($as); exit($at); ($au)->b = $av;
      switch ($aw) { case $ax: match ($ay) { $az => $ba }; } A::$$bb; clone $bc; eval($bd); new class($be) {}; ++$bf; throw $bg;`;
    const found = [];
    visitProgram(programOf(read(text), 0), (node) => node.op === 'variable' && found.push([node.start, node.name]));
    assert.deepEqual(found.sort((a, b) => a[0] - b[0]), [...text.matchAll(/\$(\w+)/g)].map((match) => [match.index, match[1]]));
    assert.equal(show(expressionOf('"${a}${$b}"')), 'concat(a dynamicVariable())');
  });

  it('merges neighbouring text, and makes an arrow function one `return`', () => {
    const facts = read('a<?php ?>b<?php fn () => 1;');
    assert.deepEqual(programOf(facts, 0), [{ op: 'output', values: [] }, { op: 'expression', value: { op: 'closure', function: 1 } }]);
    assert.deepEqual(programOf(facts, 1), [{ op: 'return', value: { op: 'literal', value: 1 } }]);
  });

  it('tells a first-class callable from a call', () => {
    assert.equal(expressionOf('f(...)').args, undefined);
    assert.deepEqual(expressionOf('f(a: null)').args, [{ name: 'a', value: { op: 'literal', value: null }, spread: undefined }]);
  });

  it('is unpacked once, and survives a worker and the cache', () => {
    const facts = readFacts('<?php const A = [1]; function f($a = "é") { if ($a) return [1 => "😀", ...$a]; }', OPTIONS);
    assert.equal(programOf(facts, 1), programOf(facts, 1));
    assert.equal(facts.programs[0].buffer.byteLength, facts.programs[0].length);
    for (const copy of [structuredClone(facts), unpack(pack(facts))]) assert.deepEqual(programOf(copy, 1), programOf(facts, 1));
  });
});
