/*
 * What a site's code is about. `files` are there from the start, `start` runs first, `steps` are statements and `tests` are conditions that cannot fail.
 * `INCLUDE` stands for any of the four keywords.
 */
export const THEMES = [
  {
    files: {
      'lib/mail.php': 'function sendMail() {} class Mail {}',
      'lib/smtp.php': 'require_once __DIR__ . "/mail.php"; class Smtp extends Mail {}',
      'lib/fake.php': 'function sendMail() {}',
      'lib/queue.php': 'class Queue extends Mail {}',
    },
    start: 'function useLibrary($name) { require_once ROOT . "/lib/$name.php"; }',
    steps: [
      ...['mail', 'mail', 'smtp', 'fake', 'queue'].map((name) => `INCLUDE ROOT . '/lib/${name}.php';`),
      "useLibrary('mail');", "useLibrary('smtp');", 'sendMail();', 'sendMail();', 'new Mail();', 'new Smtp();', 'new Queue();',
    ],
    tests: ["function_exists('sendMail')", "class_exists('Mail')", "class_exists('Smtp', false)", "is_callable('sendMail')"],
  },
  {
    files: { 'db/mysql.php': 'function query() {} function onMysql() {}', 'db/pgsql.php': 'function query() {} function onPgsql() {}' },
    start: "$driver = 'none';",
    steps: [
      "$driver = 'mysql';", "$driver = 'pgsql';", "$driver = TEST ? 'mysql' : 'pgsql';", "$driver = TEST ? 'mysql' : 'none';",
      'INCLUDE ROOT . "/db/$driver.php";', 'INCLUDE ROOT . "/db/$driver.php";', "INCLUDE ROOT . '/db/mysql.php';", "INCLUDE ROOT . '/db/' . (TEST ? 'pgsql' : 'mysql') . '.php';",
      'query();', 'onMysql();', 'onPgsql();',
    ],
    tests: ["($driver ?? '') == 'mysql'", "($driver ?? 'none') !== 'none'", "in_array($driver ?? '', ['mysql', 'pgsql'])", "function_exists('query')"],
  },
  {
    files: { 'parts/head.php': 'echo 1;', 'skins/dark.php': 'echo 2;', 'admin/menu.php': 'echo 3;' },
    start: "$folder = 'parts'; $part = 'head';",
    steps: [
      "$folder = 'parts'; $part = 'head';", "$folder = 'skins'; $part = 'dark';", "$folder = 'skins';", "$part = 'dark';", "$part = 'gone';",
      "[$folder, $part] = TEST ? ['parts', 'head'] : ['skins', 'dark'];", 'INCLUDE ROOT . "/$folder/$part.php";', 'INCLUDE ROOT . "/$folder/$part.php";',
      'INCLUDE ROOT . "/skins/$part.php";', "chdir(ROOT . '/parts');", 'chdir(ROOT);', "set_include_path(ROOT . '/skins');",
      "INCLUDE 'head.php';", "INCLUDE 'dark.php';", "INCLUDE 'menu.php';", "INCLUDE './parts/head.php';", "INCLUDE '../parts/head.php';",
    ],
    tests: ["($folder ?? '') == 'skins'", "($part ?? '') != 'gone'", "file_exists('head.php')", "is_dir('parts')"],
  },
  {
    files: { 'conf/mode.php': "define('MODE', 'plain');", 'conf/safe.php': "if (defined('MODE')) return; define('MODE', 'safe'); function isSafe() {}" },
    steps: [
      "define('MODE', 'plain');", "define('MODE', 'safe');", "defined('MODE') or define('MODE', 'late');", "INCLUDE ROOT . '/conf/mode.php';",
      "INCLUDE ROOT . '/conf/safe.php';", 'echo MODE;', 'echo MODE;', 'isSafe();', 'if (true) { function inline() {} }', 'inline();',
    ],
    tests: ["defined('MODE')", "(defined('MODE') && MODE == 'safe')", "function_exists('inline')"],
  },
  {
    files: { 'views/title.php': 'echo $title;', 'views/user.php': 'if ($showsUser ?? false) echo $user;', 'conf/texts.php': "$title = 'Home';", 'conf/user.php': "$user = 'Ann'; $showsUser = true;" },
    start: 'function render($view, $values) { extract($values); include ROOT . "/views/$view.php"; }',
    steps: [
      "$title = 'Page';", "$title ??= 'Other';", 'unset($title);', 'echo $title;', 'echo $user;', "$GLOBALS['title'] = 'Any';", 'global $title;', '$showsUser = false;',
      ...['views/title', 'views/user', 'conf/texts', 'conf/user'].map((name) => `INCLUDE ROOT . '/${name}.php';`), "render('title', ['title' => 'View']);", "render('user', []);",
    ],
    tests: ['isset($title)', 'empty($user)', '!empty($showsUser)'],
  },
  {
    files: { 'classes/Cart.php': 'class Cart extends Base {}', 'classes/Base.php': 'class Base {}', 'models/Order.php': 'class Order { static function make() { return new Cart(); } }' },
    start: `function loadClass($name) { if (is_file($file = ROOT . "/classes/$name.php")) require $file; }
class Loader {
static $folders = [];
static function add($folder) { self::$folders[] = $folder; }
static function start() { spl_autoload_register([self::class, 'load']); }
static function load($name) { foreach (self::$folders as $folder) if (is_file($file = ROOT . "/$folder/$name.php")) return require $file; }
}`,
    steps: [
      "spl_autoload_register('loadClass');", "spl_autoload_register('loadClass');", "spl_autoload_unregister('loadClass');", "Loader::start();", "Loader::add('models');", "Loader::add('classes');",
      ...['classes/Cart', 'classes/Base', 'models/Order'].map((name) => `INCLUDE ROOT . '/${name}.php';`), 'new Cart();', 'new Base();', 'new Order();', 'Order::make();',
    ],
    tests: ["class_exists('Cart')", "class_exists('Base', false)", "class_exists('Order')"],
  },
  {
    files: { 'lib/money.php': 'function money() {}' },
    start: "function useMoney() { static $isDone = false; if (!$isDone) require ROOT . '/lib/money.php'; $isDone = true; }",
    steps: [
      "require ROOT . '/lib/money.php'; $done = true;", "require ROOT . '/lib/money.php'; $loaded['money'] = 1;", "require ROOT . '/lib/money.php'; Request::$hasMoney = true;",
      "require ROOT . '/lib/money.php';", '$done = true;', '$done = false;', "$loaded['money'] = 1;", '$count = ($count ?? 0) + 1;', 'useMoney();', 'money();', 'money();',
    ],
    tests: ['empty($done)', "isset($loaded['money'])", 'Request::$hasMoney', '($count ?? 0) > 0', "in_array(ROOT . '/lib/money.php', get_included_files())"],
  },
  {
    files: { 'mod/log.php': 'class Log {}', 'mod/audit.php': 'class Audit extends Log {}', 'mod/feed.php': 'function feed() {}' },
    start: "$modules = []; $next = 'none'; $isChosen = false;",
    steps: [
      ...['log', 'log', 'audit', 'feed'].map((name) => `$modules[] = '${name}';`), "$modules = ['log', 'audit'];", '$modules = [];', "$modules['main'] = 'feed';",
      "$modules = array_merge($modules, ['feed']);", ...[1, 2, 3].map(() => 'foreach ($modules as $name) INCLUDE ROOT . "/mod/$name.php";'),
      "$next = 'feed'; $isChosen = true;", "$next = action() == 'edit' ? 'log' : 'none';", 'INCLUDE ROOT . "/mod/$next.php";', 'new Audit();', 'feed();',
    ],
    tests: ['empty($modules)', "in_array('feed', $modules ?? [])", '!empty($isChosen)', "in_array($next ?? '', ['log', 'feed'])"],
  },
];

/** Each page starts with this file. */
export const BASE = `define('ROOT', dirname(__DIR__));
define('IS_A', isset($_GET['a']));
$isB = isset($_GET['b']);
$config = ['a' => IS_A, 'do' => $_GET['do'] ?? 'list'];
class Request { static $hasMoney = false; static $isB; static function has($key) { return isset($_GET[$key]); } }
Request::$isB = $isB;
function action() { return $_GET['do'] ?? 'list'; }
function leave() { exit; }`;

/** Many ways to ask the same three things of the request. */
export const REQUEST_TESTS = [
  "isset($_GET['a'])", "isset($_GET['a'])", 'IS_A', "!empty($config['a'])", "Request::has('a')", "!empty($_GET['b'])", '!empty($isB)', 'Request::$isB',
  "action() == 'edit'", "action() != 'list'", "($_GET['do'] ?? '') === 'edit'", "($config['do'] ?? '') == 'list'",
];
