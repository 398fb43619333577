import assert from 'node:assert/strict';
import { checkBeforeInclude, convertMagicAutoload, convertSeparators } from '../../../server/src/fixes/autoloaders.ts';
import { workspaceOf } from './workspace.js';

describe('converting __autoload', () => {
  function converted(text) {
    const { program, declaredIn, applied } = workspaceOf({ 'a.php': text });
    return applied(convertMagicAutoload(program, declaredIn('a.php'))[0])['a.php'];
  }

  it('registers it below the function', () => {
    assert.equal(converted('<?php\nfunction __autoload($c) {}\nnew A;\n'),
      '<?php\nfunction autoload_class($c) {}\nspl_autoload_register(\'autoload_class\');\nnew A;\n');
  });

  it('registers it above code that relied on hoisting, and renames calls', () => {
    assert.equal(converted('<?php\nnew A;\n__autoload(\'B\');\nfunction __autoload($c) {}\n'),
      '<?php\nspl_autoload_register(\'autoload_class\');\nnew A;\nautoload_class(\'B\');\nfunction autoload_class($c) {}\n');
  });

  it('does not register it twice', () => {
    assert.equal(converted('<?php\nfunction __autoload($c) {}\nspl_autoload_register(\'__autoload\');\n'),
      '<?php\nfunction autoload_class($c) {}\nspl_autoload_register(\'autoload_class\');\n');
  });
});

describe('fixes of a loader\'s include', () => {
  const loader = (body) => `<?php\nspl_autoload_register(function ($c) {\n    ${body.replaceAll('\n', '\n    ')}\n});\n`;
  const table = [
    [checkBeforeInclude, 'require __DIR__ . "/$c.php";', '$file = __DIR__ . "/$c.php";\nif (is_file($file)) {\n    require $file;\n}'],
    [checkBeforeInclude, '$file = $c . ".php";\nrequire $file;', '$file = $c . ".php";\nif (stream_resolve_include_path($file)) {\n    require $file;\n}'],
    [checkBeforeInclude, 'return include "/a/$c.php";', 'return (is_file("/a/$c.php") ? include "/a/$c.php" : false);'],
    [convertSeparators, 'include DIR . $c . ".php";', String.raw`include DIR . str_replace('\\', '/', $c) . ".php";`],
    [convertSeparators, '$f = "a/$c.php";\nif (is_file($f)) include $f;', String.raw`$f = str_replace('\\', '/', "a/$c.php");` + '\nif (is_file($f)) include $f;'],
  ];
  for (const [fix, before, after] of table) {
    it(`${fix.name} mends ${before.replace('\n', ' ')}`, () => {
      const { program, path, applied } = workspaceOf({ 'a.php': loader(before) });
      assert.deepEqual(fix(program, path('a.php'), 0).map(applied), [{ 'a.php': loader(after) }]);
    });
  }
});
