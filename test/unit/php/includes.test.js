import assert from 'node:assert/strict';
import { readCode } from './helpers.js';

describe('include sites', () => {
  it('have their spans and their literal tail', () => {
    const facts = readCode('@REQUIRE_ONCE (ROOT . "/lib/" . \'a.php\'); include "$a/b.php" . $c;');
    assert.deepEqual(facts.includes.map((site) => [site.keyword, facts.at(site), facts.at(site.path), site.tail, site.silenced]), [
      ['require_once', 'REQUIRE_ONCE (ROOT . "/lib/" . \'a.php\')', 'ROOT . "/lib/" . \'a.php\'', '/lib/a.php', true],
      ['include', 'include "$a/b.php" . $c', '"$a/b.php" . $c', '', false],
    ]);
  });

  it('tell a use of the value from a test of it', () => {
    const used = (code) => readCode(code).includes[0].valueUsed;
    for (const code of ['$a = include "a";', 'f(@include "a");', 'return include "a";', '(include "a")->b();']) assert.ok(used(code), code);
    for (const code of ['@include "a";', 'if (!include "a") {}', '$a = (include "a") === false;', '(include "a") or die;', '$a ? include "a" : 1;']) {
      assert.ok(!used(code), code);
    }
  });

  it('tell what was meant as the path', () => {
    const facts = readCode('require "a" . $b or die(); include("c") == true; include ($d or $e); include $f ?? "g";');
    assert.deepEqual(facts.includes.map((site) => facts.at(site.intendedPath)), ['"a" . $b', '("c")', undefined, undefined]);
  });
});
