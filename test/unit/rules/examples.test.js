import assert from 'node:assert/strict';
import { RULES } from '../../../server/src/rules/rules.ts';
import { engineFor } from '../../support/engine.js';

function findings(files) {
  const { engine } = engineFor(files);
  return engine.files().flatMap((file) => engine.diagnose(file));
}

const isAlarm = ({ severity }) => severity === 'error' || severity === 'warning';
const describeAll = (found) => found.map(({ code, message }) => `${code}: ${message}`);

describe('the rules\' examples', () => {
  for (const { code, example } of RULES) {
    it(`${code} is reported in the broken one`, () => {
      const found = findings(example.broken);
      assert.ok(found.some((finding) => finding.code === code), `Found only: ${describeAll(found).join('\n')}`);
    });

    it(`${code} is gone from the fixed one, which has no error or warning`, () => {
      assert.deepEqual(describeAll(findings(example.fixed).filter((finding) => finding.code === code || isAlarm(finding))), []);
    });
  }
});
