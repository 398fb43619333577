import assert from 'node:assert/strict';
import { engineFor } from '../../support/engine.js';

describe('a file that tests for the settings of thousands of modules', () => {
  it('is not searched again for each', () => {
    const lines = Array.from({ length: 3000 }, (_, index) => `if (is_file(__DIR__ . '/m${index}/config.php')) { $on${index} = [1, 2]; include __DIR__ . '/m${index}/config.php'; }`);
    const { engine } = engineFor({ 'index.php': `<?php\n${lines.join('\n')}` });
    assert.deepEqual(engine.diagnose('/app/index.php'), []);
  }).timeout(15_000);
});
