import assert from 'node:assert/strict';
import fc from 'fast-check';
import { MAX_CHAIN, MAX_DATA_LENGTH, MAX_NESTING } from '../../../server/src/php/limits.ts';
import { readNameSites } from '../../../server/src/php/name-sites.ts';
import { programOf } from '../../../server/src/php/packing.ts';
import { skippedFacts } from '../../../server/src/php/read-facts.ts';
import { namesOf, OPTIONS, read, readCode } from './helpers.js';

const around = (line) => `<?php
namespace N;
class A
{
    public function f()
    {
        new \\Before;
        ${line}
        return new \\After('a');
    }

    function g(\\Next $next) {}
}
function last() { require '/last.php'; }
`;

describe('half-typed code', () => {
  for (const line of ['$this->', 'A::', 'if (', 'if ($a) {', '}', '$a = \'open;', '$a = "open {$b', '$a = [1,', '$a = <<<OPEN', '/* open', '$a = 1', '\0']) {
    it(`keeps what stands around ${JSON.stringify(line)}`, () => {
      const facts = read(around(line));
      assert.ok(facts.hasSyntaxError);
      assert.deepEqual(namesOf(facts.declarations), ['N\\A', 'N\\last']);
      assert.deepEqual(namesOf(facts.references), ['Before', 'After', 'Next']);
      assert.equal(facts.includes.length, 1);
      assert.match(JSON.stringify(programOf(facts, 1)), /"lost"/);
    });
  }

  it('is what a namespace inside a block makes, as for PHP', () => {
    assert.ok(read('<?php f(function () { namespace A { const B = 1; } });').hasSyntaxError);
    assert.ok(!read('<?php namespace A {} namespace B {}').hasSyntaxError);
    assert.ok(!read('<?php namespace A; f(); namespace B; f();').hasSyntaxError);
  });

  it('keeps the declarations and the bodies behind broken headers', () => {
    const facts = read('<?php\nclass A extends {\n  function m() { new B; }\n}\nfunction f( {\n  return new C;\n}\n');
    assert.deepEqual(facts.declarations.map(({ name, hoisted, definition }) => [name, hoisted, definition]),
      [['A', 'always', undefined], ['f', 'always', undefined]]);
    assert.deepEqual(namesOf(facts.references), ['B', 'C']);
    assert.equal(facts.signs.returnsValue, false);
  });

  it('keeps the namespace and the imports that lack their semicolon', () => {
    assert.deepEqual(namesOf(read('<?php\nnamespace N\nuse A\\B\nuse C\\D;\nnew B; new D; new E;').references).slice(2), ['A\\B', 'C\\D', 'N\\E']);
  });

  it('takes a broken check for a guard', () => {
    assert.deepEqual(read('<?php\nif (class_exists("A") && ) {\n  new A;\n}').references[0].guards, ['*']);
  });

  it('loses only the broken entry of an array', () => {
    assert.deepEqual(namesOf(read('<?php return [\n  A,\n  "b" => f(1 2\n  C,\n  D =>\n];').references), ['A', 'C']);
  });

  it('is read without a fault, whatever it is', () => {
    const pieces = ('<?php ?> <?= namespace use class enum function fn static const new if else: endif switch case match try catch foreach as '
      + 'list A A\\B \\ $a $ 1 \'a\' " \' ` <<<A\n \nA { } {$ ${ ( ) [ ] #[ ; , : :: -> => = & ? . ... /** */ // @var \n yield public define').split(' ');
    fc.assert(fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 25, size: 'max' }), (words) => {
      const text = `<?php ${words.join(' ')}`;
      assert.equal(read(text).skipped, undefined);
      for (const site of readNameSites(text, OPTIONS).blocks.flatMap((block) => block.names)) assert.ok(site.start < site.end);
    }), { seed: 1, numRuns: 2000 });
  });
});

describe('limits', () => {
  const nested = (depth) => `${'['.repeat(depth)}${']'.repeat(depth)};`;

  it('let through what is just inside them', () => {
    for (const code of [nested(MAX_NESTING), `$a${'->b()'.repeat(MAX_CHAIN - 5)};`, `if ($a);${' else if ($a);'.repeat(MAX_CHAIN - 5)}`]) {
      assert.equal(programOf(readCode(code), 0).length, 1);
    }
    assert.equal(programOf(readCode(`$a${' . $a'.repeat(20_000)};`), 0)[0].value.parts.length, 20_001);
  });

  it('skip a file that is nested deeper, and keep its declarations', () => {
    for (const code of [nested(MAX_NESTING + 1), nested(50_000), `$a${' + 1'.repeat(MAX_CHAIN)};`, `${'if (1) '.repeat(50_000)};`]) {
      const facts = read(`<?php class A {} ${code}`);
      assert.deepEqual([facts.skipped, namesOf(facts.declarations)], ['is nested too deeply', ['A']]);
    }
  });

  it('make a huge array of data unknown, but not a class map', () => {
    const entry = (file) => `'${'A'.repeat(90)}' => '${file}', `;
    const valueOf = (file) => programOf(readCode(`return array(${entry(file).repeat(MAX_DATA_LENGTH / 100)});`), 0)[0].value;
    assert.deepEqual(valueOf('a.txt'), { op: 'unknown', parts: [] });
    assert.equal(valueOf('a.php').items.length, 10_000);
  });

  it('leave a skipped file a top level in which anything may happen', () => {
    assert.deepEqual(programOf(skippedFacts('is unreadable'), 0), [{ op: 'lost' }]);
  });
});
