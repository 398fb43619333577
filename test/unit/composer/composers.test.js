import assert from 'node:assert/strict';
import { ClassLoader } from '../../../server/src/loaders/composer/class-loader.ts';
import { psr0Rule, psr4Rule } from '../../../server/src/loaders/psr.ts';
import { inMemory } from '../workspace/in-memory.js';
import { declares, dumpOf } from './helpers.js';

const APP = { 'psr-4': { 'App\\': 'src/' } };
const steps = ({ tried }) => tried.map(({ loader, path, outcome }) => `${loader}: ${path} ${outcome}`);
const roots = (composers) => composers.map(({ root }) => root);

describe('ComposerProject.find', () => {
  it('tries the longest prefix first, then PSR-0, and stops at the first file', () => {
    const { composer } = inMemory({
      'composer.json': { autoload: { 'psr-4': { 'App\\': 'src', 'App\\Db\\': 'db' }, 'psr-0': { App: 'old', '': 'last' } } },
      'src/x': '', 'db/row_set.php': '', 'old/App/Db/Row/Set.php': declares('Other'), 'last/App/Db/Row/Set.php': declares('App\\Db\\Row_Set'),
    });
    assert.deepEqual(steps(composer().find('App\\Db\\Row_Set', [])), [
      'PSR-4 App\\Db\\ → db/: /app/db/Row_Set.php other-case',
      'PSR-4 App\\ → src/: /app/src/Db/Row_Set.php missing',
      'PSR-0 App → old/: /app/old/App/Db/Row/Set.php declares-other',
    ]);
  });

  it('tells where only the letter case of a prefix or a mapped name is off', () => {
    const { composer } = inMemory({ 'composer.json': { autoload: { ...APP, classmap: ['lib'] } }, 'src/A.php': declares('App\\A'), 'lib/x.php': declares('PdfWriter') });
    for (const name of ['app\\A', 'PDFWriter']) {
      const { file, tried } = composer().find(name, []);
      assert.deepEqual([file, tried.at(-1).outcome], [undefined, 'other-case']);
    }
  });

  for (const manifest of [
    '{"autoload": {"psr-4": {"App": "src/"}}}', '{"autoload": {"psr4": {"App\\\\": "SRC"}}}', '{"autoload": {"psr-4": {"App\\": "/src"}}}',
    '\ufeff{"psr-4": {"\\\\App\\\\": "src",}}', '{"autoload": {"psr-4": {"App\\\\": "src", "App\\\\": "more"}}}',
  ]) {
    it(`reads ${manifest} as it was meant`, () => {
      assert.equal(inMemory({ 'composer.json': manifest, 'src/A.php': declares('App\\A') }).composer().find('App\\A', []).file, '/app/src/A.php');
    });
  }

  it('is in doubt only about the names that a fault could affect', () => {
    const doubted = (files) => ['App\\X', 'Lib\\X', 'Foreign'].filter((name) => inMemory({ 'src/x': '', ...files }).composer().find(name, []).unknown);
    assert.deepEqual(doubted({ 'composer.json': { autoload: { 'psr-4': { 'App\\': 'src', 'Lib\\': 'gone' } } } }), ['Lib\\X']);
    assert.deepEqual(doubted({ 'composer.json': { autoload: APP }, 'vendor/composer/installed.json': '{"pack' }), ['Lib\\X', 'Foreign']);
    assert.deepEqual(doubted({ 'composer.json': '{"autoload": {"ps' }), ['App\\X', 'Lib\\X', 'Foreign']);
    assert.deepEqual(doubted({ 'composer.json': { autoload: { ...APP, classmap: ['/'] } } }), ['Lib\\X', 'Foreign']);
  });

  it('finds nothing outside an authoritative map, and knows Composer\'s own classes', () => {
    const { composer } = inMemory({
      'composer.json': { autoload: { ...APP, 'exclude-from-classmap': ['src/B.php'] }, config: { 'classmap-authoritative': true } },
      'src/A.inc': declares('App\\A'), 'src/B.php': declares('App\\B'),
    });
    assert.deepEqual(['App\\A', 'App\\B'].map((name) => composer().find(name, []).file), ['/app/src/A.inc', undefined]);
    assert.ok(composer().find('Composer\\InstalledVersions', []).madeUp);
  });

  it('follows edits, and keeps the project through a plain one', () => {
    const app = inMemory({ 'composer.json': { autoload: { classmap: ['lib'], 'psr-4': { 'App\\': 'src' } } }, 'lib/a.php': declares('A') });
    const first = app.composer();
    assert.ok(first.find('A', []).file);
    app.change('lib/a.php', declares('B'));
    app.change('lib/new/c.php', declares('C'));
    assert.equal(app.composer(), first);
    assert.deepEqual(['A', 'B', 'C'].map((name) => first.find(name, []).file), [undefined, '/app/lib/a.php', '/app/lib/new/c.php']);
    app.change('src/D.php', declares('App\\D'));
    assert.equal(app.composer().find('App\\E', []).unknown, undefined);
  });
});

describe('ComposerProject packages', () => {
  const app = () => inMemory({
    'composer.json': {
      require: { php: '*', 'ext-json': '*', 'psr/log-implementation': '*', 'a/gone': '*', 'a/own': '*' }, 'require-dev': { 'a/fake': '*', 'a/tool': '*' },
      replace: { 'a/own': '*' }, autoload: { 'psr-4': { 'App\\': '' } }, 'autoload-dev': { 'psr-4': { 'Tests\\': 'tests' } },
    },
    'vendor/composer/installed.json': [
      { name: 'a/log', provide: { 'psr/log-implementation': '1' }, require: { 'a/text': '*' }, autoload: { 'psr-4': { 'App\\Log\\': '' } } },
      { name: 'a/text' }, { name: 'a/fake', require: { 'a/text': '*' }, autoload: { classmap: ['.'] } },
    ],
    'vendor/a/log/x': '', 'vendor/a/text/x': '', 'vendor/a/fake/f.php': declares('Fake'), 'tests/A.php': '',
  }).composer();

  it('works out from Composer 1\'s list what is for development, declared and missing', () => {
    const composer = app();
    assert.deepEqual(composer.packages().map((one) => [one.name, one.dev, composer.isDeclared(one)]), [['a/log', false, true], ['a/text', false, false], ['a/fake', true, true]]);
    assert.deepEqual([composer.missingPackages(), composer.missingPackages({ dev: false })], [['a/gone', 'a/tool'], ['a/gone']]);
    assert.equal(composer.find('Fake', []).tried.at(-1).dev, true);
    assert.deepEqual(['tests/A.php', 'A.php', 'vendor/a/fake/f.php', 'vendor/a/log/x'].map((path) => composer.isDevFile(`/app/${path}`)), [true, false, true, false]);
  });

  it('owns a name only where no package may', () => {
    assert.deepEqual(['App\\New\\A', 'App\\Log\\A', 'Other'].map((name) => app().ownsName(name)), [true, false, false]);
    const family = inMemory({
      'composer.json': { name: 'acme/common', require: { 'acme/event-bus': '*' }, autoload: { 'psr-4': { 'Acme\\': 'src' } } }, 'src/Http/A.php': '',
    }).composer();
    assert.deepEqual(['Acme\\Http\\B', 'Acme\\Typo', 'Acme\\Cache\\B', 'Acme\\EventArgs'].map((name) => family.ownsName(name)), [true, true, false, false]);
  });
});

describe('Composers', () => {
  it('keeps applications apart, and joins what one maps or installs', () => {
    const { composers } = inMemory({
      'apps/api/composer.json': { autoload: { 'psr-4': { 'Common\\': '../../common' } } },
      'apps/web/composer.json': {}, 'apps/web/vendor/autoload.php': '', 'apps/web/vendor/a/kit': { link: '/app/kit' },
      'apps/web/vendor/composer/installed.json': { packages: [{ name: 'a/kit' }] }, 'kit/composer.json': {}, 'common/A.php': '',
    });
    assert.deepEqual(roots(composers.loading('/app/apps/api/a.php')), ['/app/apps/api']);
    assert.deepEqual(roots(composers.loading('/app/common/A.php')), ['/app/apps/api']);
    assert.deepEqual(roots(composers.loading('/app/kit/A.php')), ['/app/apps/web', '/app/kit']);
    assert.equal(composers.forAutoloadFile('/app/apps/api/vendor/autoload.php').isDumped, false);
    assert.equal(composers.forAutoloadFile('/app/common/autoload.php'), undefined);
  });

  it('reads a vendor dir without composer.json from its dump', () => {
    const { composers } = inMemory({
      ...dumpOf({ psr4: { 'App\\': 'src' }, classmap: { 'It\\Old': 'vendor/a/b/o.php' }, files: { abc: 'boot.php' } }),
      'src/A.php': declares('App\\A'), 'vendor/a/b/o.php': declares('It\\Old'), 'boot.php': '',
    });
    const [composer] = composers.loading('/app/src/A.php');
    assert.equal(composers.forAutoloadFile('/app/vendor/autoload.php'), composer);
    assert.deepEqual(['App\\A', 'It\\Old'].map((name) => composer.find(name, []).file), ['/app/src/A.php', '/app/vendor/a/b/o.php']);
    assert.deepEqual(composer.files().map(({ path, identifier }) => [path, identifier]), [['/app/boot.php', 'abc']]);
  });
});

describe('PSR rules', () => {
  it('name a file in the style of its declaration', () => {
    const psr0 = psr0Rule({ prefix: '', folder: '/lib', label: '' });
    assert.deepEqual(['X_Y', 'X\\Y', 'X\\Y_Z'].map((declared) => psr0.nameFor('/lib/A/B/C.php', declared)), ['A_B_C', 'A\\B\\C', 'A\\B_C']);
    assert.equal(psr0.nameFor('/lib/A/B_C.php', 'X'), undefined);
    assert.equal(psr0Rule({ prefix: 'Acme\\', folder: '/lib', label: '' }).nameFor('/lib/Tool.php', 'Acme\\Tool'), undefined);
    const psr4 = psr4Rule({ prefix: 'App\\', folder: '/src', label: '' });
    assert.deepEqual(['/src/A/B.php', '/src/my-dir/B.php', '/src/B.inc'].map((file) => psr4.nameFor(file, 'B')), ['App\\A\\B', undefined, undefined]);
  });

  it('can be added to a ClassLoader at run time', () => {
    const loader = new ClassLoader(inMemory({ 'a/X.php': declares('N\\X'), 'b/X.php': declares('N\\X') }).workspace);
    loader.addPsr4('N\\', ['/app/a']);
    loader.addPsr4('N\\', ['/app/b'], true);
    assert.equal(loader.find('N\\X', []).file, '/app/b/X.php');
    loader.addClassMap([['N\\X', '/app/gone.php']]);
    assert.deepEqual(steps(loader.find('N\\X', [])), ['class map: /app/gone.php missing']);
  });
});
