import assert from 'node:assert/strict';
import fs from 'node:fs';
import { MOST_WITH_FIXES } from '../../../server/src/cli/findings.ts';
import { MOST_EDITS } from '../../../server/src/cli/fix/diff.ts';
import { SIZE_LIMIT, TOO_LARGE } from '../../../server/src/host/size-limit.ts';
import * as readingLimits from '../../../server/src/php/limits.ts';
import { NEXT_STATEMENT } from '../../../server/src/program/absent-includes.ts';
import { MOST_READS_OF_FILE, MOST_READS_OF_VARIABLE } from '../../../server/src/program/variables/limits.ts';
import { MOST_IDLE_STEPS } from '../../../server/src/rules/parts/loader-faults.ts';
import { LIMITS } from '../../../server/src/runtime/limits.ts';
import { MOST_WILDCARDS } from '../../../server/src/workspace/globs.ts';
import { MAX_JSON_DEPTH, MAX_JSON_ERRORS } from '../../../server/src/workspace/json-file.ts';

const read = (path) => fs.readFileSync(new URL(`../../../${path}`, import.meta.url), 'utf8');
const written = (figure) => [figure].flat().map((number) => number.toLocaleString('en-US')).join(', ');

/** They are private to their modules, so the text is read. */
function budgetFigures() {
  const constants = ['budget', 'repeats'].map((name) => read(`server/src/runtime/${name}.ts`)).join('').matchAll(/^const (\w+) = ([\d_, [\]]+);/gm);
  return Object.fromEntries([...constants].map(([, name, figure]) => [name, JSON.parse(figure.replaceAll('_', ''))]));
}

describe('the page on limits', () => {
  it('gives every limit with its figure', () => {
    const rows = read('docs/limits.md').matchAll(/^\|[^|]+\| (\d[^|]*) \|.*`(\w+)` \|/gm);
    const reporting = { MOST_READS_OF_FILE, MOST_READS_OF_VARIABLE, MOST_WITH_FIXES, MOST_EDITS, MOST_IDLE_STEPS, NEXT_STATEMENT };
    const figures = Object.entries({ ...readingLimits, ...reporting, ...LIMITS, MAX_JSON_DEPTH, MAX_JSON_ERRORS, MOST_WILDCARDS, ...budgetFigures() }).map(([name, figure]) => [name, written(figure)]);
    const size = `${SIZE_LIMIT / 2 ** 20} MB`;
    assert.deepEqual(Object.fromEntries([...rows].map(([, figure, name]) => [name, figure])), { SIZE_LIMIT: size, ...Object.fromEntries(figures) });
    assert.ok(TOO_LARGE.problem.endsWith(size));
  });
});
