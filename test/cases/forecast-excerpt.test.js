import assert from 'node:assert/strict';
import { countingRunsOf } from '../support/counted-check.js';
import { engineFor, ROOT } from '../support/engine.js';
import { respell, RESPELLINGS } from '../support/respellings.js';

const OPEN = `${ROOT}/lib/page.php`;
const PAGE = 'class Page { function show() { return new Old_Widget(); } }';
const BOOT = 'require __DIR__ . "/lib/page.php";';
const FOLDER_LOADER = `class Loader {
  private static $folders = [];
  public static function add($folder) { self::$folders[] = $folder; }
  public static function load($name) { foreach (self::$folders as $folder) include "$folder/$name.php"; }
}
spl_autoload_register("Loader::load");`;
const CLASSES = ['First', 'Second', 'Third', 'Fourth'];
const CLASS_FILES = Object.fromEntries(CLASSES.map((name) => [`lib/${name}.php`, `class ${name} {}`]));
const HELPER = 'function unrelated() { return strlen("some text"); }';

/** So many scripts load something that only a narrow excerpt can answer. */
const SCRIPTS = Object.fromEntries(Array.from({ length: 40 }, (_, index) => [`pages/p${index}.php`, 'require __DIR__ . "/../lib/helper.php"; echo unrelated();']));

/**
 * Each workspace excuses `Old_Widget` in lib/page.php in another way. With the first text in place of the second in its files, it does not.
 * [title, harmless text, excusing text, files]
 */
const EXCUSES = [
  ['a prefix that is held back', '__DIR__', '""', {
    'composer.json': '{}',
    'index.php': `$loader = require __DIR__ . "/vendor/autoload.php"; $loader->setPsr4("Old_", %); ${BOOT}`,
  }],
  ['a file that is written for the class', 'echo $path;', 'require $path;', {
    'index.php': BOOT,
    'lib/page.php': 'class Page { function show($path) { % return new Old_Widget(); } }',
  }],
  ['a function that reads a switch', '$_GET', 'is_pro()', {
    'index.php': `require __DIR__ . "/lib/edition.php"; ${BOOT}`,
    'lib/edition.php': '$pro = false; function is_pro() { global $pro; return $pro; }',
    'lib/page.php': 'class Page { function show() { if (%) return new Old_Widget(); } }',
  }],
  ['a method that returns an existence check', '$_GET', 'Kit::isThere()', {
    'index.php': `require __DIR__ . "/lib/kit.php"; ${BOOT}`,
    'lib/kit.php': 'class Kit { static function isThere() { return function_exists("kit_start"); } }',
    'lib/page.php': 'class Page { function show() { if (%) return new Old_Widget(); } }',
  }],
  ['an inherited method that returns one', '$_GET', '$this->hasKit()', {
    'index.php': `require __DIR__ . "/lib/base.php"; ${BOOT}`,
    'lib/base.php': 'class Base { function hasKit() { return function_exists("kit_start"); } }',
    'lib/page.php': 'class Page extends Base { function show() { if (%) return new Old_Widget(); } }',
  }],
  ['a constant that keeps one', '$_GET', 'HAS_KIT', {
    'index.php': `require __DIR__ . "/lib/kit.php"; ${BOOT}`,
    'lib/kit.php': 'define("HAS_KIT", function_exists("kit_start"));',
    'lib/page.php': 'class Page { function show() { if (%) return new Old_Widget(); } }',
  }],
  ['a call that exits where one fails', 'echo 1', 'fail()', {
    'index.php': `require __DIR__ . "/lib/errors.php"; ${BOOT}`,
    'lib/errors.php': 'function fail() { exit; }',
    'lib/page.php': 'class Page { function show() { if (!function_exists("kit_start")) %; return new Old_Widget(); } }',
  }],
  ['a path from a constant', '__DIR__', '"/opt/kit"', {
    'index.php': `require __DIR__ . "/lib/paths.php"; ${BOOT} require __DIR__ . "/start.php";`,
    'lib/paths.php': 'function set_paths() { define("KIT", %); } set_paths();',
    'start.php': 'require KIT . "/helper.php";',
  }],
  ['a path that goes through a hook after other values', '__DIR__ . "/lib"', '"/opt/kit"', {
    'index.php': `require __DIR__ . "/lib/hooks.php"; ${'filtered(true); '.repeat(5)} ${BOOT} require filtered(%) . "/helper.php";`,
    'lib/hooks.php': 'function filtered($value) { return $_GET["listener"] ? $_GET["listener"]($value) : $value; }',
  }],
  ['a setting that is read after others which are not known', '__DIR__', '"/opt/kit"', {
    'index.php': `require __DIR__ . "/lib/options.php"; ${'option("a"); '.repeat(5)} ${BOOT} require option("kit") . "/helper.php";`,
    'lib/options.php': 'function option($key) { $_GET["listener"](); return $key === "kit" ? % : $_GET[$key]; }',
  }],
  ['a setting that is made after many others', '"/lib"', '"/kit"', {
    'index.php': `require __DIR__ . "/lib/config.php"; ${'set("debug", 1); '.repeat(5)} set("dir", substr(%, 1)); ${BOOT} require __DIR__ . "/" . get("dir") . "/helper.php";`,
    'lib/config.php': 'function set($key, $value) { $GLOBALS["config"][$key] = $value; } function get($key) { return $GLOBALS["config"][$key]; }',
  }],
  ['a setter that both the file and the script above it include', '__DIR__', '"/opt/kit"', {
    'index.php': `${BOOT} require __DIR__ . "/start.php"; require_once __DIR__ . "/lib/paths.php";`,
    'start.php': 'require __DIR__ . "/lib/all.php"; require "$kit/helper.php";',
    'lib/all.php': 'function all() {} require_once __DIR__ . "/paths.php";',
    'lib/paths.php': 'function paths() {} $kit = %;',
  }],
  ['a check around the only include of the file', '$_GET', 'class_exists("Old_Kit")', {
    'index.php': `require __DIR__ . "/lib/helper.php"; if (%) ${BOOT}`,
  }],
  ['a missing file under a plain constant', '/lib/helper.php', '/lib/widgets.php', {
    'index.php': `require __DIR__ . "/lib/a.php"; ${BOOT} require __DIR__ . "/start.php";`,
    'lib/a.php': 'function a() {} require __DIR__ . "/b.php";',
    'lib/b.php': 'function b() {} define("HOME", dirname(__DIR__));',
    'start.php': 'require HOME . "%";',
  }],
  ['a variable that one of several scripts sets', '__DIR__ . "/lib"', '"/opt/kit"', {
    'index.php': '$base = __DIR__ . "/lib"; require __DIR__ . "/start.php";',
    'other.php': '$base = %; require __DIR__ . "/start.php";',
    'start.php': `${BOOT} require "$base/helper.php";`,
  }],
  ['a variable that a library sets under a condition', '__DIR__', '"/opt/kit"', {
    'index.php': 'require __DIR__ . "/lib/all.php"; require __DIR__ . "/start.php";',
    'lib/all.php': 'function all() {} require __DIR__ . "/tuning.php";',
    'lib/tuning.php': 'function tune() {}\nif (!isset($kit)) {\n  $kit["dir"] = %;\n}',
    'start.php': `${BOOT} require $kit["dir"] . "/helper.php";`,
  }],
  ['settings that come by an include which is not plain', '__DIR__', '"/opt/kit"', {
    'index.php': `$settings = realpath(__DIR__) . "/lib/settings.php"; require $settings; ${BOOT} require $site->kit . "/helper.php";`,
    'lib/settings.php': 'require __DIR__ . "/site.php";',
    'lib/site.php': '$site = new stdClass(); $site->kit = %;',
  }],
  ['a path through three functions', '__DIR__', '"/opt/kit"', {
    'index.php': `require __DIR__ . "/lib/a.php"; require __DIR__ . "/lib/b.php"; require __DIR__ . "/lib/c.php"; ${BOOT} require kit_file("helper");`,
    'lib/a.php': 'function kit_file($name) { return kit_folder() . "/$name.php"; }',
    'lib/b.php': 'function kit_folder() { return Places::kit() . ""; }',
    'lib/c.php': 'class Places { public static function kit() { return % . ""; } }',
  }],
  ['a path from a file that returns settings', '__DIR__ . "/lib"', '"/opt/kit"', {
    'index.php': `$options = require __DIR__ . "/options.php"; ${BOOT} require $options["kit"] . "/helper.php";`,
    'options.php': 'return ["kit" => %];',
  }],
  ['a global that a helper reads', '__DIR__ . "/lib"', '"/opt/kit"', {
    'index.php': `require __DIR__ . "/options.php"; require __DIR__ . "/lib/a.php"; ${BOOT} require __DIR__ . "/start.php";`,
    'options.php': '$kit = %;',
    'lib/a.php': 'function kit_folder() { global $kit; return $kit; }',
    'start.php': 'require kit_folder() . "/helper.php";',
  }],
  ['a relative path from a script in another folder', '__DIR__ . "/helper.php"', '"../../kit/helper.php"', {
    'index.php': `${BOOT} require __DIR__ . "/lib/start.php";`,
    'lib/start.php': 'require %;',
  }],
  ['a loader that makes classes up', 'false', 'true', {
    'index.php': `require __DIR__ . "/lib/loader.php"; spl_autoload_register(["Loader", "load"]); ${BOOT}`,
    'lib/loader.php': 'class Loader { public static function load($name) { if (%) class_alias("stdClass", $name); } }',
  }],
  ['a loader that a script points outside', '__DIR__ . "/lib"', '"/usr/share/kit"', {
    'index.php': 'require __DIR__ . "/lib/loader.php"; Loader::add(%); echo 1;',
    'lib/loader.php': FOLDER_LOADER,
  }],
  ['a loader that is pointed outside from deep in an application', '__DIR__', '"/usr/share/kit"', {
    'index.php': 'require __DIR__ . "/lib/loader.php"; require __DIR__ . "/lib/app.php"; run_app();',
    'lib/app.php': 'function run_app() { set_up_app(); echo 1; } function set_up_app() { Loader::add(%); }',
    'lib/loader.php': FOLDER_LOADER,
  }],
  ['a loader that has been asked for several classes', '__DIR__ . "/lib"', '"/usr/share/kit"', {
    'index.php': `require __DIR__ . "/lib/loader.php"; Loader::add(__DIR__ . "/lib"); ${CLASSES.map((name) => `new ${name}();`).join(' ')} Kit::add(%);`,
    'lib/loader.php': FOLDER_LOADER,
    'lib/Kit.php': 'class Kit extends Fourth { public static function add($folder) { Loader::add($folder); } }',
    ...CLASS_FILES,
  }],
  ['a loader that gives a class its old name as it loads it', 'Gadget', 'Widget', {
    'index.php': `require __DIR__ . "/lib/loader.php"; ${CLASSES.map((name) => `new ${name}();`).join(' ')} ${BOOT}`,
    'lib/loader.php': `spl_autoload_register(function ($name) {
      if (is_file(__DIR__ . "/$name.php")) require __DIR__ . "/$name.php";
      if ($name === "Fourth") class_alias($name, "Old_" . "%");
    });`,
    ...CLASS_FILES,
  }],
  ['a loader that opens a second file for a class', 'Old_Gadget', 'Old_Widget', {
    'index.php': `require __DIR__ . "/lib/loader.php"; ${CLASSES.map((name) => `new ${name}();`).join(' ')} ${BOOT}`,
    'lib/loader.php': `spl_autoload_register(function ($name) {
      if (is_file(__DIR__ . "/$name.php")) require __DIR__ . "/$name.php";
      if (is_file(__DIR__ . "/../.made/$name.php")) require __DIR__ . "/../.made/$name.php";
    });`,
    '.made/Fourth.php': 'class % {}',
    ...CLASS_FILES,
  }],
  ['a loader that extends a class from a folder which is not known', 'Gadget', 'Widget', {
    'index.php': `require __DIR__ . "/lib/loader.php"; ${BOOT} echo 1;`,
    'lib/loader.php': `spl_autoload_register(function ($name) {
      $file = getenv("MODULE") . "/$name.php";
      if (is_file($file)) require $file;
      if (class_exists($name . "_Core", false)) eval("class $name extends {$name}_Core {}");
    });`,
    'modules/kit/Old_Widget.php': 'class Old_%_Core {}',
  }],
  ['an alias that a helper makes of its argument', 'Gadget', 'Widget', {
    'index.php': `require __DIR__ . "/lib/old.php"; keep_old_name("%"); ${BOOT}`,
    'lib/old.php': 'function keep_old_name($name) { class_alias("stdClass", "Old_$name"); }',
  }],
  ['an alias that a loader makes of each class', 'Kit_', 'Old_', {
    'index.php': `require __DIR__ . "/lib/loader.php"; new Widget(); ${BOOT}`,
    'lib/Widget.php': 'class Widget {}',
    'lib/loader.php': `spl_autoload_register(function ($name) {
      if (is_file(__DIR__ . "/$name.php")) require __DIR__ . "/$name.php";
      if (class_exists($name, false)) class_alias($name, "%" . $name);
    });`,
  }],
  ['a loader in a branch that exits, which a script points outside', '__DIR__ . "/lib"', '"/usr/share/kit"', {
    'index.php': `if (getenv("API")) { require __DIR__ . "/lib/loader.php"; Loader::add(%); ${BOOT} exit; } echo 1;`,
    'lib/loader.php': FOLDER_LOADER,
  }],
  ['an old loader', '__DIR__ . "/lib', '"/usr/share/kit', {
    'index.php': `function __autoload($name) { include %/$name.php"; } ${BOOT} echo 1;`,
    'loadstone.json': '{ "phpVersion": "7.1" }',
  }],
  ['an alias that is put together', 'Gadget', 'Widget', {
    'index.php': `require __DIR__ . "/lib/old.php"; keep_old_names(); ${BOOT}`,
    'lib/old.php': 'function keep_old_names() { foreach (["%"] as $name) class_alias("stdClass", "Old_$name"); }',
  }],
  ['a file of another extension', 'Old_Gadget', 'Old_Widget', {
    'index.php': `${BOOT} function widgets() { require __DIR__ . "/lib/widgets.lib"; } echo 1;`,
    'lib/widgets.lib': 'class % {}',
  }],
  ['a check before the file’s include', 'true', 'extension_loaded("kit")', {
    'index.php': 'if (%) require __DIR__ . "/lib/all.php"; echo 1;',
    'lib/all.php': 'function all() {} require __DIR__ . "/page.php";',
  }],
  ['a file that a loader has loaded under a longer name, and that computes an alias', 'strlen', 'shorten', {
    'index.php': `spl_autoload_register(function ($name) { if ($name === "Old_Widget_Base") require __DIR__ . "/lib/Base.php"; });
      spl_autoload_register(function ($name) { if ($name === "Old_Widget") spl_autoload_call("{$name}_Base"); });
      function shorten($name) { class_alias($name, getenv($name)); } ${BOOT}`,
    'lib/Base.php': 'class Old_Widget_Base {} %("Old_Widget_Base");',
  }],
  ['a switch for a component that is not here', 'new', 'old', {
    'index.php': BOOT,
    'lib/page.php': 'class Page { function show() { if ($this->isActive("%")) return new Old_Widget(); } }',
  }],
  ['a check before a dynamic include', 'true', 'extension_loaded("kit")', {
    'index.php': 'function open($name) { if (%) require __DIR__ . "/lib/$name.php"; } open($_GET["page"]);',
  }],
  ['a guard on a constant that nothing defines', 'HERE', 'HOST', {
    'index.php': `define("HERE", 1); ${BOOT}`,
    'lib/part.php': 'defined("%") or die; function part() {}',
  }],
  ['Composer’s autoloader, included by a function', 'lib/helper.php', 'vendor/autoload.php', {
    'index.php': `${BOOT} function start() { require __DIR__ . "/%"; } start();`,
  }],
  ['a package that package.xml requires', 'Other', 'Old_Widget', {
    'index.php': BOOT,
    'package.xml': '<package><dependencies><package><name>%</name></package></dependencies></package>',
  }],
  ['a rule for a folder that each installation fills', 'kits', 'plugins', {
    'composer.json': '{"autoload": {"psr-0": {"Old_": "%/"}}}',
    'kits/index.php': '',
    'plugins/index.php': '',
  }],
  ['a submodule that is not checked out', 'other', 'old', {
    'index.php': BOOT,
    '.gitmodules': '[submodule "kit"]\n\tpath = addons/%\n',
  }],
  ['another project’s test bootstrap, which is not listed', 'Other', 'Old_Widget', {
    'index.php': BOOT,
    'sub/composer.json': '{}',
    'sub/phpunit.xml': '<phpunit bootstrap=".phpunit/bootstrap.php"/>',
    'sub/.phpunit/bootstrap.php': 'class % {}',
  }],
];

async function findings(files, text, respelling = () => false) {
  const php = ([path, code]) => [path, /\.(json|xml|gitmodules)$/.test(path) ? code.replace('%', text) : respell(`<?php\n${code.replace('%', text)}\n`, respelling)];
  const { engine } = engineFor(Object.fromEntries(Object.entries({ ...SCRIPTS, 'lib/page.php': PAGE, 'lib/helper.php': HELPER, ...files }).map(php)));
  const told = (diagnostics) => diagnostics.filter(({ code }) => code === 'unresolved-class').map(({ message }) => message.replace(/[:.].*/, ''));
  await engine.foresee([OPEN]);
  return { early: told(engine.preview(OPEN)), final: told(engine.diagnose(OPEN)) };
}

describe('findings from a narrow excerpt', () => {
  for (const [title, harmless, excusing, files] of EXCUSES) {
    it(`heed ${title}`, async () => {
      assert.deepEqual(await findings(files, excusing), { early: [], final: [] });
      const { early, final } = await findings(files, harmless);
      assert.equal(final.length, 1);
      assert.deepEqual(early, final);
    });
  }

  for (const [how, respelling] of Object.entries(RESPELLINGS)) {
    it(`are not taken back with ${how}`, async () => {
      const takenBack = [];
      for (const [title, , excusing, files] of EXCUSES) {
        const { early, final } = await findings(files, excusing, respelling);
        if (early.length > final.length) takenBack.push(title);
      }
      assert.deepEqual(takenBack, []);
    });
  }

  it('heed a package that is not installed, and is named after a namespace under a loader’s prefix', async () => {
    const files = {
      'composer.json': '{"require": {"%": "*"}}',
      'index.php': `spl_autoload_register(function ($name) {
        if (str_starts_with($name, "Shop\\\\") && is_file($file = __DIR__ . "/src/" . strtr(substr($name, 5), "\\\\", "/") . ".php")) require $file;
      }); ${BOOT}`,
      'src/Cart.php': 'namespace Shop; class Cart {}',
      'lib/page.php': 'class Page { function show() { return new Shop\\Export\\Sheet(); } }',
    };
    assert.deepEqual(await findings(files, 'acme/shop-export'), { early: [], final: [] });
    assert.equal((await findings(files, 'acme/mail')).final.length, 1);
  });

  it('heed a missing file behind a switch that is on', async () => {
    const files = {
      'index.php': `require __DIR__ . "/lib/edition.php"; if (is_pro()) require "/opt/pro/start.php"; ${BOOT}`,
      'lib/edition.php': '$pro = true; function is_pro() { global $pro; return $pro; }',
    };
    assert.deepEqual(await findings(files, ''), { early: [], final: [] });
  });

  it('heed a check that another file keeps in a global', async () => {
    const files = { 'lib/page.php': 'if ($hasKit) new Old_Widget();', 'lib/checks.php': '$hasKit = extension_loaded("kit");' };
    assert.deepEqual(await findings(files, ''), { early: [], final: [] });
  });

  it('heed a library that only shows in the use of its names', async () => {
    const uses = 'kit_a(); kit_b(); kit_c(); kit_d(); new Kit();';
    const users = Object.fromEntries(Array.from({ length: 10 }, (_, index) => [`lib/User${index}.php`, `class User${index} { function run() { ${uses} } }`]));
    const files = { ...users, 'lib/page.php': 'class Page { function show() { % return new Old_Widget(); } }' };
    for (const use of ['kit_a();', 'new Kit();']) assert.deepEqual(await findings(files, use), { early: [], final: [] });
    const { early, final } = await findings(files, '');
    assert.equal(final.length, 1);
    assert.deepEqual(early, final);
  });

  it('heed a host that only shows in a parent class', async () => {
    const noScripts = Object.fromEntries(Object.keys(SCRIPTS).map((path) => [path, '']));
    const files = { ...noScripts, 'lib/Main.php': 'class Main % {}' };
    assert.deepEqual(await findings(files, 'extends Board\\Extension'), { early: [], final: [] });
    const { early, final } = await findings(files, '');
    assert.equal(final.length, 1);
    assert.deepEqual(early, final);
  });

  it('heed a class that Magento writes', async () => {
    const files = {
      'composer.json': '{"autoload": {"psr-4": {"Shop\\\\": "src/"}}, "require": {"%": "*"}}',
      'src/Cart.php': 'namespace Shop; class Cart {}',
      'lib/page.php': 'class Page { function show() { return new Shop\\CartFactory(); } }',
    };
    assert.deepEqual(await findings(files, 'magento/framework'), { early: [], final: [] });
    const { early, final } = await findings(files, 'acme/mail');
    assert.equal(final.length, 1);
    assert.deepEqual(early, final);
  });

  it('heed a method that starts another application', async () => {
    const files = { 'lib/page.php': 'class Page { function show() { return new Old_Widget(); } function start($folder) { require "$folder/embed.php"; } }' };
    assert.deepEqual(await findings(files, ''), { early: [], final: [] });
  });

  it('heed a check that another file wraps', async () => {
    const files = { 'lib/page.php': 'if (has("Old_Widget")) new Old_Widget();', 'lib/checks.php': 'function has($name) { return class_exists($name); }' };
    assert.deepEqual(await findings(files, ''), { early: [], final: [] });
  });

  it('heed a helper that has a mocking library make the class', async () => {
    const { engine } = engineFor({
      'composer.json': '{"autoload": {"psr-4": {"Shop\\\\": "src/"}}}',
      'src/Cart.php': '<?php namespace Shop; class Cart {}',
      'tests/helpers.php': '<?php function double_for($class) { Doubles::make($class, $class . "Double"); }',
      'tests/CartTest.php': '<?php function test() { new Shop\\CartDouble(); new Shop\\Basket(); }',
    });
    const file = `${ROOT}/tests/CartTest.php`;
    const told = (diagnostics) => diagnostics.map(({ message }) => /`(.*?)`/.exec(message)[1]);
    await engine.foresee([file]);
    assert.deepEqual([told(engine.preview(file)), told(engine.diagnose(file))], [['Shop\\Basket'], ['Shop\\Basket']]);
  });

  it('take the result of a hook for granted after a few calls', async () => {
    const { engine } = engineFor(Object.fromEntries(Object.entries({
      ...SCRIPTS, 'lib/page.php': PAGE, 'lib/helper.php': HELPER,
      'index.php': `require __DIR__ . "/lib/hooks.php"; ${'filtered(true); '.repeat(20)} ${BOOT} require filtered(__DIR__) . "/lib/helper.php";`,
      'lib/hooks.php': 'function filtered($value) { basename("x"); return $_GET["listener"] ? $_GET["listener"]($value) : $value; }',
    }).map(([path, code]) => [path, `<?php\n${code}\n`])));
    assert.equal((await countingRunsOf(() => engine.foresee([OPEN]))).runs, 3);
    assert.deepEqual(engine.preview(OPEN).map(({ code }) => code), ['unresolved-class']);
  });

  it('end on text that is made to keep a search busy', async () => {
    const doubling = Array.from({ length: 40 }, (_, index) => `define("C${index + 1}", C${index} . C${index});`).join('\n');
    const { early, final } = await findings({
      'index.php': `${BOOT} echo ${'$kit["a"]["b"] . '.repeat(60)} 1; require __DIR__ . "/start.php";`,
      'start.php': 'require $kit["dir"] . $_GET["page"];',
      'lib/long.php': `define("C0", "/x");\n${doubling}\nfunction never() { include C40; }`,
    }, '');
    assert.deepEqual(early.filter((one) => !final.includes(one)), []);
  });
});
