import assert from 'node:assert/strict';
import { MOST_WITH_FIXES } from '../../server/src/cli/findings.ts';
import { MOST_READS_OF_FILE, MOST_READS_OF_VARIABLE } from '../../server/src/program/variables/limits.ts';
import { usageOf } from '../../server/src/runtime/scopes/usage.ts';
import { runInProcess } from '../support/cli.js';
import { engineFor, ROOT } from '../support/engine.js';
import { inFolder } from '../support/folders.js';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('\n');
const php = (...parts) => `<?php\n${parts.join('\n')}\n`;
const include = (file) => `require __DIR__ . '/${file}';`;

/** How often the rules fetch an element from the lists in the files' facts, and what they find. */
function workOn(files) {
  const { engine } = engineFor(files);
  let looks = 0;
  const counting = { get: (list, key) => (looks++, list[key]) };
  for (const file of engine.files()) {
    const facts = engine.workspace.facts(file);
    for (const list of ['references', 'declarations', 'includes']) facts[list] = new Proxy(facts[list], counting);
  }
  const found = engine.files().flatMap((file) => engine.diagnose(file));
  return { looks, found };
}

/** Each has one fault of the code for each of `count`. */
const FAULTY = {
  'imports of nothing': ['unresolved-class', (count) => ({ 'index.php': php('namespace App;', times(count, (index) => `use Acme\\Thing${index};`)) })],
  'missing classes among declared ones': ['unresolved-class', (count) => ({
    'index.php': php(times(count, (index) => `class Own${index} {} new Missing${index}();`)),
    'checks.php': php(times(count, (index) => `function has${index}() { return class_exists('Missing${index}'); }`)),
  })],
  'missing includes among calls': ['unresolved-include', (count) => ({ 'index.php': php(times(count, (index) => `rand(); ${include(`none${index}.php`)}`)) })],
  'functions that nothing includes': ['never-loaded', (count) => ({
    'index.php': php(times(count, (index) => `f${index}();`)), 'lib.php': php(times(count, (index) => `function f${index}() {}`)),
  })],
};

describe('a file with thousands of faults', () => {
  for (const [name, [code, make]] of Object.entries(FAULTY)) {
    it(`has each reported, for work that grows as their number does: ${name}`, () => {
      const [few, many] = [workOn(make(200)), workOn(make(2000))];
      assert.deepEqual([many.found.length, new Set(many.found.map((found) => found.code))], [2000, new Set([code])]);
      assert.ok(few.looks > 0 && many.looks < few.looks * 12, `${few.looks} looks grew to ${many.looks}`);
    });
  }

  it('has the fixes of the first ones named, and all of them fixed', () => inFolder({
    'index.php': php(times(MOST_WITH_FIXES + 50, () => include('Lib.php'))), 'lib.php': php(),
  }, async (root) => {
    const check = async () => JSON.parse((await runInProcess(root, 'check', '--format', 'json', '--no-cache')).stdout).diagnostics;
    assert.deepEqual((await check()).map(({ fixes }) => fixes.length), [...Array(MOST_WITH_FIXES).fill(1), ...Array(50).fill(0)]);
    await runInProcess(root, 'fix');
    assert.deepEqual(await check(), []);
  }));

  it('has more declarations guarded than there are rounds, and all as safely as the first', () => {
    const functions = php(times(1050, (index) => `function f${index}() {}`), times(50, (index) => `define('C${index}', 1);`));
    return inFolder({ 'index.php': php(include('a.php'), include('b.php')), 'a.php': functions, 'b.php': functions }, async (root) => {
      assert.match((await runInProcess(root, 'fix')).stdout, /Applied 1,?100 fixes\. No findings are left/);
    });
  });

  it('has the first reads of unset variables weighed, and one variable does not use the limit up', () => {
    const { found } = workOn({
      'index.php': php(include('view.php'), times(5000, (index) => `$v${index} = 1;`)),
      'view.php': php(times(5000, () => 'echo $nowhere;'), times(5000, (index) => `echo $v${index};`)),
    });
    assert.equal(found.filter(({ code }) => code === 'scope-missing').length, MOST_READS_OF_FILE - MOST_READS_OF_VARIABLE);
  });
});

describe('a file with thousands of variables and includes', () => {
  it('tells for each include what every path has assigned by then', () => {
    const code = times(5000, (index) => `if (rand()) { $both${index} = $one${index} = 1; include 'in.php'; } else { $both${index} = 2; } include 'after.php';`);
    const { includes } = usageOf(engineFor({ 'index.php': php(code) }).engine.workspace.facts(`${ROOT}/index.php`), 0);
    const settledAt = (site) => ['both0', 'one0', 'both2500', 'one2500', 'both2501'].filter((name) => includes[site].settled.has(name));
    assert.deepEqual([settledAt(5000), settledAt(5001)], [['both0', 'both2500', 'one2500'], ['both0', 'both2500']]);
  });
});
