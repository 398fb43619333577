import assert from 'node:assert/strict';
import { readNameSites } from '../../../server/src/php/name-sites.ts';
import { OPTIONS } from './helpers.js';

const sitesOf = (code) => readNameSites(`<?php ${code}`, OPTIONS).blocks.flatMap((block) => block.names);

describe('name sites', () => {
  it('describe each block and its imports', () => {
    const text = '<?php namespace A\\B { use C\\{D as E, function f}; class G { use H; } use I; } namespace { }';
    const at = (span) => span && text.slice(span.start, span.end);
    const [first, second] = readNameSites(text, OPTIONS).blocks;
    assert.deepEqual([first.braced, at(first.nameSpan), at(first.statement), at(second.body)], [true, 'A\\B', 'namespace A\\B {', ' ']);
    assert.deepEqual(first.imports.map(at), ['use C\\{D as E, function f};', 'use I;']);
    const [group] = first.imports;
    assert.deepEqual([at(group.prefix), first.importOffset, second.importOffset], ['C', group.end, second.statement.end]);
    assert.deepEqual(group.items.map((item) => [at(item), at(item.nameSpan), item.kind, item.name, item.alias]),
      [['D as E', 'D', 'class', 'C\\D', 'E'], ['function f', 'f', 'function', 'C\\f', 'f']]);
  });

  it('come from code, declarations, docblocks and strings', () => {
    const sites = sitesOf(String.raw`namespace N; use A\B; /** @var B */ class C extends B\D {} ['E\\F::g', "\H", "I\name", 'j k'];`);
    assert.deepEqual(sites.map(({ origin, text, name, quote }) => [origin, text, name, quote].join(' ').trim()), [
      'docblock B A\\B', 'declaration C N\\C', 'code B\\D A\\B\\D', 'string E\\\\F E\\F \'', 'string \\H H "',
    ]);
  });

  for (const [docblock, names] of [
    ['@param A|null | B[] $a The C', 'A B'],
    ['@param A &$a', 'A'],
    ['@var $a A', 'A'],
    ['@return array<int, A<B>>|array{key: C, Other?: \'D\'} E', 'A B C'],
    ['@return array{\n *   a: A,\n *   b: B::C_*,\n * }', 'A B'],
    ['@psalm-return class-string<A>|int<0, max>|list<\\B\\C>', 'A \\B\\C'],
    ['@phpstan-param callable(A, B): C $a D', 'A B C'],
    ['@param array<A $a Never closed', 'A'],
    ['@template T of A\n * @extends B<T>\n * @mixin C', 'A B C'],
    ['@psalm-import-type T from A\n * @psalm-type U = B|T\n * @throws C', 'A B C'],
    ['@method static A|B make(C $c, int $d = MAX) Makes E', 'A B C'],
    ['@method make(A $a): B', 'A B'],
    ['@property-read ?A $a', 'A'],
    ['See {@link A::b()}.\n * @see https://a.example\n * @see c()\n * @covers \\D::e', 'A \\D'],
    ['@ORM\\Table(indexes={@Index(name="a")})\n * @TODO\n * @author a@B.example', 'ORM\\Table Index'],
  ]) {
    it(`are ${names} in ${JSON.stringify(docblock)}`, () => {
      assert.equal(sitesOf(`/** ${docblock} */`).map(({ text }) => text).join(' '), names);
    });
  }

  for (const marked of [
    '<?php|\nclass A {}',
    '<?php|\n/** The class. */\nclass A {}',
    '<?php|\n/** The class. */\n\nfinal class A {}',
    '<?php\n/** The file. */|\n/** The class. */\nclass A {}',
    '<?php\n/* A licence. */|\n\nclass A {}',
    '<?php\n/** The file. */\ndeclare(strict_types=1);|\nuse B;',
    '<p><?php class A {}',
  ]) {
    it(`put a namespace at the bar, if any, in ${JSON.stringify(marked)}`, () => {
      assert.equal(readNameSites(marked.replace('|', ''), OPTIONS).namespaceOffset ?? -1, marked.indexOf('|'));
    });
  }
});
