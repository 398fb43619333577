import assert from 'node:assert/strict';
import { tokenize } from './tokenize.js';

/** What the injections must do on top of `grammars()`, which gives the `json` and `php` grammars. */
export function describeInjections(grammars) {
  describe('autoload prefixes', () => {
    const json = (text) => tokenize(grammars().json, text);

    it('marks the names and separators of PSR-4 and PSR-0 prefixes', async () => {
      const scoped = await json(String.raw`{"autoload": {
        "psr-4": {"Shop\\Admin\\": "src/", "": ["lib/", "old/"]},
        "psr-0": {"Twig_": "twig/"}
      }}`);
      assert.deepEqual(scoped('entity.name.namespace.composer'), ['Shop', 'Admin', 'Twig_']);
      assert.deepEqual(scoped('punctuation.separator.namespace.composer'), ['\\\\', '\\\\']);
      assert.deepEqual(scoped('invalid'), []);
    });

    it('marks a PSR-4 prefix without its last separator, and a single backslash', async () => {
      const scoped = await json(String.raw`{"psr-4": {"Shop\\Admin": "src/", "Shop\tools\\": "tools/"}}`);
      assert.deepEqual(scoped('invalid'), ['Shop\\\\Admin', '\\t']);
    });

    it('leaves the keys after the rule, and other uses of the word, alone', async () => {
      const scoped = await json('{"psr-4": {}\n, "keywords": ["psr-4"], "require": {"psr/log": "^3"}}');
      assert.deepEqual(scoped('entity.name.namespace.composer'), []);
      assert.deepEqual(scoped('invalid'), []);
    });
  });

  describe('ignore comments', () => {
    const php = (text) => tokenize(grammars().php, `<?php\n${text}`);

    it('marks the directive and each code, in every kind of comment', async () => {
      const scoped = await php([
        'f(); // @loadstone-ignore never-loaded, scope-leak because of the host',
        '# @loadstone-ignore-file case-mismatch',
        '/* @loadstone-ignore include-cycle */ g();',
        '/** @loadstone-ignore unsafe-include */',
      ].join('\n'));
      assert.deepEqual(scoped('keyword.other.directive.loadstone'),
        ['@loadstone-ignore', '@loadstone-ignore-file', '@loadstone-ignore', '@loadstone-ignore']);
      assert.deepEqual(scoped('entity.name.type.rule.loadstone'),
        ['never-loaded', 'scope-leak', 'case-mismatch', 'include-cycle', 'unsafe-include']);
      assert.ok(!scoped('comment').join('').includes('g()'));
    });

    it('leaves strings and longer words alone', async () => {
      const scoped = await php('echo \'@loadstone-ignore never-loaded\'; // @loadstone-ignored never-loaded');
      assert.deepEqual(scoped('meta.suppression'), []);
    });
  });
}
