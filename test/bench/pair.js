// npm run bench:pair -- OTHER_BUNDLE WORKSPACE... [--rounds N]
// Compares the CPU time of a cold check with that of another build's loadstone.cjs. Linux only.
// The two run at the same moment on one core, so that whatever slows the machine slows both.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { BUNDLE } from '../support/cli.js';
import { inScratchFolder, median, run } from './speed/processes.js';

const METER = fileURLToPath(new URL('speed/cpu-meter.js', import.meta.url));

const { values: flags, positionals: [other, ...workspaces] } = parseArgs({ allowPositionals: true, options: { rounds: { type: 'string', default: '3' } } });
const rounds = Number(flags.rounds);
if (workspaces.length === 0 || !(rounds >= 1) || ![other, ...workspaces].every((one) => fs.existsSync(one))) {
  console.error('Usage: npm run bench:pair -- OTHER_BUNDLE WORKSPACE... [--rounds N]. The bundle and each workspace must exist.');
  process.exit(2);
}
const [, core] = /^Cpus_allowed_list:\s*(\d+)/m.exec(fs.readFileSync('/proc/self/status', 'utf8'));

console.log('| Workspace | CPU time against the other build | Range | Same findings |\n|---|--:|--:|---|');
for (const workspace of workspaces) {
  const ratios = [];
  let isSame = true;
  while (ratios.length < rounds) {
    const [ours, theirs] = await Promise.all([BUNDLE, other].map((bundle) => check(path.resolve(bundle), workspace)));
    ratios.push(ours.cpu / theirs.cpu);
    isSame &&= ours.output === theirs.output;
  }
  const [middle, least, most] = [median(ratios), Math.min(...ratios), Math.max(...ratios)].map((ratio) => ratio.toFixed(3));
  console.log(`| ${path.basename(path.resolve(workspace))} | ${middle} | ${least} to ${most} | ${isSame ? 'yes' : 'no'} |`);
}

function check(bundle, workspace) {
  return inScratchFolder(async (home) => {
    const command = ['taskset', '-c', core, process.execPath, '--import', METER, bundle, 'check', '--no-cache', '--format', 'json'];
    const { output } = await run(command, workspace, home);
    return { output, cpu: Number(fs.readFileSync(path.join(home, 'cpu'), 'utf8')) };
  });
}
