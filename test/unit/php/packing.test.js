import assert from 'node:assert/strict';
import fc from 'fast-check';
import { programOf } from '../../../server/src/php/packing.ts';
import { Code } from '../../../server/src/php/packing/codes.ts';
import { ProgramWriter } from '../../../server/src/php/packing/writer.ts';
import { visitProgram } from '../../../server/src/php/visit-program.ts';
import { readCode } from './helpers.js';

const STATEMENT_OPS = 'expression output if switch loop foreach try return break continue lost global static unset declare'.split(' ');
const EXPRESSION_OPS = ('variable literal call methodCall assign property index binary concat array constant staticCall unary new classConstant and or '
  + 'coalesce ternary isset empty file dir dynamicVariable staticProperty match instanceof newAnonymous closure include eval exit throw unknown').split(' ');

function repacked(scalars) {
  const out = new ProgramWriter();
  const start = out.beginProgram(0);
  for (const value of scalars) {
    if (typeof value === 'string') out.string(value);
    else if (typeof value === 'number') out.number(value);
    else out.code(Code[String(value)]);
  }
  out.codeOfList(Code.output, scalars.length);
  out.endAside(start);
  return programOf({ programs: out.finish(), functions: [{}] }, 0);
}

describe('packing a load program', () => {
  it('keeps every kind of node', () => {
    const program = programOf(readCode(`echo __FILE__, __DIR__, A, "a$b", -$c, ~$d, $$e, $f[1], $g->h, B::$i, B::C, [1 => &$j, ...$k];
      if ($a && $b || $c ?? $d) { return $a ? $b : $c; } switch ($a + 1) { case 1: break; default: } while ($a) continue 2;
      foreach ($a as $k => &$v) {} try { throw new E(x: 1); } catch (E $e) { exit; } goto a; global $g; static $s = 1; unset($u);
      class D {} $a .= isset($b) ? empty($c) : $d instanceof self; f(...$a); $a->m(); B::m(...); new class {}; fn () => 1;
      match ($a) { 1, 2 => include 'a.php', default => eval($b) };`), 0);
    const seen = new Set();
    visitProgram(program, ({ op }) => seen.add(op));
    assert.deepEqual(seen, new Set([...STATEMENT_OPS, ...EXPRESSION_OPS]));
  });

  it('keeps every scalar', () => {
    const texts = fc.array(fc.integer({ min: 0, max: 0xffff }), { maxLength: 200 }).map((units) => String.fromCharCode(...units));
    const scalars = fc.oneof(fc.string({ maxLength: 40 }), texts, fc.maxSafeInteger(), fc.double({ min: 0.1 }), fc.boolean(), fc.constant(null));
    fc.assert(fc.property(fc.array(scalars), (values) => {
      const all = [...values, 'x'.repeat(300_000)];
      assert.deepEqual(repacked(all), [{ op: 'output', values: all.map((value) => ({ op: 'literal', value })) }]);
    }), { seed: 1 });
  });
});
