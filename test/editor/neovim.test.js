import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { MISPLACED, SHOP } from '../lsp/shop.js';
import { BUNDLE, BUNDLE_ENV } from '../support/cli.js';
import { writeDump } from '../support/dump.js';
import { inFolder, readFiles } from '../support/folders.js';

describe('Neovim', () => {
  it('gets a diagnostic, a hover and a fix', () => inFolder(MISPLACED, (root) => {
    writeDump(root);
    const script = fileURLToPath(new URL('neovim.lua', import.meta.url));
    const env = { ...BUNDLE_ENV, LOADSTONE_NODE: process.execPath, LOADSTONE_BUNDLE: BUNDLE };
    const output = execFileSync('nvim', ['--headless', '--clean', '-n', 'index.php', '-S', script], { cwd: root, env, encoding: 'utf8' });
    const { error, message, hover, fix } = JSON.parse(output);
    assert.equal(error, undefined);
    assert.match(message, /Shop\\Bills\\Invoice/);
    assert.match(hover, /src\/Bills\/Invoice\.php/);
    assert.equal(fix, 'Fix namespace to match path');
    const files = readFiles(root);
    for (const file of ['index.php', 'src/Billing/Invoice.php']) assert.equal(files[file], SHOP[file]);
  }));
});
