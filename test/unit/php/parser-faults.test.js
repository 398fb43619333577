import assert from 'node:assert/strict';
import Engine from 'php-parser';
import { namesOf, read, readCode } from './helpers.js';

const stockParse = (code) => new Engine({ parser: { version: 805 }, lexer: { short_tags: true }, ast: { withPositions: true } })
  .parseCode(`<?php ${code}`, 'a.php');
const GONE = 'php-parser no longer has this fault, so its workaround can go.';

describe('the faults of php-parser', () => {
  for (const [where, code] of [
    ['the tokenizer', 'f(include "$dir/a.php"); new X;'],
    ['the tokenizer', '(void) f(); new X;'],
    ['the tokenizer', '?><?xml version="1.0"?><?php new X;'],
    ['standsAsName', 'function readonly() {} new X;'],
    ['standsAsName', 'class Match {} function fn() {} new X;'],
    ['OperatorParser', '$a =& new X;'],
    ['OperatorParser', 'clone new X;'],
    ['OperatorParser', '(new X)->a = 1;'],
    ['OperatorParser', `new X${' . 1'.repeat(20_000)};`],
    ['read_inner_statement', 'if (1) { readonly class A extends X {} }'],
    ['read_top_statement', 'static fn () => new X;'],
    ['read_class_body', 'interface A { public ?X $a { get; } }'],
    ['read_class_body', 'class A { public (B&C)|X $a; }'],
    ['read_promoted', 'class A { function __construct(final public X $a) {} }'],
    ['read_parameter', 'class A { function __CONSTRUCT(readonly X $a) {} }'],
    ['read_what', 'X::a()::B->c;'],
    ['recursive_variable_chain_scan', 'class A { public $a = X { get => 1; } }'],
  ]) {
    it(`${where} mends ${code.slice(0, 70)}`, () => {
      assert.ok(namesOf(readCode(code).references).includes('X'));
      assert.throws(() => stockParse(code), Error, GONE);
    });
  }

  for (const code of ['#[X] const A = 1;', 'if (1) { #[X] class A {} }']) {
    it(`read_top_statement keeps the attribute of ${code}`, () => {
      assert.deepEqual(namesOf(readCode(code).references), ['X']);
      assert.doesNotMatch(JSON.stringify(stockParse(code)), /"X"/, GONE);
    });
  }

  for (const [where, code] of [['read_function_declaration', 'class A { function () {} }'], ['read_match_arms', 'match (1) { , 1 => 1 };']]) {
    it(`${where} refuses ${code}`, () => {
      assert.ok(read(`<?php ${code}`).hasSyntaxError);
      assert.doesNotThrow(() => stockParse(code), GONE);
    });
  }

  it('read_new_expr keeps the parentheses of `new (X)`', () => {
    assert.equal(readCode('new (X);').references[0].kind, 'constant');
    assert.equal(stockParse('new (X);').children[0].expression.what.parenthesizedExpression, undefined, GONE);
  });

  it('has no positions for the names of namespaces and imports', () => {
    const [namespace] = stockParse('namespace A; use B;').children;
    assert.deepEqual([namespace.name, namespace.children[0].items[0].name], ['A', 'B'], GONE);
  });

  it('loses the declarations after a half-typed line', () => {
    const tree = new Engine({ parser: { suppressErrors: true } }).parseCode('<?php function a() { $this-> } function b() {}', 'a.php');
    assert.equal(tree.children.length, 1, GONE);
  });
});
