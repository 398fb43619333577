import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { createProtocolConnection } from 'vscode-languageserver/node';
import { BUNDLE, BUNDLE_ENV, runBundle } from '../support/cli.js';
import { inFolder } from '../support/folders.js';
import { withServer } from './client.js';

function start({ nodeFlags = [], flags = [] } = {}) {
  const child = spawn(process.execPath, [...nodeFlags, BUNDLE, 'lsp', ...flags], { env: BUNDLE_ENV });
  const connection = createProtocolConnection(child.stdout, child.stdin);
  let stderr = '';
  child.stderr.on('data', (data) => (stderr += data));
  connection.listen();
  return {
    child, connection,
    initialize: (processId = null) => connection.sendRequest('initialize', { processId, rootUri: null, capabilities: {} }),
    ended: once(child, 'close').then(([status]) => ({ status, stderr })).finally(() => connection.dispose()),
  };
}

/** Stands for an editor, and ends with its input. */
const idleProcess = () => spawn(process.execPath, ['-e', 'process.stdin.resume()']);

describe('server: the process', () => {
  const ENDINGS = {
    'an exit notification': ({ connection }) => connection.sendNotification('exit'),
    'the end of its input': ({ child }) => child.stdin.end(),
  };
  for (const [cause, end] of Object.entries(ENDINGS)) {
    for (const status of [0, 1]) {
      it(`ends with status ${status} at ${cause}, ${status === 0 ? 'after' : 'without'} a shutdown`, async () => {
        const server = start({ flags: ['--stdio'] });
        await server.initialize();
        if (status === 0) await server.connection.sendRequest('shutdown');
        end(server);
        assert.deepEqual(await server.ended, { status, stderr: '' });
      });
    }
  }

  it('ends with the process that `initialize` names, or else with that of --clientProcessId', async () => {
    const [editor, gone] = [idleProcess(), idleProcess()];
    const [named, flagged] = [start(), start({ flags: [`--clientProcessId=${editor.pid}`] })];
    await Promise.all([named.initialize(gone.pid), flagged.initialize(gone.pid)]);
    gone.stdin.end();
    assert.equal((await named.ended).status, 1);
    await flagged.connection.sendRequest('shutdown');
    editor.stdin.end();
    assert.equal((await flagged.ended).status, 0);
  });

  it('goes on after messages that are none', async () => {
    const server = start();
    await server.initialize();
    const bodies = ['{', 'null', '7', '"text"', '[]', '{}', '{"id":99}', '{"jsonrpc":"2.0","method":"$/cancelRequest"}', '['.repeat(1e5) + ']'.repeat(1e5)];
    for (const body of bodies) server.child.stdin.write(`Content-Length: ${body.length}\r\n\r\n${body}`);
    await assert.rejects(server.connection.sendRequest('no/such/method'), { code: -32601 });
    await server.connection.sendRequest('shutdown');
    server.child.stdin.end();
    assert.equal((await server.ended).status, 0);
  });

  const FAULTS = {
    'throws': ['throw new Error("on purpose");', /Internal error: Error: on purpose/],
    // A newer V8 cannot stop a tight loop that it has optimised, so this one yields.
    'runs out of memory': ['const kept = []; setInterval(() => kept.push(new Array(1e5).fill(0)));', /Internal error: .*out of memory/],
  };
  for (const [fault, [code, message]] of Object.entries(FAULTS)) {
    const preload = `if (!require('node:worker_threads').isMainThread) setTimeout(() => { ${code} });`;
    it(`says why it ends if its thread ${fault}`, () => inFolder({ 'fault.cjs': preload }, async (root) => {
      const { status, stderr } = await start({ nodeFlags: ['--max-old-space-size=64', '--require', path.join(root, 'fault.cjs')] }).ended;
      assert.equal(status, 1);
      assert.match(stderr, message);
    }));
  }

  it('takes deep nesting as the command line does', () => {
    const nested = (depth) => `<?php\n$a = ${'['.repeat(depth)}new Nothing()${']'.repeat(depth)};\n`;
    const files = Object.fromEntries([50, 200, 450, 900, 5000].map((depth) => [`depth${depth}.php`, nested(depth)]));
    return withServer(files, async (client) => {
      const text = runBundle(client.root, 'check', '--no-cache', '--fail-on', 'info').stdout;
      for (const file of Object.keys(files)) {
        client.open(file);
        const [code, ...others] = await client.codes(file);
        assert.deepEqual(others, []);
        assert.match(text, new RegExp(`${file}:[^\\n]*${code}`));
      }
    });
  });
});
