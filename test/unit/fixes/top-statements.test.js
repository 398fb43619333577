import assert from 'node:assert/strict';
import { readCodeTokens } from '../../../server/src/php/code-tokens.ts';
import { readTopStatements } from '../../../server/src/php/top-statements.ts';

const tokensOf = (text) => readCodeTokens(text, { shortOpenTag: true });
const statementsOf = (text) => readTopStatements(tokensOf(text)).map(({ start, end }) => text.slice(start, end));

describe('the top-level statements of a file', () => {
  const statements = [
    'use A\\{B, C};', '#[A(1)] final class B { function f() {} }', '$f = function () { a(); };', 'if (1) a(); elseif (2) { b(); } else c();',
    'do { a(); } while (1);', 'try { a(); } catch (E $e) {} finally {}', 'foreach ($a as $b): if (1): ?>}<?php else: endif; endforeach;',
    'echo $a ? f(1) : "{$b[\';\']}";', 'switch ($a) { case f(1): break; }',
  ];

  it('end where PHP ends them', () => {
    assert.deepEqual(statementsOf(`<?php ${statements.join(' /* ; */ ')}`), statements);
  });

  it('include the members of a braced namespace, and what closing tags end', () => {
    assert.deepEqual(statementsOf('<?php namespace A { a() ?>b<?= c() ?><?php }'), ['namespace A {', 'a()', '<?= c()']);
  });
});

describe('an interpolated string', () => {
  it('is one token that knows its holes', () => {
    const text = '<?php "$a->b/{$c["k"]}/$d[0].php";';
    const [token] = tokensOf(text);
    assert.deepEqual(token.holes.map(({ start, end }) => text.slice(start, end)), ['$a->b', '{$c["k"]}', '$d[0]']);
  });
});
