import assert from 'node:assert/strict';
import { Engine } from '../../../server/src/engine.ts';
import { MemoryHost } from '../../../server/src/host/memory-host.ts';

/** As a folder whose permissions let nobody in. */
class ShutHost extends MemoryHost {
  readFolder(folder) {
    return folder === '/app/secret' ? undefined : super.readFolder(folder);
  }

  probe(path) {
    return path.startsWith('/app/secret/') ? undefined : super.probe(path);
  }
}

describe('a folder that cannot be read', () => {
  it('makes its files unknown, and the other files are checked', () => {
    const host = new ShutHost({
      '/app/secret/keys.php': '<?php function key_of() {}',
      '/app/secret/Vault.php': '<?php namespace Secret; class Vault {}',
      '/app/composer.json': JSON.stringify({ autoload: { 'psr-4': { 'Secret\\': 'secret/' } } }),
      '/app/includes.php': "<?php require __DIR__ . '/secret/keys.php'; key_of();",
      '/app/autoloads.php': "<?php require __DIR__ . '/vendor/autoload.php'; new Secret\\Vault();",
      '/app/other.php': '<?php new Nothing();',
    });
    const engine = new Engine({ host, roots: ['/app'], log: assert.fail });
    assert.deepEqual(engine.files().flatMap((file) => engine.diagnose(file)).map(({ severity, message }) => `${severity}: ${message}`), [
      'info: secret/keys.php lies in a folder that cannot be read, so it is not checked.',
      'error: Nothing declares the class `Nothing`.',
    ]);
  });
});
