import assert from 'node:assert/strict';
import { Engine } from '../../../server/src/engine.ts';
import { MemoryHost } from '../../../server/src/host/memory-host.ts';
import { CHECKS } from '../../../server/src/rules/rules.ts';
import { signatureOf } from '../../../server/src/runtime/evaluator/builtin-calls.ts';
import { engineFor } from '../../support/engine.js';

const findings = (engine) => engine.files().flatMap((file) => engine.diagnose(file));
const codes = (engine) => findings(engine).map(({ code, location }) => `${code} ${location.file}`);
const OTHER = '<?php new Nothing();';
const STILL_CHECKED = 'unresolved-class /app/other.php';

describe('a file that is listed but cannot be read', () => {
  for (const problem of ['cannot be read (permission denied)', 'does not exist']) {
    it(`is skipped, and silences only the code that loads it, if it ${problem}`, () => {
      class RefusingHost extends MemoryHost {
        readFile(path) {
          return path === '/app/lib.php' ? { problem } : super.readFile(path);
        }
      }
      const host = new RefusingHost({ '/app/lib.php': '<?php class A {}', '/app/index.php': "<?php require 'lib.php'; new A();", '/app/other.php': OTHER });
      const engine = new Engine({ host, roots: ['/app'], log: assert.fail });
      assert.deepEqual(codes(engine), ['file-skipped /app/lib.php', STILL_CHECKED]);
      assert.ok(findings(engine)[0].message.includes(problem));
    });
  }

  it('breaks no question and no fix if it vanishes after the walks', () => {
    const { engine, host } = engineFor({ 'lib.php': '<?php function a() {}', 'index.php': "<?php a(); require 'Lib.php'; // @loadstone-ignore x" });
    const found = findings(engine);
    host.remove('/app/index.php');
    for (const finding of found) finding.fixes();
    engine.diagnose('/app/index.php');
    engine.update(['/app/index.php']);
    assert.deepEqual([found.length > 0, engine.files(), codes(engine)], [true, ['/app/lib.php'], []]);
  });
});

describe('a corrupt installed.json', () => {
  const odd = (fields) => JSON.stringify({ packages: [{ name: 'acme/log', ...fields }] });
  for (const text of [
    '', '{"packages": [{"name": "acme/l', 'null', '{"packages": 7}', '[null, 7, [], {"name": 7}]', '['.repeat(50_000),
    odd({ autoload: 7, require: 'x', 'include-path': {} }), odd({ autoload: { 'psr-4': { 'Acme\\': [7, null] }, files: 'a', classmap: [{}] } }),
    odd({ 'install-path': '\0', extra: { laravel: 7 } }),
  ]) {
    it(`raises no alarm about the package's classes, and own files are checked: ${text.slice(0, 90)}`, () => {
      const { engine } = engineFor({
        'composer.json': '{"require": {"acme/log": "^1"}, "autoload": {"psr-4": {"Shop\\\\": "src/"}}}',
        'vendor/autoload.php': '<?php',
        'vendor/composer/installed.json': text,
        'vendor/acme/log/src/Logger.php': '<?php namespace Acme; class Logger {}',
        'src/Cart.php': '<?php namespace Shop\\Store; class Cart {}',
        'index.php': "<?php require 'vendor/autoload.php'; new Acme\\Logger();",
      });
      // A list that is well formed but for one package's rules is believed, so that package loads nothing.
      const files = text.startsWith('{"packages":[') ? /src\// : /\.php$/;
      assert.deepEqual(codes(engine).filter((found) => files.test(found)), ['namespace-mismatch /app/src/Cart.php']);
      assert.ok(files.test('src/') || engine.diagnose('/app/composer.json').length > 0, 'Nothing tells of it.');
    });
  }
});

describe('a fault in Loadstone itself', () => {
  const fail = () => {
    throw new Error('broken on purpose');
  };

  function logged(files) {
    const log = [];
    const found = codes(engineFor(files, { log: (message) => log.push(message.split('\n')[0]) }).engine);
    return { found, log };
  }

  it('is logged if a rule has it, and the other rules go on', () => {
    const rule = CHECKS.find(({ code }) => code === 'unresolved-function');
    const { check } = rule;
    rule.check = fail;
    try {
      assert.deepEqual(logged({ 'other.php': `${OTHER} nothing();` }),
        { found: [STILL_CHECKED], log: ['The rule unresolved-function failed on other.php: Error: broken on purpose'] });
    } finally {
      rule.check = check;
    }
  });

  it('is logged if a walk has it, and the other walks go on', () => {
    const signature = signatureOf('basename');
    const { model } = signature;
    signature.model = fail;
    try {
      const { found, log } = logged({ 'index.php': "<?php echo basename('a');", 'other.php': "<?php require __DIR__ . '/none.php';" });
      assert.deepEqual([found, [...new Set(log)]], [['unresolved-include /app/other.php'], ['The walk of index.php failed: Error: broken on purpose']]);
    } finally {
      signature.model = model;
    }
  });
});
