import assert from 'node:assert/strict';
import { Engine } from '../../../server/src/engine.ts';
import { MemoryHost } from '../../../server/src/host/memory-host.ts';

describe('an entry point pattern that matches nothing', () => {
  it('is one problem once the workspace is read, also where a nested project inherits it', async () => {
    const host = new MemoryHost({ '/app/index.php': '<?php', '/app/tool/composer.json': '{}', '/app/tool/run.php': '<?php' });
    const engine = new Engine({ host, roots: ['/app'], settings: { entryPoints: ['index.php', 'www/*.php'] } });
    await engine.index();
    assert.deepEqual(engine.settingsProblems(), ['The setting "entryPoints" matches no file with "www/*.php".']);
  });
});
