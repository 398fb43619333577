import assert from 'node:assert/strict';
import { readSections } from '../../../server/src/workspace/json-sections.ts';

describe('sections of a JSON file', () => {
  const TEXTS = {
    'a plain one': '{ "name": "x", "Classes": { "Foo": "a.php" }, "more": {} }',
    'one with a brace in a string': '{ "Classes": { "@doc": "see {{Extension}}", "Foo": "a.php" } }',
    'the last of two': '{ "Classes": {}, "Classes": { "Foo": "a.php" } }',
    'one after a nested namesake': '{ "attributes": { "Classes": { "Foo": "b.php" } }, "Classes": { "Foo": "a.php" } }',
    'one in a file with a slip': '{ "Classes": { "Foo": "a.php", } }',
  };
  for (const [what, text] of Object.entries(TEXTS)) {
    it(`finds ${what}`, () => {
      const [classes, absent] = readSections(text, ['Classes', 'Absent']);
      const { name, key, value } = classes.at(-1);
      assert.deepEqual([name, key.offset, value.value, value.offset], ['Foo', text.lastIndexOf('"Foo"'), 'a.php', text.indexOf('"a.php"')]);
      assert.deepEqual(absent, []);
    });
  }

  it('passes over a namesake that is only nested', () => {
    assert.deepEqual(readSections('{ "attributes": { "Classes": { "Foo": "b.php" } } }', ['Classes']), [[]]);
  });
});
