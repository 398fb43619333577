import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Memo } from '../../../server/src/runtime/state/memo.ts';
import { engineFor, ROOT } from '../../support/engine.js';

const RUNS = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 200) };

const LIBRARY = {
  'lib/a.php': '<?php function a() {} class A {}',
  'lib/b.php': '<?php function b() {} class B extends A {}',
  'lib/c.php': "<?php function a() {} const MODE = 'c';",
  'lib/loop.php': "<?php foreach (['a', 'b'] as $name) { echo $name; }",
  'classes/K.php': '<?php class K { static $name = "a"; }',
};

const word = fc.constantFrom('a', 'b', 'c', 'loop', 'none');
const simple = fc.oneof(
  fc.tuple(word, fc.constantFrom(
    "$name = 'W';", "$config['name'] = 'W';", "define('MODE', 'W');", "K::$name = 'W';", "$object = new stdClass(); $object->name = 'W';",
    "require __DIR__ . '/lib/W.php';", "require_once __DIR__ . '/lib/W.php';", "include 'W.php';", "$GLOBALS['name'] = 'W';",
  )).map(([name, code]) => code.replace('W', name)),
  fc.constantFrom('$name', "$config['name']", 'MODE', 'K::$name', '$object->name').map((name) => `require __DIR__ . '/lib/' . ${name} . '.php';`),
  fc.constantFrom(
    'a();', 'b();', 'new A();', 'new B();', 'new K();', 'echo $name;', 'unset($name);', '$other = &$name;', "$other = 'b';", 'unfollowed();',
    "set_include_path(__DIR__ . '/lib');", "chdir(__DIR__ . '/lib');", "require_once __DIR__ . '/inner.php';", 'include $_ENV["x"];',
    "spl_autoload_register(function ($class) { require __DIR__ . \"/classes/$class.php\"; });",
  ),
);
const test = fc.constantFrom('rand()', 'isset($name)', "defined('MODE')", "!function_exists('a')", "class_exists('A')");
const statement = fc.oneof({ arbitrary: simple, weight: 3 }, fc.tuple(test, fc.oneof(simple, fc.constant('return;'))).map(([when, then]) => `if (${when}) { ${then} }`));
const lines = (maxLength) => fc.array(statement, { maxLength }).map((statements) => statements.join('\n'));
const entryPoint = fc.tuple(lines(2), lines(3)).map(([before, after]) => `<?php\n${before}\nrequire __DIR__ . '/boot.php';\n${after}\n`);

function answers(files) {
  const { engine } = engineFor(files, { settings: { entryPoints: ['page*.php'] } });
  const findings = engine.files().flatMap((file) => engine.diagnose(file))
    .map(({ code, severity, location, message }) => `${location.file}:${location.start} ${severity} ${code} ${message}`);
  return { findings, graphs: [0, 1, 2].map((index) => engine.graph(`${ROOT}/page${index}.php`)) };
}

/** Gives what `body` gives while `replay` stands in for the memo's own. */
function withReplay(replay, body) {
  const own = Memo.prototype.replay;
  Memo.prototype.replay = function (...args) {
    return replay(() => own.apply(this, args));
  };
  try {
    return body();
  } finally {
    Memo.prototype.replay = own;
  }
}

describe('entry points that share a bootstrap', () => {
  it('each see what the bootstrap overwrote after an unknown include', () => {
    const page = (code) => `<?php require __DIR__ . '/boot.php'; ${code}`;
    const boot = "<?php include $_ENV['x']; $name = 'kept'; require __DIR__ . '/lib/loop.php';";
    const { findings } = answers({ ...LIBRARY, 'boot.php': boot, 'page0.php': page(''), 'page1.php': page('echo $name;'), 'page2.php': page('') });
    assert.match(findings.join(), /scope-clobber/);
  });

  it('each have what the bootstrap lacks weighed against their own run, in any order', () => {
    const page = (code) => `<?php require __DIR__ . '/boot.php'; ${code}`;
    const pages = [page(''), page("$name = 'late';"), page('')];
    for (const shift of [0, 1, 2]) {
      const files = { ...LIBRARY, 'boot.php': '<?php echo $name;' };
      pages.forEach((text, index) => (files[`page${(index + shift) % 3}.php`] = text));
      assert.match(answers(files).findings.join(), new RegExp(`scope-missing .* only after this read when PHP is started on page${(1 + shift) % 3}`));
    }
  });

  it('tell a constant that was defined from one that a check only vouched for', () => {
    const pages = {
      'boot.php': "<?php if (defined('MODE')) { require __DIR__ . '/lib/' . MODE . '.php'; } define('MODE', 'c');",
      'page0.php': "<?php if (rand()) { include $_ENV['x']; } require __DIR__ . '/boot.php';",
      'page1.php': "<?php require __DIR__ . '/boot.php'; if (rand()) { require __DIR__ . '/lib/' . MODE . '.php'; }",
      'page2.php': '<?php',
    };
    assert.match(answers({ ...LIBRARY, ...pages }).findings.join(), /c.php:\d+ warning duplicate-definition .* page1/);
  });

  it('go by their own project for a name that two projects declare, also behind the outer one’s files', () => {
    const paths = '<?php class Paths { const VIEWS = __DIR__ . "/views"; }';
    const { engine } = engineFor({
      'composer.json': '{}', 'lib/Paths.php': paths, 'lib/views/other.php': '<?php', 'layout.php': '<?php require $page;',
      'plugin/composer.json': '{}', 'plugin/Paths.php': paths, 'plugin/views/own.php': '<?php',
      'plugin/a.php': '<?php defined("IN") or die; $page = __DIR__ . "/body.php"; require __DIR__ . "/../layout.php";',
      'plugin/body.php': '<?php require Paths::VIEWS . "/own.php";',
    });
    assert.deepEqual(engine.diagnose(`${ROOT}/plugin/body.php`).filter(({ code }) => code === 'unresolved-include'), []);
    assert.match(JSON.stringify(engine.graph(`${ROOT}/plugin/a.php`)), /plugin\/views\/own\.php/);
  });

  it('get findings at the same places in any order', () => {
    fc.assert(fc.property(fc.array(entryPoint, { minLength: 3, maxLength: 3 }), lines(5), lines(3), (pages, boot, inner) => {
      const placesWith = (order) => {
        const files = { ...LIBRARY, 'boot.php': `<?php\n${boot}\n`, 'inner.php': `<?php\n${inner}\n` };
        order.forEach((page, index) => (files[`page${index}.php`] = pages[page]));
        return answers(files).findings.map((found) => found.split(' ', 3).join(' ').replace(/page(\d)/, (_, index) => `page${order[index]}`)).sort();
      };
      assert.deepEqual(placesWith([2, 1, 0]), placesWith([0, 1, 2]));
    }), RUNS);
  });

  it('get the findings and the graphs that they get when each runs it anew', () => {
    let replays = 0;
    const counted = (replay) => {
      const result = replay();
      replays += Number(result !== undefined);
      return result;
    };
    fc.assert(fc.property(fc.array(entryPoint, { minLength: 3, maxLength: 3 }), lines(5), lines(3), (pages, boot, inner) => {
      const files = { ...LIBRARY, 'boot.php': `<?php\n${boot}\n`, 'inner.php': `<?php\n${inner}\n` };
      pages.forEach((text, index) => (files[`page${index}.php`] = text));
      assert.deepEqual(withReplay(counted, () => answers(files)), withReplay(() => undefined, () => answers(files)));
    }), RUNS);
    assert.ok(replays > RUNS.numRuns / 2, `Only ${replays} files were shared.`);
  });
});
