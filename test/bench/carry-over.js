/**
 * How many edits keep the findings of `check`, and whether those are right:
 *   npm run bench:carry-over -- REPOSITORY [--commits 1500] [--verify 20]
 *   npm run bench:carry-over -- FOLDER --random 500 [--seed 1] [--verify 20]
 * The first checks a git repository as it was so many commits ago. Each later commit that changes one PHP file and applies there is an edit.
 * The second makes seeded edits to a copy of the folder, many of them hostile.
 */
import { equal } from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { afterAnalysis } from '../support/carrying.js';
import { inFolder } from '../support/folders.js';
import { RandomEdits } from '../support/random-edits.js';

const BATCH = 40;
const { values, positionals: [source] } = parseArgs({
  allowPositionals: true,
  options: {
    commits: { type: 'string', default: '1500' }, random: { type: 'string' }, seed: { type: 'string', default: '1' }, verify: { type: 'string', default: '20' },
  },
});

await inFolder({}, (root) => {
  const edits = values.random ? randomEdits(root) : committedEdits(root);
  return afterAnalysis(root, async (edit) => {
    const outcomes = new Map();
    const carried = [];
    for (const one of edits) {
      const objection = await edit({ [one.file]: () => one.text }, { verify: false });
      const outcome = objection?.replace(/:.*/, '') ?? 'carried over';
      outcomes.set(outcome, [...outcomes.get(outcome) ?? [], one.label]);
      if (objection === undefined) carried.push(one);
    }
    console.log(`${edits.length} edits`);
    for (const [outcome, all] of [...outcomes].sort(([, a], [, b]) => b.length - a.length)) {
      console.log(`${String(all.length).padStart(5)} ${(all.length / edits.length * 100).toFixed(0).padStart(3)}%  ${outcome}, as ${all.slice(0, 3).join(' ')}`);
    }
    console.log(`${await verify(edit, carried)} of those carried over were held against a fresh analysis, and all agreed.`);
  });
});

/** A fresh analysis takes long, so each one verifies many edits to different files that are carried over together. */
async function verify(edit, carried) {
  let verified = 0;
  for (let round = 0; round < Number(values.verify) && carried.length > 0; round++) {
    const changesOf = (batch) => Object.fromEntries(batch.map(({ file, text }) => [file, () => text]));
    let batch = carried.filter(({ file }, index) => carried.findIndex((other) => other.file === file) === index).slice(0, BATCH);
    while (batch.length > 1 && await edit(changesOf(batch), { verify: false }) !== undefined) batch = batch.slice(0, Math.floor(batch.length * 0.75));
    equal(await edit(changesOf(batch)), undefined);
    for (const one of batch) carried.splice(carried.indexOf(one), 1);
    verified += batch.length;
  }
  return verified;
}

function committedEdits(root) {
  const git = (...args) => execFileSync('git', ['-C', source, ...args], { maxBuffer: 2 ** 31 });
  const base = String(git('rev-list', '--first-parent', `--max-count=${values.commits}`, 'HEAD')).trim().split('\n').at(-1);
  console.log(`On ${base}`);
  execFileSync('tar', ['-x', '-C', root], { input: git('archive', base) });
  const log = String(git('log', '--no-merges', '--no-renames', '--reverse', '--format=%x00%h', '--name-status', `${base}..HEAD`, '--', '*.php', '*.inc'));
  return log.split('\0').flatMap((entry) => {
    const [commit, changed, ...others] = entry.split('\n').filter(Boolean);
    const file = path.join(root, changed?.slice(2) ?? '');
    if (!changed?.startsWith('M\t') || others.length > 0 || !isOwnFile(file)) return [];
    const before = fs.readFileSync(file);
    const { status } = spawnSync('git', ['apply'], { cwd: root, input: git('show', '--format=', commit, '--', changed.slice(2)) });
    const text = fs.readFileSync(file, 'latin1');
    fs.writeFileSync(file, before);
    return status === 0 ? { label: commit, file, text } : [];
  });
}

/** An edit must not go through a link, which may lead out of the copy. */
function isOwnFile(file) {
  return fs.existsSync(file) && fs.realpathSync(file) === file && fs.statSync(file).isFile();
}

function randomEdits(root) {
  fs.cpSync(source, root, { recursive: true, verbatimSymlinks: true });
  const files = fs.readdirSync(root, { recursive: true }).filter((file) => file.endsWith('.php') && !/(^|\/)vendor\//.test(file)).sort()
    .map((file) => path.join(root, file)).filter((file) => isOwnFile(file) && fs.statSync(file).size < 200_000);
  const random = new RandomEdits(Number(values.seed));
  return Array.from({ length: Number(values.random) }, () => {
    const file = random.pick(files);
    random.learnFrom([file], [file, random.pick(files), random.pick(files)]);
    return { label: path.basename(file), file, text: random.edit(fs.readFileSync(file, 'latin1')) };
  });
}
