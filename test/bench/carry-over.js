/**
 * How many real edits keep the findings of `check`, and whether those are right:
 *   npm run bench:carry-over -- REPOSITORY [--commits 1500] [--verify 20]
 * It checks the git repository as it was so many commits ago. Each later commit that changes one PHP file and applies there is one edit.
 */
import { deepStrictEqual } from 'node:assert';
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { afterAnalysis } from '../support/carrying.js';
import { inFolder } from '../support/folders.js';

const { values, positionals: [repository] } = parseArgs({
  allowPositionals: true, options: { commits: { type: 'string', default: '1500' }, verify: { type: 'string', default: '20' } },
});
const git = (...args) => execFileSync('git', ['-C', repository, ...args], { maxBuffer: 2 ** 31 });
const base = String(git('rev-list', '--first-parent', `--max-count=${values.commits}`, 'HEAD')).trim().split('\n').at(-1);
const commits = String(git('log', '--no-merges', '--no-renames', '--reverse', '--format=%x00%H', '--name-status', `${base}..HEAD`, '--', '*.php', '*.inc'))
  .split('\0').map((entry) => entry.trim().split('\n').filter(Boolean))
  .flatMap(([commit, ...files]) => (files.length === 1 && files[0].startsWith('M\t') ? { commit, file: files[0].slice(2) } : []));

await inFolder({}, (root) => {
  execFileSync('tar', ['-x', '-C', root], { input: git('archive', base) });
  const edits = commits.flatMap(({ commit, file }) => {
    const target = path.join(root, file);
    if (!fs.existsSync(target)) return [];
    const before = fs.readFileSync(target);
    const { status } = spawnSync('git', ['apply'], { cwd: root, input: git('show', '--format=', commit, '--', file) });
    const text = fs.readFileSync(target, 'latin1');
    fs.writeFileSync(target, before);
    return status === 0 ? { commit, file: target, text } : [];
  });
  return afterAnalysis(root, async (edit) => {
    const outcomes = new Map();
    const carried = [];
    for (const { commit, file, text } of edits) {
      const objection = await edit({ [file]: () => text }, { verify: false });
      const outcome = objection?.replace(/:.*/, '') ?? 'carried over';
      outcomes.set(outcome, [...outcomes.get(outcome) ?? [], commit.slice(0, 10)]);
      if (objection === undefined) carried.push({ commit, file, text });
      if (process.env.VERBOSE) console.log(commit.slice(0, 10), path.relative(root, file), objection ?? '');
    }
    console.log(`${edits.length} edits on ${base.slice(0, 10)}`);
    for (const [outcome, all] of [...outcomes].sort(([, a], [, b]) => b.length - a.length)) {
      console.log(`${String(all.length).padStart(5)} ${(all.length / edits.length * 100).toFixed(0).padStart(3)}%  ${outcome}, as ${all[0]}`);
    }
    // A fresh analysis takes long, so each one verifies as many edits to different files as are carried over together.
    let verified = 0;
    for (let round = 0; round < Number(values.verify) && carried.length > 0; round++) {
      const batch = {};
      for (const one of [...carried]) {
        const tried = { ...batch, [one.file]: () => one.text };
        if (one.file in batch || Object.keys(batch).length >= 25 || await edit(tried, { verify: false }) !== undefined) continue;
        Object.assign(batch, tried);
        carried.splice(carried.indexOf(one), 1);
      }
      deepStrictEqual(await edit(batch), undefined);
      verified += Object.keys(batch).length;
    }
    console.log(`${verified} of those carried over were held against a fresh analysis, and all agreed.`);
  });
});
