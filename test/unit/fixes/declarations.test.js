import assert from 'node:assert/strict';
import { guardDeclaration, removeStrayOutput } from '../../../server/src/fixes/declarations.ts';
import { workspaceOf } from './workspace.js';

describe('guarding a declaration', () => {
  function guarded(code) {
    const { program, declaredIn, applied } = workspaceOf({ 'a.php': `<?php\n${code}\n` });
    return guardDeclaration(program, declaredIn('a.php')).map((fix) => [applied(fix)['a.php'].slice('<?php\n'.length, -1), fix.safe]);
  }

  it('indents a function with its docblock, but not the inside of its strings', () => {
    assert.deepEqual(guarded('/**\n * F.\n */\nfunction f() {\n\treturn \'a\nb\';\n}'),
      [['if (!function_exists(\'f\')) {\n\t/**\n\t * F.\n\t */\n\tfunction f() {\n\t\treturn \'a\nb\';\n\t}\n}', true]]);
  });

  it('is unsafe where code above may rely on hoisting', () => {
    assert.deepEqual(guarded('namespace N;\nnew I;\ninterface I {}'),
      [['namespace N;\nnew I;\nif (!interface_exists(\'N\\I\', false)) {\n    interface I {}\n}', false]]);
  });

  it('guards constants', () => {
    const expected = [['if (!defined(\'A\')) {\n    define(\'A\', 1 + 2);\n}', true]];
    assert.deepEqual(guarded('define(\'A\', 1 + 2);'), expected);
    assert.deepEqual(guarded('const A = 1 + 2;'), expected);
    assert.deepEqual(guarded('const A = 1, B = 2;'), [['if (!defined(\'A\')) { define(\'A\', 1); } const B = 2;', true]]);
  });
});

describe('removing stray output', () => {
  const table = {
    'before the opening tag': ['\n <?php\nclass A {}\n', '<?php\nclass A {}\n'],
    'after the last closing tag': ['<?php\r\nclass A {}\r\n?>\r\n\r\n', '<?php\r\nclass A {}\r\n'],
    'after a closing tag that ends a statement': ['<?php\nconst A = 1 ?>\n\n', '<?php\nconst A = 1;\n'],
    'between two stretches of code': ['<?php\nclass A {} // a ?>\n\n<?php class B {}\n', '<?php\nclass A {} // a\nclass B {}\n'],
  };
  for (const [place, [before, after]] of Object.entries(table)) {
    it(place, () => {
      const { program, path, applied } = workspaceOf({ 'a.php': before });
      assert.deepEqual(removeStrayOutput(program, path('a.php')).map(applied), [{ 'a.php': after }]);
    });
  }

  it('saves a file with a byte order mark as plain UTF-8', () => {
    const { program, path } = workspaceOf({ 'a.php': '\uFEFF<?php class A {}' });
    assert.deepEqual(removeStrayOutput(program, path('a.php'))[0].edit(), { changes: [], saveAsUtf8: [path('a.php')] });
  });
});
