import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { MISPLACED, SHOP } from '../lsp/shop.js';
import { writeFiles } from '../support/folders.js';
import { until } from './code-server.js';
import { useWorkbench } from './workbench.js';

describe('VS Code, from a misplaced class to a working shop', () => {
  const vscode = useWorkbench(MISPLACED);

  it('marks the reference, and explains it on hover', async () => {
    await vscode.open('index.php');
    await vscode.squiggle().waitFor();
    const text = await (await vscode.hover('Invoice', 'Tried')).innerText();
    assert.match(text, /never-loaded/);
    assert.match(text, /src\/Bills\/Invoice\.php: no such file/);
  });

  it('opens the manual page of a diagnostic', async () => {
    await (await vscode.hover('Invoice', 'never-loaded')).locator('.code-link').click();
    await vscode.find('.tab.active[data-resource-name="never-loaded.md"]').waitFor();
    await vscode.find('.editor-instance .view-line', 'never-loaded').waitFor();
  });

  it('lists the problems of closed files too', async () => {
    await vscode.command('Loadstone: Check Workspace');
    await vscode.find('.notification-toast', /Loadstone found 2 errors and 0 warnings/).waitFor();
    await vscode.find('.markers-panel .monaco-list-row', 'namespace-mismatch').waitFor();
  });

  it('fixes the namespace and the reference', async () => {
    await vscode.open('src/Billing/Invoice.php');
    await vscode.squiggle().waitFor();
    await vscode.quickFix('Bills', 'Fix namespace to match path');
    await vscode.problems(0);
    await vscode.saved('index.php', /use Shop\\Billing\\Invoice;/);
    await vscode.saved('src/Billing/Invoice.php', /namespace Shop\\Billing;/);
  });

  it('links a class to its file', async () => {
    await vscode.open('index.php');
    const hover = await vscode.hover('Invoice', 'PSR-4');
    await vscode.screenshot('hover on a class that loads');
    await hover.getByText('src/Billing/Invoice.php:5').click();
    await vscode.find('.tab.active[data-resource-name="Invoice.php"]').waitFor();
  });

  it('updates another file as one is typed in', async () => {
    await vscode.open('lib/helpers.php');
    await vscode.page.mouse.dblclick(...await vscode.pointAt('money'));
    await vscode.page.keyboard.type('price');
    await vscode.find('.markers-panel .monaco-list-row', 'unresolved-function').waitFor();
    await vscode.command('File: Revert File');
    await vscode.problems(0);
  });

  it('notices a file that goes and comes on disk', async () => {
    await vscode.command('View: Close All Editors');
    fs.rmSync(path.join(vscode.root, 'lib'), { recursive: true });
    await vscode.find('.markers-panel .monaco-list-row', 'unresolved-include').waitFor();
    writeFiles(vscode.root, { 'lib/helpers.php': SHOP['lib/helpers.php'] });
    await vscode.problems(0);
  });

  it('shows what the file loads, and who loads it', async () => {
    await vscode.open('index.php');
    await vscode.find('.pane-header', /PHP Loading/i).click();
    const rows = vscode.page.locator('.pane', { hasText: /PHP Loading/i }).getByRole('treeitem');
    await rows.filter({ hasText: 'helpers.php' }).waitFor();
    assert.deepEqual(await rows.locator('.label-name').allInnerTexts(), ['Loads', 'autoload.php', 'helpers.php', 'Invoice.php', 'Loaded by']);
    await vscode.screenshot('loading view of an entry point');
    await rows.filter({ hasText: 'helpers.php' }).click();
    await rows.filter({ hasText: 'index.php' }).click();
    await rows.filter({ hasText: 'Invoice.php' }).waitFor();
  });

  it('tells the project in the language status', async () => {
    await vscode.find('#status\\.languageStatus').click();
    await vscode.find('.hover-language-status', /Loadstone: shop.*Composer, PHP 8/).waitFor();
  });

  it('explains the name at the cursor', async () => {
    await vscode.open('index.php');
    await vscode.page.mouse.click(...await vscode.pointAt('Invoice'));
    await vscode.command('Loadstone: Explain How a Name Loads');
    await vscode.find('.quick-input-widget', /How Shop\\Billing\\Invoice loads.*It loads.*PSR-4/).waitFor();
  });

  it('asks, then follows a folder that is renamed in the Explorer', async () => {
    await vscode.rename('Billing', 'Sales');
    await vscode.find('.monaco-dialog-box', 'Loadstone').waitFor();
    await vscode.screenshot('question before a move');
    await vscode.find('.monaco-dialog-box .monaco-button', /^OK$/).click();
    await vscode.saved('index.php', /use Shop\\Sales\\Invoice;/);
    await vscode.saved('src/Sales/Invoice.php', /namespace Shop\\Sales;/);
    await vscode.problems(0);
  });

  it('works again after a restart', async () => {
    await vscode.command('Loadstone: Restart Server');
    await vscode.open('index.php');
    await vscode.page.mouse.dblclick(...await vscode.pointAt('money'));
    await vscode.page.keyboard.type('nothing');
    await vscode.squiggle().waitFor();
  });

  it('checks an untitled buffer, and tells what is unknown there', async () => {
    await vscode.command('File: New Untitled Text File');
    await vscode.find('.tab.active', 'Untitled').waitFor();
    await vscode.command('Change Language Mode');
    await vscode.find('.quick-input-widget input').fill('php');
    await vscode.find('.quick-input-list .monaco-list-row', '(php)').click();
    await vscode.page.keyboard.insertText('<?php\nrequire __DIR__ . "/lib/$argv[1].php";\nrequire __DIR__ . "/gone.php";\n');
    await vscode.squiggle().waitFor();
    await vscode.find('#status\\.languageStatus').click();
    await vscode.find('.hover-language-status', /Loadstone: \d+ unknown/).getByText('Show', { exact: true }).waitFor();
    await vscode.screenshot('status with unknowns');
    await vscode.find('.hover-language-status', /Loadstone: \d+ unknown/).getByText('Show', { exact: true }).click();
    await vscode.find('.quick-input-list', 'not fully known').waitFor();
  });

  it('has its settings on the Settings page', async () => {
    await vscode.command('Preferences: Open Settings (UI)');
    await vscode.find('.settings-editor .suggest-input-container').click();
    await vscode.page.keyboard.type('loadstone.');
    await vscode.find('.setting-item-contents', /Entry Points/).waitFor();
  });
});

describe('VS Code, in Restricted Mode', () => {
  const vscode = useWorkbench({
    ...MISPLACED,
    'lib/helpers.php': `\ufeff${SHOP['lib/helpers.php']}`,
    'loadstone.json': '{ "shortOpenTag": true }\n',
  }, { isRestricted: true, settings: { 'loadstone.updateOnMove': 'always' } });

  it('checks the code, and moves a file for a fix', async () => {
    await vscode.find('.statusbar-item', 'Restricted Mode').waitFor();
    await vscode.open('src/Billing/Invoice.php');
    await vscode.squiggle().waitFor();
    await vscode.quickFix('Bills', /Move/);
    await until('the move', () => vscode.onDisk('src/Bills/Invoice.php') === MISPLACED['src/Billing/Invoice.php']);
    await vscode.problems(0, 1);
  });

  it('removes a byte order mark', async () => {
    await vscode.open('lib/helpers.php');
    await vscode.page.keyboard.press('Control+Home');
    await vscode.quickFix(undefined, /byte order mark|UTF-8/);
    await until('the mark to go', () => vscode.onDisk('lib/helpers.php') === SHOP['lib/helpers.php']);
    await vscode.problems(0);
  });

  it('follows a renamed file without asking, when set to', async () => {
    await vscode.rename('helpers.php', 'money.php');
    await vscode.explorerRow('money.php').waitFor();
    await vscode.saved('index.php', /\/lib\/money\.php/);
  });

  it('does not run Composer', async () => {
    await vscode.command('Loadstone: Run composer dump-autoload');
    await vscode.find('.notification-toast', 'needs a trusted workspace').waitFor();
  });

  it('knows the settings in loadstone.json and composer.json', async () => {
    await vscode.open('loadstone.json');
    await vscode.hover('shortOpenTag', '<?');
    const manifest = { ...JSON.parse(SHOP['composer.json']), extra: { loadstone: { shortOpenTag: true } } };
    writeFiles(vscode.root, { 'composer.json': JSON.stringify(manifest, null, 4) });
    await vscode.open('composer.json');
    await vscode.hover('shortOpenTag', '<?');
  });
});
