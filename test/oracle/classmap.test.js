import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { DiskHost } from '../../server/src/host/disk-host.ts';
import { Composers } from '../../server/src/loaders/composer/composers.ts';
import { staleAutoloader } from '../../server/src/rules/stale-autoloader.ts';
import { Workspace } from '../../server/src/workspace/workspace.ts';

const declares = (...names) => `<?php\n${names.map((name) => {
  const cut = name.lastIndexOf('\\');
  return `namespace ${name.slice(0, Math.max(cut, 0))} { class ${name.slice(cut + 1)} {} }`;
}).join('\n')}\n`;

const installed = (packages, devNames = []) => ({
  packages: packages.map((one) => ({ version: '1.0.0', version_normalized: '1.0.0.0', type: 'library', 'install-path': `../${one.name}`, ...one })),
  dev: true,
  'dev-package-names': devNames,
});

/** A string is a file's text, `{ link }` a symbolic link, and any other object JSON. */
const WORKSPACES = {
  'PSR-4 with several folders, nested prefixes and a fallback': {
    'composer.json': { autoload: { 'psr-4': { 'App\\': ['src/', './more'], 'App\\Admin\\': 'admin', 'App\\Tests\\': 'src/tests/', '': 'misc/' } } },
    'src/A.php': declares('App\\A', 'App\\Passenger'),
    'more/A.php': declares('App\\A'),
    'more/B.php': declares('App\\B'),
    'admin/Panel.php': declares('App\\Admin\\Panel'),
    'src/Admin/Panel.php': declares('App\\Admin\\Panel'),
    'src/Admin/Menu.php': declares('App\\Admin\\Menu'),
    'src/tests/Inner.php': declares('App\\Tests\\Inner'),
    'src/Low.php': declares('App\\low'),
    'src/Old.inc': declares('App\\Old'),
    'src/View.phtml': declares('App\\View'),
    'src/Under_Score.php': declares('App\\Under_Score'),
    'src/Wrong.php': declares('Other\\Wrong'),
    'misc/Loose/Thing.php': declares('Loose\\Thing'),
  },
  'PSR-0 with underscores and bare prefixes': {
    'composer.json': { autoload: { 'psr-0': { Legacy_: 'lib/', 'Acme\\': 'src', Foo: 'foo' }, 'psr-4': { '': 'any' } } },
    'lib/Legacy/Db/Table.php': declares('Legacy_Db_Table'),
    'lib/Legacy/Flat.php': declares('Legacy_Db_Flat'),
    'lib/Legacy/Twice.php': declares('Legacy__Twice'),
    'src/Acme/my_pkg/Mime/Part.php': declares('Acme\\my_pkg\\Mime_Part'),
    'src/Acme/Both.php': declares('Acme\\Both'),
    'any/Acme/Both.php': declares('Acme\\Both'),
    'foo/FooBar/Baz.php': declares('FooBar_Baz'),
  },
  'what a classmap scan sees': {
    'composer.json': { autoload: { classmap: ['lib/', 'one/single.php', 'one/page.phtml', 'modules/*/classes', 'linked'], 'psr-4': { 'App\\': 'src' } } },
    'lib/kinds.php': '<?php interface I {} trait T {} enum E: string {} final class F {} abstract class G {}',
    'lib/hidden.php': '<?php if (false) { class Dead {} } function f() { class Inner {} return new class {}; } class_alias("F", "Alias");',
    'lib/text.php': '<?php // class Comment {}\n$a = "class Quoted {}"; $b = <<<X\nclass Here {}\nX;\necho F::class; ?> class Markup {}',
    'lib/old.inc': declares('Old'),
    'lib/hack.hh': declares('Hack'),
    'lib/upper.PHP': declares('Upper'),
    'lib/.dot/a.php': declares('InDotFolder'),
    'lib/.dot.php': declares('InDotFile'),
    'lib/CVS/a.php': declares('InCvs'),
    'lib/price.php': declares('App\\Price'),
    'src/Price.php': declares('App\\Price'),
    'one/single.php': declares('Single'),
    'one/other.php': declares('NotListed'),
    'one/page.phtml': declares('Page'),
    'modules/a/classes/x.php': declares('ModuleA'),
    'modules/b/other/x.php': declares('ModuleB'),
    'elsewhere/x.php': declares('BehindLink'),
    linked: { link: 'elsewhere' },
  },
  'exclusions': {
    'composer.json': {
      autoload: { classmap: ['lib', 'Tests'], 'psr-4': { 'App\\': 'src' }, 'exclude-from-classmap': ['**/Tests/', '/lib/Old', './lib/*.draft.php', 'src/Skip*'] },
    },
    'Tests/a.php': declares('TopLevelTest'),
    'lib/x/Tests/a.php': declares('NestedTest'),
    'lib/Old/a.php': declares('Old'),
    'lib/Older/a.php': declares('Older'),
    'lib/a.draft.php': declares('Draft'),
    'lib/x/a.draft.php': declares('DeepDraft'),
    'src/Skipped.php': declares('App\\Skipped'),
    'src/Kept.php': declares('App\\Kept'),
  },
  'packages, in a vendor dir that the root maps': {
    'composer.json': {
      name: 'acme/app',
      require: { 'acme/top': '*', 'acme/kit': '*', 'acme/old': '*' },
      'require-dev': { 'acme/fake': '*' },
      config: { 'vendor-dir': 'third/party' },
      autoload: { 'psr-4': { 'App\\': '' }, classmap: ['patches'], files: ['boot.php'], 'exclude-from-classmap': ['third/party/acme/base/lib/gone.php'] },
      'autoload-dev': { 'psr-4': { 'Tests\\': 'tests' }, files: ['./tests/boot.php'] },
      'include-path': ['pear'],
    },
    'third/party/composer/installed.json': installed([
      { name: 'acme/base', autoload: { classmap: ['lib'], files: ['f.php'], 'psr-4': { 'Shared\\': 'src' } }, 'include-path': ['lib'] },
      { name: 'acme/fake', autoload: { 'psr-4': { 'Fake\\': '' }, files: ['f.php'] }, 'autoload-dev': { classmap: ['tests'] } },
      { name: 'acme/kit', autoload: { 'psr-4': { 'Kit\\': 'src/' } } },
      { name: 'acme/old', 'target-dir': 'Acme/Old', 'install-path': '../acme/old/Acme/Old', autoload: { 'psr-0': { 'Acme\\Old': '' }, classmap: ['extra'] } },
      { name: 'acme/top', require: { 'acme/base': '*' }, autoload: { classmap: ['lib'], files: ['f.php'], 'psr-4': { 'Shared\\': 'src' } } },
    ], ['acme/fake']),
    'third/party/acme/base/lib/a.php': declares('InBoth', 'Patched', 'BaseOnly'),
    'third/party/acme/base/lib/gone.php': declares('Gone'),
    'third/party/acme/base/src/S.php': declares('Shared\\S'),
    'third/party/acme/base/f.php': '<?php',
    'third/party/acme/top/lib/a.php': declares('InBoth'),
    'third/party/acme/top/src/S.php': declares('Shared\\S'),
    'third/party/acme/top/f.php': '<?php',
    'third/party/acme/fake/Names.php': declares('Fake\\Names'),
    'third/party/acme/fake/tests/a.php': declares('FakeTest'),
    'third/party/acme/fake/f.php': '<?php',
    'third/party/acme/old/Acme/Old/Tool.php': declares('Acme\\Old\\Tool'),
    'third/party/acme/old/Acme/Old/extra/a.php': declares('OldExtra'),
    'third/party/acme/kit': { link: '../../../packages/kit' },
    'packages/kit/src/Button.php': declares('Kit\\Button'),
    'patches/a.php': declares('Patched'),
    'Kernel.php': declares('App\\Kernel'),
    'tests/KernelTest.php': declares('Tests\\KernelTest'),
    'tests/boot.php': '<?php',
    'boot.php': '<?php',
    'pear/a.php': '<?php',
  },
};

const ASK_COMPOSER = `
$loader = require $argv[1] . '/autoload.php';
$read = fn ($name) => is_file($file = $argv[1] . "/composer/$name.php") ? array_map('realpath', require $file) : [];
$found = [];
foreach (array_slice($argv, 2) as $name) $found[$name] = ($file = $loader->findFile($name)) ? realpath($file) : null;
echo json_encode([$read('autoload_classmap'), (object) $read('autoload_files'), $read('include_paths'), $found]);`;

describe('Composer, against the real one', () => {
  let root;
  beforeEach(() => { root = realpathSync(mkdtempSync(join(tmpdir(), 'loadstone-'))); });
  afterEach(() => rmSync(root, { recursive: true }));

  function layOut(files) {
    for (const [path, content] of Object.entries(files)) {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      if (typeof content !== 'string' && 'link' in content) symlinkSync(content.link, join(root, path));
      else writeFileSync(join(root, path), typeof content === 'string' ? content : JSON.stringify(content));
    }
  }

  function analyse() {
    const workspace = new Workspace({ host: new DiskHost(), roots: [root] });
    const composers = new Composers(workspace);
    return { workspace, composers, composer: composers.of(workspace.projectOf(root)) };
  }

  function dump(flags, vendorDir, names) {
    const env = { ...process.env, COMPOSER_ALLOW_SUPERUSER: '1', COMPOSER_DISABLE_NETWORK: '1' };
    execFileSync('composer', ['dump-autoload', '-qn', '--dev', '--no-plugins', '--no-scripts', ...flags], { cwd: root, env });
    const [classmap, files, includePaths, found] = JSON.parse(execFileSync('php', ['-r', ASK_COMPOSER, vendorDir, ...names]));
    return { classmap, files, includePaths, found };
  }

  const withoutBootstrap = (map) => Object.fromEntries([...map].filter(([name]) => !name.startsWith('Composer\\')));

  for (const [title, files] of Object.entries(WORKSPACES)) {
    it(title, () => {
      layOut(files);
      const before = analyse();
      const names = [...new Set([...before.workspace.files(), ...before.composer.classmap().values()].flatMap((file) => (
        before.workspace.outline(file).declarations.filter(({ kind }) => kind === 'class').map(({ name }) => name))))];
      let predicted;
      for (const flags of [[], ['-o'], ['-a']]) {
        const real = dump(flags, before.composer.vendorDir, names);
        const after = analyse();
        const found = Object.fromEntries(names.map((name) => [name, after.composer.find(name, []).file ?? null]));
        assert.deepEqual(found, real.found, `find after dump-autoload ${flags}`);
        assert.deepEqual(after.composer.files().map(({ identifier, path }) => [identifier, path]), Object.entries(real.files));
        assert.deepEqual(after.composer.includePaths(), real.includePaths);
        const checked = [...after.workspace.manifests(), ...after.workspace.files()];
        assert.deepEqual(checked.flatMap((file) => [...staleAutoloader.check(file, after)].map(({ message }) => message)), []);
        if (flags.length > 0) assert.deepEqual(predicted, withoutBootstrap(Object.entries(real.classmap)));
        predicted = withoutBootstrap(after.composer.classmap());
      }
    });
  }
});
