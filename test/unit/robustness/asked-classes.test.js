import assert from 'node:assert/strict';
import { countedCheck, countingRuns } from '../../support/counted-check.js';
import { engineFor } from '../../support/engine.js';

const CLASSES = 600;
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const classes = (folder) => Object.fromEntries(times(CLASSES, (index) => [`${folder}/Part${index}/Item.php`, `<?php namespace Shop\\Part${index}; class Item {}`]));
const COMPOSED = { 'composer.json': '{"autoload": {"psr-4": {"Shop\\\\": "src/"}}}', ...classes('src') };
const PATH = "strtr($name, '\\\\', '/') . '.php'";

describe('the classes that a hand-written loader is asked for', () => {
  it('are a few, to find the place of a new one', () => {
    const { engine } = engineFor({
      ...classes('lib/Shop'),
      'index.php': `<?php spl_autoload_register(function ($name) { basename($name); if (is_file($file = __DIR__ . '/lib/' . ${PATH})) require $file; });
        new Shop\\Part7\\Gadget();`,
    });
    const [finding] = engine.diagnose('/app/index.php');
    const { result, runs } = countingRuns(() => finding.fixes().map(({ title }) => title));
    assert.deepEqual(result, ['Create class Gadget in lib/Shop/Part7/Gadget.php']);
    assert.ok(runs > 0 && runs < CLASSES / 10, `${runs} runs`);
  });

  it('are those around a misplaced class, to tell which rule it breaks', () => {
    const { engine } = engineFor({
      ...classes('lib/Shop'),
      'plugins/mail/src/Sender.php': '<?php namespace Mail; class Sender {}',
      'plugins/mail/src/Queue/Job.php': '<?php namespace Post\\Queue; class Job {}',
      'index.php': `<?php spl_autoload_register(function ($name) {
        basename($name);
        $file = __DIR__ . (explode('\\\\', $name)[0] === 'Mail' ? '/plugins/mail/src' . substr(${PATH}, 4) : '/lib/' . ${PATH});
        if (is_file($file)) require $file;
      });`,
    });
    engine.files();
    const { result, runs } = countingRuns(() => engine.diagnose('/app/plugins/mail/src/Queue/Job.php'));
    assert.deepEqual(result.map(({ code, fixes }) => [code, fixes()[0].title]), [['namespace-mismatch', 'Fix namespace to match path']]);
    assert.ok(runs > 0 && runs < CLASSES / 10, `${runs} runs`);
  });

  it('are not one for each namespace around each file, if it drops the namespace', () => {
    const strays = times(20, (index) => [`lib/tools/Tool${index}.php`, `<?php class Tool${index} {}`]);
    const { engine } = engineFor({
      ...Object.fromEntries([...strays, ...times(CLASSES, (index) => [`lib/parts/Item${index}.php`, `<?php namespace Part${index}; class Item${index} {}`])]),
      'index.php': `<?php spl_autoload_register(function ($name) {
        $parts = explode('\\\\', $name);
        basename($name);
        if (is_file($file = __DIR__ . '/lib/' . array_pop($parts) . '.php')) require $file;
      });`,
    });
    engine.diagnose(`/app/${strays[0][0]}`);
    const { result, runs } = countingRuns(() => strays.flatMap(([file]) => engine.diagnose(`/app/${file}`)));
    assert.deepEqual(result, []);
    assert.ok(runs > 0 && runs < strays.length * 5, `${runs} runs`);
  });

  it('are asked once where entry points leave it alike in all that it reads', () => {
    const runsWith = (folder) => countedCheck({
      ...Object.fromEntries(times(50, (index) => [`lib/Item${index}.php`, `<?php class Item${index} { function next() { new Gone${index}(); } }`])),
      'boot.php': '<?php function load($name) { basename($name); if (is_file($file = __DIR__ . FOLDER . "$name.php")) require $file; } spl_autoload_register("load");',
      'index.php': '<?php const FOLDER = "/lib/"; require __DIR__ . "/boot.php"; echo 1;',
      'shop.php': `<?php const FOLDER = "${folder}"; $user = $cart = 1; require __DIR__ . "/boot.php"; echo 1;`,
    }).runs;
    assert.ok(runsWith('/lib/') <= runsWith('/other/') - 50);
  });

  it('are none of those that Composer plainly has, until someone asks which loader comes first', () => {
    const { engine } = engineFor({
      ...COMPOSED,
      'index.php': `<?php require __DIR__ . '/vendor/autoload.php';
        spl_autoload_register(function ($name) { basename($name); if ($name === 'Shop\\Part7\\Item') require __DIR__ . '/src/Part7/Item.php'; }, true, true);`,
      'src/User.php': `<?php namespace Shop; class User { function all() { ${times(CLASSES, (index) => `new Part${index}\\Item();`).join(' ')} } }`,
    });
    assert.deepEqual(engine.diagnose('/app/src/User.php'), []);
    const { result, runs } = countingRuns(() => [7, 8].map((index) => engine.explain(`Shop\\Part${index}\\Item`, '/app/src/User.php').reason));
    assert.deepEqual(result, ['Loaded by the autoloader in index.php.', 'Loaded by PSR-4 Shop\\ → src/.']);
    assert.equal(runs, 2);
  });

  it('are a few, if it works long and looks nowhere', () => {
    const { codes, runs } = countedCheck({
      ...COMPOSED,
      'index.php': `<?php require __DIR__ . '/vendor/autoload.php';
        spl_autoload_register(function ($name) { basename($name); ${times(100, (index) => `$part = $name . ${index};`).join(' ')} });`,
    });
    assert.deepEqual(codes, []);
    assert.ok(runs > 0 && runs < CLASSES / 20, `${runs} runs`);
  });

  it('include its own, if it turns the others away at once', () => {
    const { codes } = countedCheck({
      ...COMPOSED,
      ...Object.fromEntries(times(4, (index) => [`tools/Tool/Saw${index}.php`, `<?php namespace Tool; class Saw${index} {}`])),
      'index.php': `<?php require __DIR__ . '/vendor/autoload.php';
        spl_autoload_register(function ($name) { if (strpos($name, 'Tool') === 0 && is_file($file = __DIR__ . "/tools/$name.php")) require $file; });`,
    });
    assert.deepEqual(codes, ['backslash-path']);
  });

  it('include its own, however long it takes to turn the others away', () => {
    const { codes } = countedCheck({
      ...COMPOSED,
      ...Object.fromEntries(times(8, (index) => [`src/Zone${index}.php`, `<?php namespace Shop; class Zone${index} {}`])),
      ...Object.fromEntries(times(4, (index) => [`tools/Shop/Tool/Saw${index}.php`, `<?php namespace Shop\\Tool; class Saw${index} {}`])),
      'index.php': `<?php require __DIR__ . '/vendor/autoload.php';
        spl_autoload_register(function ($name) {
          foreach (['Mail', 'Pdf', 'Zip', 'Csv', 'Ftp', 'Tool'] as $part) {
            if (strpos($name, 'Shop\\\\' . $part) === 0 && is_file($file = __DIR__ . "/tools/$name.php")) require $file;
          }
        });`,
    });
    assert.deepEqual(codes, ['backslash-path']);
  });

  it('are none of those whose files are included by name', () => {
    const { codes, runs } = countedCheck({
      ...classes('lib'),
      'index.php': `<?php spl_autoload_register(function ($name) { basename($name); if (is_file($file = __DIR__ . '/extras/' . ${PATH})) require $file; });
        ${times(CLASSES, (index) => `require __DIR__ . '/lib/Part${index}/Item.php';`).join('\n')}`,
    });
    assert.deepEqual(codes, []);
    assert.ok(runs > 0 && runs < CLASSES / 2, `${runs} runs`);
  });

  it('are not asked again for each page that leaves it as it was', () => {
    const { codes, runs } = countedCheck({
      'boot.php': `<?php $root = '/lib/';
        spl_autoload_register(function ($name) { global $root; basename($name); if (is_file($file = __DIR__ . $root . ${PATH})) require $file; });`,
      ...Object.fromEntries(times(100, (index) => [`page${index}.php`, `<?php require __DIR__ . '/boot.php'; echo ${index};`])),
      'zoo.php': "<?php require __DIR__ . '/boot.php'; $root = '/zoo/'; function feed() { return new Lion(); }",
      'zoo/Lion.php': '<?php class Lion {}',
    });
    assert.deepEqual(codes, []);
    assert.ok(runs > 0 && runs < 20, `${runs} runs`);
  });

  it('are asked once, however often it has moved itself to the end of the stack', () => {
    const { codes, runs } = countedCheck({
      'index.php': `<?php class Loader {
          function load($name) { basename($name); }
          function register() { spl_autoload_unregister([$this, 'load']); spl_autoload_register([$this, 'load']); }
        }
        $loader = new Loader();
        $loader->register();
        ${times(30, (index) => `if (getenv('A${index}')) $loader->register();`).join('\n')}
        function make() { return new Nobody(); }`,
    });
    assert.deepEqual(codes, ['unresolved-class']);
    assert.ok(runs > 0 && runs < 20, `${runs} runs`);
  });

  it('do not each have it build its table', () => {
    const { codes, runs } = countedCheck({
      ...classes('lib'),
      'index.php': `<?php class Loader {
          private static $table;
          static function build() { basename(''); for ($part = 0; $part < 100; $part++) self::$table["Shop\\\\Part$part\\\\Item"] = "/lib/Part$part/Item.php"; }
          static function load($name) {
            if (!self::$table) self::build();
            if (isset(self::$table[$name])) require __DIR__ . self::$table[$name];
          }
        }
        spl_autoload_register('Loader::load');`,
      'lib/User.php': `<?php function all() { ${times(101, (index) => `new Shop\\Part${index}\\Item();`).join(' ')} }`,
    });
    assert.deepEqual(codes, ['never-loaded']);
    assert.ok(runs > 0 && runs < 30, `${runs} runs`);
  });

  it('are not all, to tell that a class which it may have is not misplaced', () => {
    const { codes, runs } = countedCheck({
      ...COMPOSED,
      'extras/Gadget.php': '<?php class Gadget {}',
      'index.php': `<?php require __DIR__ . '/vendor/autoload.php';
        spl_autoload_register(function ($name) { basename($name); require json_decode(getenv('MAP'), true)[$name]; });`,
    });
    assert.deepEqual(codes, []);
    assert.ok(runs > 0 && runs < CLASSES / 2, `${runs} runs`);
  });
});
