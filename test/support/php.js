import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { writeFiles } from './folders.js';

const COMPLAINT = /(Fatal error|Parse error|Warning|Notice): /;
const INI = ['display_errors=1', 'log_errors=0', 'error_reporting=8191', 'memory_limit=32M', 'short_open_tag=1',
  `include_path=.${path.delimiter}${process.env.PHP_LIBRARIES ?? ''}`];

/** Runs a case's entry point in real PHP. `expectation` is "clean", "prints TEXT" or "fails TEXT". */
export function phpProblems(testCase, root, expectation) {
  const [, verdict, text = ''] = expectation.match(/^(clean|prints|fails)(?: (.*))?$/);
  const entry = path.join(root, testCase.value('run') ?? 'index.php');
  writeFiles(root, Object.fromEntries(testCase.installed.map(({ file, text: code }) => [file, code])));
  const settings = [...INI, ...testCase.values('ini')].flatMap((setting) => ['-d', setting]);
  const { stdout, status } = exec('php', [...settings, entry], path.dirname(entry));
  const failed = status !== 0 || COMPLAINT.test(stdout);
  const holds = failed === (verdict === 'fails') && stdout.includes(text);
  return holds ? [] : [`PHP was to end as "${expectation}", but exited ${status} with: ${stdout.trim().slice(0, 300)}`];
}

export function canRunInPhp(testCase) {
  return !testCase.value('php').startsWith('unchecked') && (!testCase.value('needs') || Boolean(process.env.PHP_LIBRARIES));
}

export function composerDump(folder, flags = []) {
  const { status, stderr } = exec('composer', ['dump-autoload', '-qn', '--no-plugins', '--no-scripts', ...flags], folder);
  if (status !== 0) throw new Error(`composer failed: ${stderr.trim()}`);
}

function exec(command, args, cwd) {
  const env = { ...process.env, COMPOSER_ALLOW_SUPERUSER: '1', COMPOSER_DISABLE_NETWORK: '1' };
  const result = spawnSync(command, args, { cwd, env, encoding: 'utf8', timeout: 30_000, maxBuffer: 1 << 28 });
  if (result.error) throw new Error(`${command}: ${result.error.message}`);
  return result;
}
