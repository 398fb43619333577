import assert from 'node:assert/strict';
import fs from 'node:fs';
import { carryOver, Engine } from '../../server/src/engine.ts';
import { DiskHost } from '../../server/src/host/disk-host.ts';
import { inFolder } from './folders.js';

/** As `check` keeps them. */
async function analyse(root, options = {}) {
  const engine = new Engine({ host: new DiskHost(), roots: [root], ...options });
  await engine.index();
  const findings = engine.files().flatMap((file) => engine.diagnose(file))
    .map((found) => ({ ...found, fixes: found.fixes().map(({ title, safe }) => ({ title, safe })) }));
  return { findings, summary: engine.summary(), learnt: engine.learnt() };
}

/**
 * Gives `use` a function that tries changes, by file, and undoes them. It returns why the findings were not carried over.
 * If they were, it holds them against a fresh analysis.
 */
export function afterAnalysis(root, use) {
  return inFolder({}, async (cacheFolder) => {
    const { findings, summary, learnt } = await analyse(root, { cacheFolder, notesReadings: true });
    return use(async (changes, { title = '', verify = true } = {}) => {
      const edits = Object.entries(changes).map(([file, change]) => {
        const before = fs.readFileSync(file, 'latin1');
        return { file, before, after: change(before) };
      });
      for (const { file, after } of edits) fs.writeFileSync(file, after, 'latin1');
      try {
        const carried = await carryOver({ host: new DiskHost(), roots: [root], cacheFolder }, learnt, Object.keys(changes), findings);
        if (typeof carried === 'string') return carried;
        if (!verify) return undefined;
        const fresh = await analyse(root);
        try {
          assert.deepEqual({ findings: carried, summary, learnt: undefined }, fresh);
        } catch (error) {
          error.message = `${title}\n${edits.map(({ file, after }) => `${file}\n${after.slice(0, 2_000)}`).join('\n')}\n${error.message}`;
          throw error;
        }
        return undefined;
      } finally {
        for (const { file, before } of edits) fs.writeFileSync(file, before, 'latin1');
      }
    }, learnt);
  });
}
