import { spawnSync } from 'node:child_process';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const BUNDLE = fileURLToPath(new URL('../../dist/loadstone.cjs', import.meta.url));

/** Keeps the built program's cache apart from the user's own. */
export const BUNDLE_ENV = { ...process.env, XDG_CACHE_HOME: path.join(os.tmpdir(), 'loadstone-test-cache') };

/** Runs the built program. */
export function runBundle(cwd, ...args) {
  const { status, signal, stdout, stderr } = spawnSync(process.execPath, [BUNDLE, ...args],
    { cwd, env: BUNDLE_ENV, encoding: 'utf8', maxBuffer: 1 << 28, timeout: 50_000 });
  if (signal) throw new Error(`loadstone ${args[0]} was ended by ${signal}: ${stderr}`);
  return { status, stdout, stderr };
}

/** Runs the sources in this process, with no cache and no workers. */
export function runInProcess(cwd, ...args) {
  return runWith({ cwd }, ...args);
}

export async function runWith({ cwd, env = {}, isTTY = false }, ...args) {
  // run.ts loads its commands with `import()`. Under mocha, a static import here would get second copies of the modules that they share.
  const { run } = await import('../../server/src/cli/run.ts');
  const written = { stdout: '', stderr: '' };
  const stream = (name) => ({ isTTY, write: (text) => (written[name] += text) });
  const status = await run(args, { cwd, env, version: '0.0.0-test', stdout: stream('stdout'), stderr: stream('stderr') });
  return { status, ...written };
}
