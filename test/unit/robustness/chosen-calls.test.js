import assert from 'node:assert/strict';
import { countedCheck } from '../../support/counted-check.js';

const PAGES = 60;
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const pages = (code) => Object.fromEntries(times(PAGES, (index) => [`page${index}.php`, `<?php require __DIR__ . '/lib/start.php'; ${code}`]));
// After this, a run chooses its calls.
const LONG_START = times(4000, (index) => `$text${index} = 'a' . 'b';`).join('\n');

describe('the calls that a long run follows', () => {
  it('leaves out a function that includes a file only on its way to an exit', () => {
    const { codes, runs } = countedCheck({
      'lib/error-page.php': "<?php echo 'Sorry';",
      'lib/start.php': `<?php ${LONG_START}
        function fail() { require __DIR__ . '/error-page.php'; exit; }
        function refuse() { fail(); }
        function parameter($name) { basename($name); if (!isset($_GET[$name])) refuse(); return 1; }`,
      ...pages("parameter('id');"),
    });
    assert.deepEqual(codes, []);
    assert.ok(runs > 0 && runs < PAGES / 4, `${runs} runs`);
  });

  it('leaves a loader’s long logging once that cannot be followed, and still finds its classes', () => {
    const { codes, runs } = countedCheck({
      'index.php': `<?php
        function setting($name) { basename($name); ${times(50, (index) => `$part = 'a' . ${index};`).join(' ')} }
        function note($text) { $GLOBALS['log']->write($text); ${times(200, (index) => `setting('name${index}');`).join(' ')} }
        spl_autoload_register(function ($name) { note($name); require __DIR__ . "/lib/$name.php"; });
        function all() { ${times(PAGES, (index) => `new Part${index};`).join(' ')} }`,
      ...Object.fromEntries(times(PAGES, (index) => [`lib/Part${index}.php`, `<?php class Part${index} {}`])),
    });
    assert.deepEqual(codes, []);
    assert.ok(runs > 0 && runs < PAGES * 50, `${runs} runs`);
  });

  it('stops repeating a costly call in open runs, and still follows it for a new name and for every page', () => {
    const MANY = 400;
    const { codes, runs } = countedCheck({
      'lib/start.php': `<?php ${LONG_START}
        function connect($driver) { basename($driver); ${times(200, (index) => `$part = 'a' . ${index};`).join(' ')} require_once __DIR__ . "/drivers/$driver.php"; }`,
      'lib/drivers/mysql.php': '<?php function mysql_driver() {}',
      'lib/unused.php': '<?php function unused() {}',
      ...pages("connect('mysql'); unused();"),
      ...Object.fromEntries(times(MANY, (index) => [`views/part${index}.php`, "<?php require_once __DIR__ . '/../lib/start.php'; connect('mysql');"])),
      'views/zone.php': "<?php require_once __DIR__ . '/../lib/start.php'; connect('oracle');",
    });
    assert.deepEqual(codes, [...Array(PAGES).fill('never-loaded'), 'unresolved-include']);
    assert.ok(runs >= PAGES && runs < PAGES + MANY / 4, `${runs} runs`);
  });

  it('leaves a method that gives back its object once it has copied large arrays for long', () => {
    const { codes, runs } = countedCheck({
      'lib/start.php': `<?php ${LONG_START}
        class View { public $values = [${times(500, (index) => `'key${index}' => 'a'`)}];
          function assign($key) { basename($key); if (getenv($key)) $this->values[$key] = 'b'; return $this; } }
        $view = new View();`,
      ...pages(times(20, (index) => `$view->assign('key${index}');`).join(' ')),
    });
    assert.deepEqual(codes, []);
    assert.ok(runs > 0 && runs < PAGES * 5, `${runs} runs`);
  });

  it('has, for every page, a function that defines a path', () => {
    const { codes } = countedCheck({
      'lib/start.php': `<?php ${LONG_START}
        function paths() { ${times(600, (index) => `define('SIZE_${index}', 1 + 1);`).join(' ')} define('VIEWS', __DIR__ . '/views'); }
        function start() { paths(); }`,
      'lib/views/head.php': '<?php',
      ...pages("start(); require VIEWS . '/head.php'; head();"),
      'lib/head.php': '<?php function head() {}',
      'tool.php': "<?php define('VIEWS', __DIR__ . '/lib'); require VIEWS . '/head.php'; head();",
    });
    assert.deepEqual(codes, Array(PAGES).fill('never-loaded'));
  });
});
