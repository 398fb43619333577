import assert from 'node:assert/strict';
import { MemoryHost } from '../../../server/src/host/memory-host.ts';
import { Analyser } from '../../../server/src/program/analyser.ts';
import { Workspace } from '../../../server/src/workspace/workspace.ts';
import { engineFor, ROOT } from '../../support/engine.js';

const cart = (body, header = 'class Cart') => `<?php\nnamespace Shop;\n${header} { function total() { ${body} } }\n`;
const FILES = {
  'composer.json': '{ "autoload": { "psr-4": { "Shop\\\\": "src/" } } }',
  'index.php': '<?php\nrequire __DIR__ . \'/lib/money.php\';\necho money();\n',
  'late.php': '<?php\necho money();\nrequire __DIR__ . \'/lib/money.php\';\n',
  'lib/money.php': '<?php\nfunction money() { return 1; }\n',
  'src/Cart.php': cart('return 1;'),
};

/** Whether the survey is still the same after these texts were typed, one after the other. */
function keepsSurvey(file, ...texts) {
  const host = new MemoryHost(Object.fromEntries(Object.entries(FILES).map(([path, text]) => [`${ROOT}/${path}`, text])));
  const workspace = new Workspace({ host, roots: [ROOT] });
  const analyser = new Analyser(workspace, assert.fail);
  const { survey } = analyser.program;
  for (const text of texts) {
    host.write(`${ROOT}/${file}`, text);
    analyser.invalidate(workspace.update([`${ROOT}/${file}`]));
    workspace.facts(`${ROOT}/${file}`);
  }
  return analyser.program.survey === survey;
}

function edited(file, text) {
  const { engine, host } = engineFor(FILES);
  engine.summary();
  host.write(`${ROOT}/${file}`, text);
  return { engine, changed: engine.update([`${ROOT}/${file}`]) };
}

describe('edits', () => {
  it('keep the analysis when the text is what it was', () => {
    const { engine, changed } = edited('index.php', FILES['index.php']);
    assert.deepEqual([changed, engine.isCurrent()], [[], true]);
  });

  it('keep the walks when a function that none of them ran is typed in', () => {
    assert.ok(keepsSurvey('src/Cart.php', cart('return round('), cart('/* Cents. */ return round(1.5);')));
  });

  it('take the walks again for anything that a walk can see', () => {
    assert.ok(!keepsSurvey('src/Cart.php', cart('require \'a.php\';')));
    assert.ok(!keepsSurvey('src/Cart.php', cart('$GLOBALS[\'rate\'] = 1;')));
    assert.ok(!keepsSurvey('src/Cart.php', cart('return 1;', 'class Cart extends Basket')));
    assert.ok(!keepsSurvey('src/Cart.php', cart('return 1;', 'class Basket'), cart('return 2;')));
    assert.ok(!keepsSurvey('lib/money.php', FILES['lib/money.php'].replace('\n', '\n\n')));
    assert.ok(!keepsSurvey('new.php', '<?php\n'));
  });

  it('leave links and descriptions at hand, in their new places', () => {
    const text = FILES['late.php'].replace('echo money();', 'new \\Shop\\Cart();');
    const { engine } = edited('late.php', text);
    assert.deepEqual(engine.links(`${ROOT}/late.php`).map(({ start, target }) => [start, target]), [[text.indexOf('__DIR__'), `${ROOT}/lib/money.php`]]);
    assert.equal(engine.describe(`${ROOT}/late.php`, text.indexOf('Cart')).explanation.answer, 'yes');
    assert.equal(engine.isCurrent(), false);
  });

  it('need the walks to describe an include that is new', () => {
    const { engine } = edited('index.php', '<?php\nrequire __DIR__ . \'/late.php\';\n');
    assert.equal(engine.canDescribe(), false);
    assert.deepEqual(engine.links(`${ROOT}/index.php`).map(({ target }) => target), [`${ROOT}/late.php`]);
  });
});
