import { Engine } from '../../server/src/engine.ts';
import { DiskHost } from '../../server/src/host/disk-host.ts';
import { readCases } from './case-format.js';
import { layOut } from './case-layout.js';
import { writeDump } from './dump.js';
import { inFolder } from './folders.js';
import { RandomEdits } from './random-edits.js';

/**
 * Lays out each case that has a PHP file, for `use` to make random edits in `FUZZ_RUNS` rounds, from `FUZZ_SEED`. Gives what `use` has
 * passed to `report`, and what the engines from `open` have logged.
 */
export async function fuzzCases(usualRounds, use) {
  const random = new RandomEdits(Number(process.env.FUZZ_SEED ?? 1));
  const rounds = Number(process.env.FUZZ_RUNS ?? usualRounds);
  const problems = [];
  for (const testCase of readCases()) {
    await inFolder({}, async (root) => {
      layOut(testCase, root, writeDump);
      const report = (message) => problems.push(`${testCase.title}: ${message}`);
      const open = (host) => new Engine({ host, roots: [root], log: report });
      const disk = new DiskHost();
      const original = open(disk);
      const files = original.files().filter((file) => file.endsWith('.php') && 'text' in disk.read(file));
      random.learnFrom(files, files);
      if (files.length > 0) await use({ root, disk, original, files, open, random, rounds, report });
    });
  }
  return problems;
}
