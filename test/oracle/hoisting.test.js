import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFacts } from '../../server/src/php/read-facts.ts';

const EXISTS = 'class_exists("X", false) || interface_exists("X", false) || trait_exists("X", false) || function_exists("X")';

describe('hoisting, in real PHP', () => {
  for (const code of [
    'class X {}',
    'abstract class X {}',
    'class X extends Exception {}',
    'class X implements JsonSerializable { function jsonSerialize(): int { return 1; } }',
    'trait T {} class X { use T; }',
    'class X { function __toString() { return ""; } }',
    'class X extends Exception { function __toString() { return ""; } }',
    'enum X {}',
    'interface X {}',
    'interface X extends Countable {}',
    'interface X { function __toString(); }',
    'trait X { function __toString() { return ""; } }',
    'trait T {} trait X { use T; }',
    'function X() {}',
    ...['class X {}', 'function X() {}'].flatMap((declaration) => [
      `{ { ${declaration} } }`,
      `} namespace { ${declaration}`,
      `declare(ticks=1) { ${declaration} }`,
      `if (true) { ${declaration} }`,
      `try { ${declaration} } finally {}`,
      `function f() { ${declaration} }`,
    ]),
  ]) {
    it(code, () => {
      const text = `<?php namespace { echo (int) (${EXISTS}); return; ${code} }`;
      const { hoisted } = readFacts(text, { shortOpenTag: false }).declarations.find(({ name }) => name === 'X');
      assert.equal(execFileSync('php', { input: text, encoding: 'utf8' }), hoisted === 'never' ? '0' : '1');
    });
  }
});
