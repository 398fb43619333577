import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';

const SOURCE = fs.readFileSync(new URL('../../../server/src/host/v8.ts', import.meta.url), 'utf8');

/** Keeps the optimising compiler busy with calls to inline, and meanwhile switches between two sets of flags. */
const SWITCHING = `
  const { setFlagsFromString } = require('node:v8');
  const [ours, defaults] = JSON.parse(process.argv[1]);
  for (let round = 0; round < 300; round++) {
    const step = 'const step = (a) => {' + 'a = (a * 3 + 1) | 0;'.repeat(1 + round % 30) + 'return a; };';
    const hot = new Function(step + 'return (a) => step(step(step(step(a)))); //' + round)();
    for (let call = 0; call < 20000; call++) {
      hot(call);
      if (call % 200 === 0) (call % 400 === 0 ? ours : defaults).forEach((flag) => setFlagsFromString(flag));
    }
  }`;

describe('the flags that are set in a running V8', () => {
  it('may change while it compiles in the background', () => {
    const help = execFileSync(process.execPath, ['--v8-options'], { encoding: 'utf8' });
    const defaultOf = (flag) => new RegExp(`default: (--(?:no-)?${/^--(?:no-)?([^=]+)/.exec(flag)[1]}(?:=\\d+)?)$`, 'm').exec(help)?.[1];
    // Some are for one version of V8 only.
    const ours = [...SOURCE.matchAll(/setFlagsFromString\('(.+?)'\)/g)].map(([, flag]) => flag).filter(defaultOf);
    assert.notDeepEqual(ours, []);
    const { status, stderr } = spawnSync(process.execPath, ['-e', SWITCHING, JSON.stringify([ours, ours.map(defaultOf)])], { encoding: 'utf8' });
    assert.deepEqual({ status, stderr }, { status: 0, stderr: '' });
  });
});
