import assert from 'node:assert/strict';
import { runInProcess } from '../support/cli.js';
import { inFolder } from '../support/folders.js';

describe('the command line', () => {
  for (const command of ['check', 'fix', 'why', 'classmap', 'graph', 'lsp']) {
    it(`has help for ${command}`, async () => {
      const { status, stdout, stderr } = await runInProcess('/', command, '--help');
      assert.deepEqual([status, stderr], [0, '']);
      assert.match(stdout, new RegExp(`^Usage: loadstone ${command} `));
      assert.match((await runInProcess('/', '--help')).stdout, new RegExp(`^  ${command} `, 'm'));
    });
  }

  const MISTAKES = [
    [['chek'], /unknown command 'chek' \(Did you mean check\?\)/],
    [['check', '--formt', 'json'], /unknown option '--formt' \(Did you mean --format\?\)/],
    [['check', '--format', 'xml'], /text, json, github, sarif, checkstyle/],
    [['check', '--fail-on', 'hint'], /error, warning, info/],
    [['check', '--jobs', '0'], /whole number/],
    [['check', '--baseline', 'a.json', '--write-baseline', 'b.json'], /cannot be used with/],
    [['check', 'nowhere'], /nowhere does not exist\.\n/],
    [['check', 'Index.php'], /Index\.php does not exist\. Did you mean index\.php\?/],
    [['check', 'two\nlines'], /two<U\+000A>lines does not exist/],
    [['check', '/dev/null'], /neither a file nor a folder|does not exist/],
    [['fix', '--only', 'namespace-mismach'], /Did you mean namespace-mismatch\?/],
    [['why'], /missing required argument 'NAME'/],
    [['why', ''], /NAME is empty/],
    [['why', 'A', '--from', 'nowhere.php'], /nowhere\.php does not exist/],
    [['classmap', 'a', 'b'], /too many arguments/],
  ];
  for (const [args, message] of MISTAKES) {
    it(`answers ${JSON.stringify(args.join(' '))} with one line and status 2`, () => inFolder({ 'index.php': '<?php\n' }, async (root) => {
      const { status, stdout, stderr } = await runInProcess(root, ...args);
      assert.deepEqual([status, stdout], [2, '']);
      assert.match(stderr, /^loadstone: .*\n$/);
      assert.match(stderr, message);
    }));
  }

  it('stops at a wrong setting, and names its key', () => inFolder({
    'index.php': '<?php\n', 'loadstone.json': '{"entryPoints": 5}',
  }, async (root) => {
    const { status, stdout, stderr } = await runInProcess(root, 'check');
    assert.deepEqual([status, stdout], [2, '']);
    assert.match(stderr, /^loadstone: .*entryPoints.*\n$/);
  }));

  it('tells of an entry point pattern that matches nothing, and goes on', () => inFolder({
    'web/index.php': '<?php\n', 'run': '<?php\n', 'loadstone.json': '{"entryPoints": ["web/*.php", "run", "www/*.php", "cron.php"]}',
  }, async (root) => {
    const { status, stderr } = await runInProcess(root, 'check');
    assert.equal(status, 0);
    assert.equal(stderr, 'loadstone: The setting "entryPoints" matches no file with "www/*.php", "cron.php".\n');
  }));
});
