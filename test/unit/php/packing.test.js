import assert from 'node:assert/strict';
import fc from 'fast-check';
import { programOf, ProgramPacker } from '../../../server/src/php/packing.ts';
import { EXPRESSION_OPS, STATEMENT_OPS } from '../../../server/src/php/packing/codes.ts';
import { visitProgram } from '../../../server/src/php/visit-program.ts';
import { readCode } from './helpers.js';

const repacked = (program) => programOf({ programs: new ProgramPacker().add(0, program).finish(), functions: [{}] }, 0);

describe('packing a load program', () => {
  it('keeps every kind of node', () => {
    const program = programOf(readCode(`echo __FILE__, __DIR__, A, "a$b", -$c, ~$d, $$e, $f[1], $g->h, B::$i, B::C, [1 => &$j, ...$k];
      if ($a && $b || $c ?? $d) { return $a ? $b : $c; } switch ($a + 1) { case 1: break; default: } while ($a) continue 2;
      foreach ($a as $k => &$v) {} try { throw new E(x: 1); } catch (E $e) { exit; } goto a; global $g; static $s = 1; unset($u);
      class D {} $a .= isset($b) ? empty($c) : $d instanceof self; f(...$a); $a->m(); B::m(...); new class {}; fn () => 1;
      match ($a) { 1, 2 => include 'a.php', default => eval($b) };`), 0);
    const seen = new Set([undefined]);
    visitProgram(program, ({ op }) => seen.add(op));
    assert.deepEqual(seen, new Set([...STATEMENT_OPS, ...EXPRESSION_OPS]));
    assert.deepEqual(repacked(program), program);
  });

  it('keeps every scalar', () => {
    const texts = fc.array(fc.integer({ min: 0, max: 0xffff }), { maxLength: 200 }).map((units) => String.fromCharCode(...units));
    const scalars = fc.oneof(fc.string({ maxLength: 40 }), texts, fc.maxSafeInteger(), fc.double({ min: 0.1 }), fc.boolean(), fc.constant(null));
    fc.assert(fc.property(fc.array(scalars), (values) => {
      const program = [{ op: 'output', values: [...values, 'x'.repeat(70_000)].map((value) => ({ op: 'literal', value })) }];
      assert.deepEqual(repacked(program), program);
    }), { seed: 1 });
  });
});
