// npm run bench -- [FOLDER] [--quick] [--rounds N] [--only editor,check,scale] [--projects wordpress,...] [--peer PROGRAM]
// FOLDER (or REAL_PROJECTS) is where real-projects.sh has unpacked them. --peer (or PEER) is DEVSENSE's language server.
// Prints the table of docs/performance.md. Linux only.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { BUNDLE } from '../support/cli.js';
import { timeFirstInclude, timeServer } from './speed/editor.js';
import { generate } from './speed/generate.js';
import { inScratchFolder, median, run } from './speed/processes.js';

const OPEN_FILES = new Map([
  ['wordpress', 'wp-includes/class-wp.php'],
  ['mediawiki', 'includes/MediaWiki.php'],
  ['symfony', 'src/Symfony/Component/HttpKernel/Kernel.php'],
]);
const PEER_OPTIONS = {
  'files.associations': { '*.php': 'php' }, 'phpTools.heartBeatInterval': 50, 'php.version': '8.2',
  'php.cache.enableOnlineCache': false, 'telemetry.telemetryLevel': 'off',
};

const text = (fallback) => ({ type: 'string', default: fallback });
const { values: flags, positionals: [folder = process.env.REAL_PROJECTS] } = parseArgs({
  allowPositionals: true,
  options: {
    quick: { type: 'boolean' }, rounds: text('3'), only: text('editor,check,scale'), projects: text([...OPEN_FILES.keys()].join()),
    peer: text(process.env.PEER ?? ''), bundle: text(BUNDLE),
  },
});
const parts = flags.only.split(',');
const loadstone = (...args) => [process.execPath, path.resolve(flags.bundle), ...args];
const bareParser = (target) => [process.execPath, fileURLToPath(new URL('speed/bare-parser.js', import.meta.url)), target];
const projects = folder === undefined ? [] : flags.projects.split(',');
for (const name of projects.filter((one) => !OPEN_FILES.has(one) || !fs.existsSync(path.join(folder, one)))) {
  console.error(`${name} is not in ${folder}, or is none of ${[...OPEN_FILES.keys()].join(', ')}. test/bench/real-projects.sh unpacks them.`);
  process.exit(2);
}
if (folder === undefined) console.error('No folder of real projects is given, so only the generated workspaces are measured.');

console.log(`${os.availableParallelism()} cores of ${os.cpus()[0].model}, ${Math.round(os.totalmem() / 2 ** 30)} GB, Node ${process.versions.node}, load ${os.loadavg()[0].toFixed(1)} at the start.\n`);
console.log('| Measure | Workspace | Loadstone | Against | Ratio | Target | Met |\n|---|---|--:|--:|--:|--:|---|');
for (const name of projects) {
  if (parts.includes('editor')) await editorRows(name, path.resolve(folder, name), OPEN_FILES.get(name));
  if (parts.includes('check')) await checkRows(name, path.resolve(folder, name), OPEN_FILES.get(name));
}
if (parts.includes('scale')) await scaleRows();

async function editorRows(name, root, file) {
  const longSession = name === projects[0] && !flags.quick ? 2000 : 0;
  // The other two files are autoloaded, so their variables are no globals.
  const hasGlobals = name === 'wordpress';
  const figures = await medians(async () => {
    const ours = await timeServer({ command: loadstone('lsp'), asksToo: true }, root, file, { longSession, hasGlobals });
    // In a network namespace of its own, the peer reaches nothing.
    const peer = flags.peer ? await timeServer({ command: ['unshare', '-n', path.resolve(flags.peer)], options: PEER_OPTIONS }, root, file) : {};
    const { output } = await run(bareParser(path.join(root, file)), root, os.tmpdir());
    const firstInclude = await timeFirstInclude(loadstone('lsp'), root, file);
    return { ...ours, firstInclude, peerFirst: peer.first, peerEdit: peer.edit, peerPeak: peer.peak, parse: Number(output) };
  });
  row('First correct diagnostic', name, figures.first, figures.peerFirst, 0.1);
  row('First correct diagnostic of an include', name, figures.firstInclude, figures.peerFirst, 0.1);
  row('Edit to diagnostics', name, figures.edit, figures.peerEdit, 0.1);
  row('Edit of an include to diagnostics', name, figures.missingFile, figures.peerEdit, 0.1);
  row('Edit of a declaration to diagnostics', name, figures.duplicate, figures.peerEdit, 0.1);
  if (hasGlobals) row('Edit of a variable to diagnostics', name, figures.unsetRead, figures.peerEdit, 0.1);
  row('Edit of a statement to diagnostics', name, figures.runTwice, figures.peerEdit, 0.1);
  row('Edit that needs a retake to diagnostics', name, figures.callTwice, figures.peerEdit, 0.1);
  row('The same, as an edit of whole lines', name, figures.pasted, figures.peerEdit, 0.1);
  row('Hover and code actions after an edit', name, figures.answer, figures.parse, 2);
  row('Hover and code actions while indexing', name, figures.busy, figures.parse, 2);
  console.error(`The slowest of those answers took ${Math.round(figures.slowest)} ms.`);
  row('Peak memory of the server', name, figures.peak, figures.peerPeak, 0.6, 'MB');
  if (longSession > 0) row('Memory late in 2,000 edits', name, figures.growth * 100, 100, 1.02, '%');
}

async function checkRows(name, original, file) {
  const figures = await medians(() => inScratchFolder(async (home) => {
    const root = path.join(home, 'projects', name);
    fs.cpSync(original, root, { recursive: true, verbatimSymlinks: true });
    const check = (...args) => run(loadstone('check', ...args), root, path.join(home, 'cache'));
    const bare = await run(bareParser(root), root, home);
    const [cold, filling, warm] = [await check('--no-cache'), await check(), await check()];
    fs.appendFileSync(path.join(root, file), '\n// Changed.\n');
    const changed = await check();
    fs.appendFileSync(path.join(root, file), '\nclass AddedByTheBenchmark {}\n');
    const extended = await check();
    fs.appendFileSync(path.join(root, file), '\necho 1;\n');
    const renewed = await check();
    if ([filling, warm, changed, extended].some(({ output }) => output !== cold.output)) throw new Error(`The cache changes the findings in ${name}.`);
    return { bare: bare.time, cold: cold.time, warm: warm.time, changed: changed.time, extended: extended.time, renewed: renewed.time };
  }));
  row('`check --no-cache`', name, figures.cold, figures.bare, 0.75);
  row('`check`, warm', name, figures.warm, figures.bare, 0.15);
  row('`check`, a comment added to one file', name, figures.changed, figures.bare, 0.15);
  row('`check`, a class added to one file', name, figures.extended, figures.bare, 0.15);
  row('`check`, a statement added to a file’s top level', name, figures.renewed, figures.bare, 0.15);
}

async function scaleRows() {
  const measure = (size) => inScratchFolder((root) => {
    generate(root, size);
    return medians(async () => {
      const { time, peak } = await run(loadstone('check', '--no-cache'), root, root);
      return { time, peak };
    });
  });
  const [small, large] = [await measure(10_000), await measure(100_000)];
  row('`check`, 100,000 files against 10,000', 'generated', large.time, small.time, 12);
  row('Its peak memory', 'generated', large.peak, small.peak, 10, 'MB');
}

async function medians(measure) {
  const rounds = [];
  while (rounds.length < (flags.quick ? 1 : Number(flags.rounds))) rounds.push(await measure());
  return Object.fromEntries(Object.keys(rounds[0]).map((key) => [key, median(rounds.map((round) => round[key]))]));
}

function row(measure, workspace, ours, against, target, unit = 'ms') {
  const show = (value) => (value === undefined ? '–' : `${value.toLocaleString('en', { maximumFractionDigits: value < 10 ? 1 : 0 })} ${unit}`);
  const ratio = ours / against;
  const [shown, isMet] = Number.isNaN(ratio) ? ['–', '–'] : [ratio.toFixed(ratio < 20 ? 2 : 0), ratio <= target ? 'yes' : 'no'];
  console.log(`| ${measure} | ${workspace} | ${show(ours)} | ${show(against)} | ${shown} | ${target} | ${isMet} |`);
}
