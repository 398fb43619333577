import assert from 'node:assert/strict';
import fc from 'fast-check';
import { addAutoloadEntry, addPsr4Rule, requirePackage } from '../../../server/src/fixes/manifest-edits.ts';
import { ambiguousClass } from '../../../server/src/rules/ambiguous-class.ts';
import { dependenciesNotInstalled } from '../../../server/src/rules/dependencies-not-installed.ts';
import { invalidAutoloadRule } from '../../../server/src/rules/invalid-autoload-rule.ts';
import { staleAutoloader } from '../../../server/src/rules/stale-autoloader.ts';
import { inMemory } from '../workspace/in-memory.js';
import { afterFix, declares, dumpOf } from './helpers.js';

const RULES = [invalidAutoloadRule, staleAutoloader, dependenciesNotInstalled, ambiguousClass];
const APP = { 'psr-4': { 'App\\': 'src/' } };

/** Each finding as "code severity file marked-text". */
function check(files) {
  const app = inMemory(files);
  const { workspace } = app;
  const findings = RULES.flatMap((rule) => [...rule.checks === 'php' ? [] : workspace.manifests(), ...rule.checks === 'manifest' ? [] : workspace.files()]
    .flatMap((file) => [...rule.check(file, app)].map((finding) => ({ ...finding, code: rule.code, severity: finding.severity ?? rule.severity }))));
  const marks = findings.map(({ code, severity, location: { file, start, end } }) => `${code} ${severity} ${workspace.relative(file)} ${workspace.text(file).slice(start, end)}`);
  return { marks, findings, fixed: () => afterFix(workspace, findings[0].fixes()[0]) };
}

describe('the examples of the rules about Composer', () => {
  for (const { code, example } of RULES) {
    it(code, () => assert.deepEqual([example.broken, example.fixed].map((files) => check(files).findings.map((found) => found.code)), [[code], []]));
  }
});

describe('invalid-autoload-rule', () => {
  const files = { 'src/A.php': declares('App\\A'), 'helpers.php': '<?php', '.gitignore': '/build/' };

  for (const [autoload, mark, mended] of [
    [String.raw`{"psr-4": {"App\Core\\": "src"}}`, 'error \\', String.raw`{"psr-4": {"App\\Core\\": "src"}}`],
    [String.raw`{"psr-4": {"App\": "src", "App\tests\": "src"}}`, 'error \\', String.raw`{"psr-4": {"App\\": "src", "App\\tests\\": "src"}}`],
    [String.raw`{"psr-4": {"App\tests\\": "src"}}`, String.raw`error "App\tests\\"`, String.raw`{"psr-4": {"App\\tests\\": "src"}}`],
    ['{"classmap": ["src"] "files": ["helpers.php",], }', 'error ]', '{"classmap": ["src"], "files": ["helpers.php"] }'],
    ["{'classmap': ['src']/* c */}", "error '", '{"classmap": ["src"]}'],
    ['{"psr-4": {"App": ["src", "."]}}', 'error "App"', String.raw`{"psr-4": {"App\\": ["src", "."]}}`],
    ['{"psr4": {"": "src"}}', 'error "psr4"', '{"psr-4": {"": "src"}}'],
    ['{"classmap": "src"}', 'error "src"', '{"classmap": ["src"]}'],
    ['{"psr-4": {"": "Src/"}}', 'warning "Src/"', '{"psr-4": {"": "src/"}}'],
    ['{"psr-4": {"": "/src"}}', 'warning "/src"', '{"psr-4": {"": "src"}}'],
    ['{"files": ["helper.php"]}', 'error "helper.php"', '{"files": ["helpers.php"]}'],
    ['{"classmap": ["src", "modules/*/lib"]}', 'error "modules/*/lib"', '{"classmap": ["src"]}'],
    ['{"psr-4": {"": "build/php"}}', 'hint "build/php"', '{"psr-4": {}}'],
    ['{"exclude-from-classmap": ["**/src/", "**/A.php"]}', 'hint "**/src/"', '{"exclude-from-classmap": ["**/A.php"]}'],
  ]) {
    it(`reports and mends ${autoload}`, () => {
      const { marks, fixed } = check({ ...files, 'composer.json': `{"autoload": ${autoload}}` });
      assert.deepEqual(marks, [`invalid-autoload-rule ${mark.replace(' ', ' composer.json ')}`]);
      assert.equal(fixed(), `{"autoload": ${mended}}`);
    });
  }

  it('names a byte order mark', () => {
    const [{ message, fixes }] = check({ 'composer.json': '\ufeff{}' }).findings;
    assert.match(message, /byte order mark/);
    assert.deepEqual(fixes()[0].edit().saveAsUtf8, ['/app/composer.json']);
  });

  it('gives one report for any cut-off manifest, and survives any JSON', () => {
    const whole = JSON.stringify({ name: 'a/b', autoload: { ...APP, files: ['helpers.php'] } }, null, 2);
    for (let end = 0; end < whole.length; end++) assert.equal(check({ ...files, 'composer.json': whole.slice(0, end) }).marks.length, 1);
    assert.equal(check({ 'composer.json': '['.repeat(100_000) }).marks.length, 1);
    const keys = ['autoload', 'psr-4', 'psr-0', 'files', 'classmap', 'exclude-from-classmap', 'require', 'config', 'vendor-dir', 'target-dir', 'bin', 'extra', 'name'];
    const { json } = fc.letrec((tie) => ({
      json: fc.oneof({ maxDepth: 4 }, fc.constantFrom(null, 1, '', '.', '..', '*', '/', 'src'), fc.array(tie('json'), { maxLength: 2 }), fc.dictionary(fc.constantFrom(...keys), tie('json'))),
    }));
    fc.assert(fc.property(json, json, (manifest, rules) => {
      const installed = JSON.stringify([{ name: 'a/b', autoload: rules }, rules]);
      const { findings } = check({ ...files, ...dumpOf(), 'composer.json': JSON.stringify(manifest), 'vendor/composer/installed.json': installed });
      assert.ok(findings.every(({ message }) => !message.includes('undefined')));
    }), { seed: 1, numRuns: 200 });
  });

  it('raises no alarm for fixtures, components, or packages that are not installed', () => {
    assert.deepEqual(check({
      'composer.json': { autoload: APP, 'autoload-dev': { files: ['vendor/a/b/f.php'], classmap: ['specs'] } },
      'src/Http/composer.json': { require: { 'a/b': '*' }, autoload: { files: ['gone.php'] } },
      'tests/app/composer.json': '{',
    }).marks, ['invalid-autoload-rule hint composer.json "specs"', 'invalid-autoload-rule hint src/Http/composer.json "gone.php"']);
  });
});

describe('stale-autoloader', () => {
  const source = { 'src/A.php': declares('App\\A'), 'lib/a.php': declares('Early') };
  const stale = (autoload, maps, more = {}) => check({ ...source, 'composer.json': { autoload }, ...dumpOf(maps), ...more }).marks
    .map((mark) => mark.replace('stale-autoloader warning ', ''));

  it('marks a rule that is new, changed or gone, once', () => {
    assert.deepEqual(stale({ ...APP, classmap: ['lib'] }, {}), ['composer.json "src/"', 'composer.json "lib"']);
    assert.deepEqual(stale(APP, { psr4: { 'App\\': 'old' } }), ['composer.json "src/"']);
    assert.deepEqual(stale({}, { files: { id: 'lib/a.php' } }), ['composer.json "autoload"']);
    assert.deepEqual(stale(APP, { psr4: { 'App\\': 'src' } }), []);
  });

  it('marks a class that is new, moved or gone', () => {
    const lib = { classmap: ['lib'] };
    assert.deepEqual(stale(lib, { classmap: { Early: 'lib/a.php' } }, { 'lib/b.php': declares('Later') }), ['lib/b.php Later']);
    assert.deepEqual(stale(lib, { classmap: { Early: 'lib/old.php' } }), ['lib/a.php Early']);
    assert.deepEqual(stale(lib, { classmap: { Early: 'lib/a.php', Gone: 'lib/gone.php' } }), ['composer.json "lib"']);
    assert.deepEqual(stale(APP, {}, dumpOf({ psr4: { 'App\\': 'src' } }, '$loader->setClassMapAuthoritative(true);')), ['src/A.php A']);
  });

  it('is silent without a dump, and for development rules after a dump without them', () => {
    assert.deepEqual(check({ ...source, 'composer.json': { autoload: APP } }).marks, []);
    const dev = (withDev) => stale({}, {}, { 'composer.json': { 'autoload-dev': APP }, 'vendor/composer/installed.json': { packages: [], dev: withDev } });
    assert.deepEqual([dev(false), dev(true)], [[], ['composer.json "src/"']]);
  });

  it('asks for an update of a path package whose rules changed', () => {
    const { findings } = check({
      'composer.json': {}, ...dumpOf(), 'vendor/composer/installed.json': { packages: [{ name: 'a/kit' }] }, 'vendor/a/kit': { link: '/app/kit' },
      'kit/composer.json': { autoload: APP }, 'kit/src/A.php': declares('App\\A'),
    });
    assert.deepEqual(findings.map(({ location, message }) => [location.file, /composer update a\/kit/.test(message)]), [['/app/kit/composer.json', true]]);
  });
});

describe('dependencies-not-installed', () => {
  it('gives one note, on the section that is affected', () => {
    const manifest = { require: { php: '*', 'a/b': '*' }, 'require-dev': { 'a/c': '*' } };
    assert.deepEqual(check({ 'composer.json': manifest }).marks, ['dependencies-not-installed info composer.json "require"']);
    assert.deepEqual(check({ 'composer.json': manifest, 'vendor/a/b/x': '' }).marks, ['dependencies-not-installed info composer.json "require-dev"']);
    assert.match(check({ 'composer.json': manifest, 'vendor/composer/installed.json': '{' }).findings[0].message, /installed\.json is not valid JSON/);
  });
});

describe('ambiguous-class', () => {
  it('marks the loser, until its fix is applied', () => {
    const files = { 'composer.json': { autoload: { ...APP, classmap: ['patches'] } }, 'src/A.php': declares('App\\A'), 'patches/a.php': declares('App\\A') };
    const { marks, fixed } = check(files);
    assert.deepEqual(marks, ['ambiguous-class warning src/A.php A']);
    assert.deepEqual(check({ ...files, 'composer.json': fixed() }).marks, []);
  });

  it('says when the file system decides, and passes over fixtures', () => {
    const { marks, findings } = check({
      'composer.json': { autoload: { classmap: ['lib'] } }, 'lib/a.php': declares('A'), 'lib/b.php': declares('A'), 'lib/stubs/a.php': declares('A'),
    });
    assert.deepEqual(marks, ['ambiguous-class warning lib/b.php A']);
    assert.match(findings[0].message, /file system decides/);
  });

  it('notes the override of a package\'s class on the winner', () => {
    assert.deepEqual(check({
      'composer.json': { autoload: APP }, 'src/A.php': declares('App\\A'), 'vendor/a/b/src/A.php': declares('App\\A'),
      'vendor/composer/installed.json': { packages: [{ name: 'a/b', autoload: APP }] },
    }).marks, ['ambiguous-class info src/A.php A']);
  });
});

describe('edits of composer.json', () => {
  const edit = (text, makeFix) => {
    const { workspace } = inMemory({ 'composer.json': text, 'lib/a.php': '' });
    return afterFix(workspace, makeFix(workspace, workspace.projectOf('/app').manifest));
  };
  const addFile = (workspace, manifest) => addAutoloadEntry(workspace, manifest, 'files', '/app/lib/a.php');

  it('keep indentation, line ends and one-line objects', () => {
    assert.equal(edit('{\r\n\t"name": "a/b"\r\n}\r\n', addFile), '{\r\n\t"name": "a/b",\r\n\t"autoload": {\r\n\t\t"files": [\r\n\t\t\t"lib/a.php"\r\n\t\t]\r\n\t}\r\n}\r\n');
    assert.equal(edit('{\n  "autoload": {"files": ["b.php"]}\n}', addFile), '{\n  "autoload": {"files": ["b.php", "lib/a.php"]}\n}');
    assert.equal(edit('{}', addFile), '{"autoload": {"files": ["lib/a.php"]}}');
  });

  it('give a prefix a further folder', () => {
    assert.equal(edit('{"autoload": {"psr-4": {"A\\\\": "src"}}}', (...args) => addPsr4Rule(...args, 'A', '/app/lib')), '{"autoload": {"psr-4": {"A\\\\": ["src", "lib/"]}}}');
  });

  it('add a package, or move it with its constraint', () => {
    const require = (...args) => requirePackage(...args, { name: 'a/b', version: 'v2.3.4' });
    assert.equal(edit('{"require": {"php": "*"}}', require), '{"require": {"php": "*", "a/b": "^2.3"}}');
    assert.equal(edit('{"require-dev": {"a/b": "~2.0"}}', require), '{"require-dev": {}, "require": {"a/b": "~2.0"}}');
  });

  it('are refused in broken JSON', () => assert.throws(() => edit('{"a": ', addFile), /not valid JSON/));
});
