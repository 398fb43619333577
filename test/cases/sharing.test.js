import { Memo } from '../../server/src/runtime/state/memo.ts';
import { assertNone } from '../support/case-problems.js';
import { engineFor } from '../support/engine.js';
import { randomSite } from '../support/random-sites.js';

const FIRST_SEED = Number(process.env.FUZZ_SEED ?? 1);
const SITES = 300 * Number(process.env.FUZZ_RUNS ?? 1);

describe('pages that share a bootstrap', function () {
  this.timeout(0);

  it('have the findings that they would have if each ran it', () => {
    const problems = [];
    for (let seed = FIRST_SEED; seed < FIRST_SEED + SITES; seed++) {
      const site = randomSite(seed);
      const [shared, apart] = [findingsIn(site), withoutReplays(() => findingsIn(site))];
      const only = (these, others, label) => these.filter((one) => !others.includes(one)).map((one) => `seed ${seed}, only ${label}: ${one}`);
      problems.push(...only(shared, apart, 'shared'), ...only(apart, shared, 'apart'));
    }
    assertNone(problems);
  });
});

function findingsIn(site) {
  const { engine } = engineFor(site);
  return engine.files().flatMap((file) => engine.diagnose(file)).map(({ code, severity, location }) => `${severity} ${code} at ${location.file}:${location.start}`);
}

function withoutReplays(body) {
  const { replay } = Memo.prototype;
  Memo.prototype.replay = () => undefined;
  try {
    return body();
  } finally {
    Memo.prototype.replay = replay;
  }
}
