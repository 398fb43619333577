import assert from 'node:assert/strict';
import fc from 'fast-check';
import { readFacts } from '../../../server/src/php/read-facts.ts';
import { outlineOf, scanOutline } from '../../../server/src/php/scanner.ts';
import { askEverything, mangledWorkspace } from './mangling.js';

// For a long search: FUZZ_SEED=2 FUZZ_RUNS=100000 npx mocha --timeout 0 test/unit/robustness/mangled.test.js
const RUNS = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 400) };
const OPTIONS = { shortOpenTag: true };

describe('mangled workspaces', () => {
  it('get an answer to every question, with findings inside their files', () => {
    fc.assert(fc.property(mangledWorkspace, (files) => {
      for (const { code, message, location: { start, end }, text } of askEverything(files)) {
        assert.ok(start >= 0 && start <= end && end <= text.length, `${code} spans ${start} to ${end} of ${text.length}`);
        assert.doesNotMatch(message, /could not be analysed|\[object Object\]/);
      }
    }), RUNS);
  });

  it('have the same declarations for the scanner and the parser, where they still parse', () => {
    const names = ({ declarations }) => declarations.map(({ kind, name, start }) => `${kind} ${name} at ${start}`).sort();
    fc.assert(fc.property(mangledWorkspace, (files) => {
      for (const text of Object.values(files)) {
        const [scanned, facts] = [scanOutline(text, OPTIONS), readFacts(text, OPTIONS)];
        if (!facts.hasSyntaxError) assert.deepEqual(names(scanned), names(outlineOf(facts)));
      }
    }), RUNS);
  });
});
