import assert from 'node:assert/strict';
import { engineFor, ROOT } from '../../support/engine.js';

const NAMES = ['auth', 'config', 'util'];

function site(pages, names = NAMES, more = {}) {
  return {
    ...Object.fromEntries(names.map((name) => [`etc/inc/${name}.inc`, `<?php\nfunction ${name}_start() {}\n`])),
    ...Object.fromEntries(Array.from({ length: pages }, (_, index) => [`www/page${index}.php`, `<?php\nrequire '${names[index % names.length]}.inc';\necho 1;\n`])),
    ...more,
  };
}

function findingsIn(files) {
  const { engine } = engineFor(files);
  return engine.files().flatMap((file) => engine.diagnose(file)).filter(({ code }) => code === 'unresolved-include');
}

const warningsIn = (files) => findingsIn(files).filter(({ severity }) => severity === 'warning').map(({ location }) => location.file.slice(ROOT.length + 1));

describe('a folder that many bare includes need on the include path', () => {
  it('gives one warning, and an info at each other include', () => {
    const found = findingsIn(site(10));
    assert.deepEqual(found.map(({ severity }) => severity), ['warning', ...Array(9).fill('info')]);
    assert.match(found[0].message, /^auth\.inc is found only if the server has etc\/inc on its include path, as includes in 10 files expect\./);
  });

  it('is not assumed from fewer files or names', () => {
    assert.deepEqual([warningsIn(site(9)).length, warningsIn(site(12, NAMES.slice(1))).length], [9, 12]);
  });

  it('takes a name that another folder has too, and hides no name that it lacks', () => {
    const more = { 'old/util.inc': '<?php\n', 'www/typo.php': "<?php\nrequire 'utli.inc';\necho 1;\n" };
    assert.deepEqual(warningsIn(site(10, NAMES, more)), ['www/page0.php', 'www/typo.php']);
  });

  it('has its warning in a file that is reported on', () => {
    assert.deepEqual(warningsIn(site(11, NAMES, { 'loadstone.json': '{"exclude": ["www/page0.php"]}' })), ['www/page1.php']);
  });

  for (const [settings, expected] of [
    [{}, ['etc/inc']],
    [{ 'loadstone.json': '{\n  "includePaths": ["pear"]\n}\n' }, ['pear', 'etc/inc']],
    [{ 'loadstone.json': '{"shortOpenTag": true}', 'composer.json': '{"extra": {"loadstone": {"includePaths": ["pear"]}}}' }, ['pear', 'etc/inc']],
  ]) {
    it(`is added to the settings by a fix, beside ${Object.keys(settings).join(' and ') || 'none'}`, () => {
      const files = site(10, NAMES, { 'pear/DB.php': '<?php\n', ...settings });
      const { changes, creations = [] } = findingsIn(files)[3].fixes()[0].edit();
      const text = creations[0]?.text ?? changes.reduce((old, one) => old.slice(0, one.start) + one.text + old.slice(one.end), files['loadstone.json']);
      assert.deepEqual([[...changes, ...creations].map(({ file }) => file), JSON.parse(text).includePaths], [[`${ROOT}/loadstone.json`], expected]);
      assert.deepEqual(findingsIn({ ...files, 'loadstone.json': text }), []);
    });
  }
});
