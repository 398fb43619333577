import { seededRandom } from '../oracle/generator/random.js';

const PAGES = ['index.php', 'list.php', 'admin/edit.php', 'admin/show.php'];
const BOOTSTRAPS = ['boot', 'setup', 'tail'];
const LIBRARY = {
  'lib/hooks.php': 'function enable() { global $a; $a = true; } function readB() { global $b; return $b; } function loadMail() { require_once dirname(__DIR__) . "/lib/mail.php"; }'
    + ' function load($name) { $file = dirname(__DIR__) . "/classes/$name.php"; if (is_file($file)) require $file; } class Registry { static $on = false; }',
  'lib/mail.php': 'function sendMail() {} $mailer = 1;',
  'lib/money.php': 'function money() {} class Money {}',
  'lib/twin.php': 'function money() {}',
  'lib/loop.php': 'foreach ([1, 2] as $b) strlen($b);',
  'admin/local.php': 'function local() {}',
  'classes/Cart.php': 'class Cart {}',
};

/** The files of a site whose pages prepare the same few bootstraps in slightly different ways. It need not work. */
export function randomSite(seed) {
  const random = seededRandom(seed);
  const some = (low, high, make) => Array.from({ length: random.between(low, high) }, make);
  const files = { ...LIBRARY };
  for (const [index, name] of BOOTSTRAPS.entries()) {
    const writer = new Writer(random, "dirname(__DIR__) . '", BOOTSTRAPS.slice(index + 1));
    files[`inc/${name}.php`] = some(2, 6, () => writer.statement(2)).join('\n');
  }
  // Pages draw on a few statements, so that they often come to a bootstrap in the same state.
  const writer = new Writer(random, "ROOT . '", []);
  const stock = some(3, 5, () => writer.statement(1));
  for (const page of PAGES) {
    const start = `define('ROOT', ${page.includes('/') ? 'dirname(__DIR__)' : '__DIR__'});\nrequire_once ROOT . '/lib/hooks.php';`;
    const boot = writer.around(`${random.pick(['require', 'require_once'])} ROOT . '/inc/${random.pick(['boot', 'boot', 'boot', 'setup'])}.php';`);
    files[page] = [start, ...some(0, 3, () => random.pick(stock)), boot, ...some(1, 4, () => writer.statement(1))].join('\n');
  }
  return Object.fromEntries(Object.entries(files).map(([file, code]) => [file, `<?php\n${code}\n`]));
}

class Writer {
  constructor(random, root, bootstraps) {
    Object.assign(this, { pick: random.pick, chance: random.chance, root, bootstraps });
  }

  statement(depth) {
    const { pick, chance } = this;
    if (depth > 0 && chance(0.25)) return `if (${this.test()}) {\n${chance(0.25) ? this.jump() : this.statement(depth - 1)}\n}${chance(0.3) ? ` else {\n${this.statement(depth - 1)}\n}` : ''}`;
    return pick([this.setting, this.setting, this.include, this.include, this.use, this.use, this.preparation]).call(this);
  }

  around(include) {
    const { pick, chance } = this;
    if (chance(0.7)) return include;
    return pick([`try {\n${include}\n} catch (Exception $e) {\n${this.statement(0)}\n}`, `if (${this.test()}) {\n${include}\n}`, `$b = ${include}`, `@${include}`]);
  }

  test() {
    return `${this.pick(['', '!'])}${this.pick([
      '$a', 'isset($b)', 'empty($b)', "defined('MODE')", "function_exists('money')", "class_exists('Cart')", "isset($_GET['x'])", 'rand(0, 1)', 'Registry::$on', "isset($list['k'])",
    ])}`;
  }

  jump() {
    return this.pick(['return;', 'exit;', 'throw new Exception();']);
  }

  setting() {
    return this.pick([
      '$a = true;', '$a = false;', '$b = 1;', "$b = 'mail';", "$b = 'money';", "$b = $_GET['b'];", 'unset($b);', "define('MODE', 1);", 'Registry::$on = true;', 'Registry::$on = false;',
      '$list = [];', "$list['k'] = 1;", 'enable();',
    ]);
  }

  preparation() {
    return this.pick([
      "call_user_func(base64_decode('eA=='));", 'extract(unserialize(getenv("x")));', "spl_autoload_register('load');", `chdir(${this.root}/lib');`,
      `set_include_path(${this.root}/lib');`, "if (!ctype_alpha($_GET['b'])) exit;", 'loadMail();',
    ]);
  }

  include() {
    const { pick, root, bootstraps } = this;
    const paths = [
      ...['mail', 'money', 'twin', 'loop', 'gone'].map((name) => `${root}/lib/${name}.php'`), `${root}/lib/' . $b . '.php'`, "'mail.php'", "'lib/money.php'", "'local.php'",
      ...[...bootstraps, ...bootstraps].map((name) => `${root}/inc/${name}.php'`),
    ];
    return `${pick(['require', 'require_once', 'require_once', 'include'])} ${pick(paths)};`;
  }

  use() {
    return this.pick(['sendMail();', 'money();', 'new Money();', 'new Cart();', 'local();', 'echo MODE;', 'echo $b;', 'echo $mailer;', 'echo readB();']);
  }
}
