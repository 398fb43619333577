// Checks real projects as they are, then with one injected fault at a time. docs/accuracy.md has the method.
//   npm run bench:accuracy -- FOLDER [--only PROJECT,...] [--kinds TEXT] [--faults N] [--seed N] [--findings] [--retakes]
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import fc from 'fast-check';
import { Engine } from '../../../server/src/engine.ts';
import { BufferHost } from '../../../server/src/host/buffer-host.ts';
import { DiskHost } from '../../../server/src/host/disk-host.ts';
import { LineIndex } from '../../../server/src/host/line-index.ts';
import { FAULTS } from './faults.js';
import { describeProject } from './project.js';
import { isAlarm, Retakes } from './retakes.js';

const { values: flags, positionals: [folder = process.env.REAL_PROJECTS] } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string' }, kinds: { type: 'string', default: '' }, faults: { type: 'string', default: '3' },
    seed: { type: 'string', default: '1' }, findings: { type: 'boolean' }, retakes: { type: 'boolean' },
  },
});
if (!folder || !fs.existsSync(folder)) {
  console.error('Name the folder of real projects, as test/bench/real-projects.sh makes it.');
  process.exit(2);
}

const lineOf = (host, file, offset) => new LineIndex(host.read(file).text).positionAt(offset).line + 1;
const tally = new Map(Object.keys(FAULTS).filter((kind) => new RegExp(flags.kinds).test(kind)).map((kind) => [kind, { injected: 0, reported: 0 }]));
const [rows, retakeRows] = [[], []];

for (const name of flags.only?.split(',') ?? fs.readdirSync(folder).filter((entry) => !entry.startsWith('.'))) {
  const root = fs.realpathSync(path.join(folder, name));
  const host = new BufferHost(new DiskHost());
  const engine = new Engine({ host, roots: [root], log: console.error });
  const show = (file, offset) => `${name}/${path.relative(root, file)}:${lineOf(host, file, offset)}`;
  const alarms = engine.files().flatMap((file) => engine.diagnose(file)).filter(isAlarm);
  const { files, includes } = engine.summary();
  const errors = alarms.filter(({ severity }) => severity === 'error').length;
  rows.push(`| ${name} | ${files} | ${includes.resolved} of ${includes.total} | ${errors} | ${alarms.length - errors} |`);
  for (const { severity, code, location, message } of flags.findings ? alarms : []) console.log(show(location.file, location.start), severity, code, message);
  const project = Number(flags.faults) > 0 && describeProject(engine, host, root);
  const retakes = flags.retakes ? new Retakes(engine, show) : undefined;
  for (const [kind, counts] of project ? tally : []) {
    for (const fault of pick(FAULTS[kind](project))) {
      const isReported = await inject(engine, host, fault, alarms, retakes);
      counts.injected++;
      counts.reported += Number(isReported);
      if (!isReported) console.log(`missed: ${kind} at ${show(fault.edits[0].file, fault.edits[0].start)}`);
    }
  }
  if (retakes) retakeRows.push(retakes.row(name));
  const sum = (key) => [...tally.values()].reduce((total, counts) => total + counts[key], 0);
  if (project) console.error(`${name} is done; ${sum('reported')} of ${sum('injected')} faults reported so far`);
}

console.log(['', '| Project | Files | Includes resolved | Errors | Warnings |', '|---|--:|--:|--:|--:|', ...rows].join('\n'));
console.log(['', '| Injected fault | Reported |', '|---|--:|', ...[...tally].map(([kind, { injected, reported }]) => `| ${kind} | ${reported} of ${injected} |`)].join('\n'));
if (flags.retakes) console.log(['', ...Retakes.HEAD, ...retakeRows].join('\n'));

function pick(candidates) {
  const count = Math.min(Number(flags.faults), candidates.length);
  const indexes = fc.uniqueArray(fc.noBias(fc.nat(Math.max(0, candidates.length - 1))), { minLength: count, maxLength: count });
  return fc.sample(indexes, { seed: Number(flags.seed), numRuns: 1 })[0].map((index) => candidates[index]);
}

/** Whether a new error or warning of the right kind appears: on the fault's line, or anywhere if it has none. */
async function inject(engine, host, { edits, at, codes }, before, retakes) {
  const changed = [...new Set(edits.map(({ file }) => file))];
  const [home] = changed;
  const findings = () => (retakes ? changed.map((file) => engine.diagnose(file)) : []);
  const sound = findings();
  const line = at === undefined ? undefined : lineOf(host, home, at);
  for (const file of changed) {
    const own = edits.filter((edit) => edit.file === file).sort((a, b) => b.start - a.start);
    host.open(file, own.reduce((text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end), host.read(file).text));
  }
  engine.update(changed);
  await retakes?.measure(changed, sound);
  const faulty = findings();
  const isHit = ({ code, message, location }) => codes.includes(code) && !before.some((old) => old.message === message)
    && (line === undefined || lineOf(host, home, location.start) === line);
  const isReported = (line === undefined ? engine.files() : [home]).some((file) => engine.diagnose(file).filter(isAlarm).some(isHit));
  for (const file of changed) host.close(file);
  engine.update(changed);
  await retakes?.measure(changed, faulty, sound);
  return isReported;
}
