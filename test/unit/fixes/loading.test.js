import assert from 'node:assert/strict';
import { addRequire, moveClassToOwnFile, moveIncludeBefore } from '../../../server/src/fixes/loading.ts';
import { php, SHOP, workspaceOf } from './workspace.js';

describe('adding a require_once', () => {
  const LINE = 'require_once __DIR__ . \'/lib/A.php\';';
  function required(text, others = {}) {
    const { program, path, referenceIn, applied } = workspaceOf({ 'lib/A.php': php`class A {}`, ...others, 'index.php': text });
    const [fix] = addRequire(program, path('index.php'), referenceIn('index.php', '\\A'), path('lib/A.php'));
    return { safe: fix.safe, ...applied(fix) };
  }

  const places = {
    'below the head of the file': '<?php\ndeclare(strict_types=1);\nnamespace N;\nuse B\\C;\ndefined(\'X\') or die;\n«LINE\n»f();\nnew \\A;\n',
    'apart from the head, if the code is': '<?php\n\nnamespace N;\n\n«LINE\n\n»/** B. */\nclass B extends \\A {}\n',
    'below a shebang': '#!/usr/bin/env php\n<?php\n«LINE\n»new \\A;\n',
    'in a braced namespace': '<?php\nnamespace N {\n    «LINE\n    »new \\A;\n}\n',
    'below leading includes': '<?php\nrequire \'x.php\';\n«LINE\n»new \\A;\n',
    'in a template': '<?php require \'x.php\'«; LINE» ?>\n<?php if (1): ?><?= \\A::B ?><?php endif ?>\n',
    'before a template that only echoes': '«<?php LINE ?>\n»<p><?= \\A::B ?></p>\n',
  };
  for (const [place, marked] of Object.entries(places)) {
    it(`puts it ${place}`, () => {
      const expected = marked.replace('LINE', LINE).replace(/[«»]/g, '');
      assert.deepEqual(required(marked.replace(/«[^]*»/, '')), { 'safe': true, 'index.php': expected });
    });
  }

  it('puts it below what the target needs', () => {
    const others = { 'lib/A.php': php`class A extends Base {}`, 'Base.php': php`class Base {}` };
    assert.deepEqual(required('<?php\nf();\nrequire \'Base.php\';\ng();\nnew \\A;\n', others),
      { 'safe': false, 'index.php': `<?php\nf();\nrequire 'Base.php';\n${LINE}\ng();\nnew \\A;\n` });
  });

  it('keeps a later plain include of the target from failing', () => {
    assert.equal(required('<?php\nnew \\A;\nrequire \'lib/A.php\';\n')['index.php'], `<?php\n${LINE}\nnew \\A;\nrequire_once 'lib/A.php';\n`);
  });
});

describe('moving an include up', () => {
  function moved(text) {
    const { program, path, applied } = workspaceOf({ 'index.php': text });
    return moveIncludeBefore(program, path('index.php'), 0, text.indexOf('greet(')).map((fix) => applied(fix)['index.php']);
  }

  it('puts it above the whole statement and its comment', () => {
    assert.deepEqual(moved('<?php\nf();\n// Say hello.\nif (1) {\n    greet();\n} else {\n}\nrequire \'a.php\';\n'),
      ['<?php\nf();\nrequire \'a.php\';\n// Say hello.\nif (1) {\n    greet();\n} else {\n}\n']);
  });

  it('is not offered for a conditional include, or past what its path needs', () => {
    assert.deepEqual(moved('<?php\ngreet();\nif (1) require \'a.php\';\n'), []);
    assert.deepEqual(moved('<?php\ngreet();\n$dir = f();\nrequire "$dir/a.php";\n'), []);
  });
});

describe('moving a class to its own file', () => {
  it('takes its docblock, its imports and the declare', () => {
    const head = '<?php\n\ndeclare(strict_types=1);\n\nnamespace Shop;\n\n';
    const response = '/** An answer. */\n#[Both]\nfinal class Response extends Theirs {}\n';
    const { program, declaredIn, applied } = workspaceOf({
      ...SHOP, 'src/Request.php': `${head}use A\\{Both, Ours, Theirs};\n\nclass Request extends Ours implements Both {}\n\n${response}`,
    });
    assert.deepEqual(applied(moveClassToOwnFile(program, declaredIn('src/Request.php', 1))[0]), {
      'src/Request.php': `${head}use A\\{Both, Ours};\n\nclass Request extends Ours implements Both {}\n`,
      'src/Response.php': `${head}use A\\Both;\nuse A\\Theirs;\n\n${response}`,
    });
  });
});
