import assert from 'node:assert/strict';
import { engineFor, ROOT } from '../../support/engine.js';

const numbered = (count, make) => Object.fromEntries(Array.from({ length: count }, (_, index) => make(index)));

/** `Spare` is a global class that nothing loads, and `Stray` has the wrong namespace. */
function tree({ included, modern = 1 }) {
  return {
    'composer.json': '{"autoload": {"psr-4": {"Crm\\\\": "include/"}}}',
    'index.php': `<?php\n${Array.from({ length: included }, (_, index) => `require __DIR__ . '/include/old/Old${index}.php';\n`).join('')}`,
    ...numbered(included, (index) => [`include/old/Old${index}.php`, `<?php\nclass Old${index} {}\n`]),
    ...numbered(modern, (index) => [`include/Modern${index}.php`, `<?php\nnamespace Crm;\nclass Modern${index} {}\n`]),
    'include/old/Spare.php': '<?php\nclass Spare {}\n',
    'include/Stray.php': '<?php\nnamespace Crm\\Other;\nclass Stray {}\n',
  };
}

function misplacedIn(files) {
  const { engine } = engineFor(files);
  return engine.files().filter((file) => engine.diagnose(file).some(({ code }) => code === 'namespace-mismatch')).map((file) => file.replace(/.*\//, ''));
}

describe('a PSR-4 rule over an old tree', () => {
  it('governs only the classes that have a namespace', () => {
    assert.deepEqual(misplacedIn(tree({ included: 10 })), ['Stray.php']);
  });

  it('governs all where few classes are included by name, or most are not', () => {
    for (const shape of [{ included: 9 }, { included: 10, modern: 8 }]) assert.deepEqual(misplacedIn(tree(shape)), ['Stray.php', 'Spare.php']);
  });

  it('gives no early finding that it takes back', async () => {
    const spare = `${ROOT}/include/old/Spare.php`;
    for (const [included, codes] of [[10, []], [9, ['namespace-mismatch']]]) {
      const { engine } = engineFor(tree({ included }));
      await engine.foresee([spare]);
      assert.deepEqual(engine.preview(spare).map(({ code }) => code), codes);
    }
  });
});
