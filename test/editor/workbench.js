import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';
import { writeDump } from '../support/dump.js';
import { writeFiles } from '../support/folders.js';
import { startCodeServer, until } from './code-server.js';

const SCREENSHOTS = fileURLToPath(new URL('screenshots', import.meta.url));
const BRIEFLY = { timeout: 5000 };

const succeeds = (promise) => promise.then(() => true, () => false);

/** Gives the tests of a `describe` one VS Code window on a folder of `files`, and a screenshot after each. */
export function useWorkbench(files, options = {}) {
  const workbench = new Workbench();
  before(function () {
    this.timeout(15 * 60_000);
    return workbench.start(files, options);
  });
  beforeEach(function () {
    this.currentTest.timeout(180_000);
  });
  afterEach(async function () {
    await workbench.screenshot(this.currentTest.title);
    await workbench.page.keyboard.press('Escape');
  });
  after(() => workbench.stop());
  return workbench;
}

/** What a user does in VS Code. */
class Workbench {
  async start(files, options) {
    this.home = fs.mkdtempSync(path.join(os.tmpdir(), 'loadstone-editor-'));
    this.root = path.join(this.home, 'shop');
    writeFiles(this.root, files);
    writeDump(this.root);
    this.server = await startCodeServer(this.home, options);
    this.browser = await chromium.launch({
      executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium',
      args: ['--disable-gpu', '--disable-quic', '--no-first-run', '--disable-background-networking',
        '--disable-component-update', '--disable-sync', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
    });
    this.page = await this.browser.newPage({ viewport: { width: 1280, height: 800 }, locale: 'en-US' });
    this.page.setDefaultTimeout(30_000);
    await this.page.goto(`${this.server.address}/?${new URLSearchParams({ folder: this.root })}`);
    await this.explorerRow('composer.json').waitFor();
  }

  async stop() {
    await this.browser?.close();
    this.server?.stop();
    fs.rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  find = (selector, hasText) => this.page.locator(selector, { hasText }).filter({ visible: true }).first();
  explorerRow = (name) => this.page.locator('.explorer-folders-view').getByRole('treeitem', { name, exact: true });
  squiggle = () => this.find('.editor-instance .squiggly-error');
  onDisk = (file) => (fs.existsSync(path.join(this.root, file)) ? fs.readFileSync(path.join(this.root, file), 'utf8') : '');

  screenshot(title) {
    return this.page.screenshot({ animations: 'disabled', path: path.join(SCREENSHOTS, `${title.toLowerCase().replace(/\W+/g, '-')}.png`) });
  }

  async open(file) {
    for (const folder of file.split('/').slice(0, -1)) {
      if (await this.explorerRow(folder).getAttribute('aria-expanded') === 'false') await this.explorerRow(folder).click();
    }
    await this.explorerRow(path.basename(file)).dblclick();
    await this.find(`.tab.active[data-resource-name="${path.basename(file)}"]`).waitFor();
    await this.find('.editor-instance .view-line').waitFor();
  }

  /** Tries again if an editor that is still opening takes the focus, which closes the palette. */
  command(title) {
    return until(`the command ${title}`, async () => {
      await this.page.keyboard.press('F1');
      return succeeds(this.find('.quick-input-widget input').fill(`>${title}`, BRIEFLY)
        .then(() => this.find('.quick-input-list .monaco-list-row', title).click(BRIEFLY)));
    });
  }

  /** The middle of the last place in the editor that shows `word`. */
  async pointAt(word) {
    const lines = this.find('.editor-instance .view-lines', word);
    return lines.evaluate((element, wanted) => {
      const tokens = [...element.querySelectorAll('.view-line > span > span')].filter((token) => token.textContent.includes(wanted));
      const token = tokens.sort((a, b) => a.getBoundingClientRect().y - b.getBoundingClientRect().y).at(-1);
      const { x, y, width, height } = token.getBoundingClientRect();
      return [x + (width * (token.textContent.indexOf(wanted) + wanted.length / 2)) / token.textContent.length, y + height / 2];
    }, word);
  }

  async hover(word, expected) {
    await until(`a hover with ${expected}`, async () => {
      const [x, y] = await this.pointAt(word);
      await this.page.mouse.move(x + 300, y + 300);
      await this.page.mouse.move(x, y, { steps: 5 });
      return succeeds(this.find('.monaco-hover', expected).waitFor(BRIEFLY));
    });
    return this.find('.monaco-hover', expected);
  }

  /** Opens the quick fixes at `word` or else at the cursor, and applies the one that matches. */
  async quickFix(word, title) {
    if (word) await this.page.mouse.click(...await this.pointAt(word));
    // A new editor sets its light bulb up when it is idle, and shows none until the cursor moves after that.
    await until('the light bulb', async () => {
      for (const key of ['ArrowRight', 'ArrowLeft']) await this.page.keyboard.press(key);
      return succeeds(this.find('.lightBulbWidget, [class*="codicon-gutter-lightbulb"]').waitFor(BRIEFLY));
    });
    await this.page.keyboard.press('Control+.');
    await this.find('.action-widget .monaco-list-row', title).waitFor();
    await this.screenshot(`menu with ${title}`);
    await until(`${title} to be chosen`, async () => {
      const isChosen = await this.find('.action-widget .monaco-list-row.focused', title).isVisible();
      await this.page.keyboard.press(isChosen ? 'Enter' : 'ArrowDown');
      return isChosen;
    });
  }

  /** The menu opens some time after the click, and ignores the mouse buttons at first. */
  async rename(name, newName) {
    await this.explorerRow(name).click({ button: 'right' });
    await this.find('.monaco-menu .action-item', 'Rename').hover();
    await this.find('.monaco-menu .action-item.focused', 'Rename').waitFor();
    await this.page.keyboard.press('Enter');
    await this.find('.explorer-folders-view input').fill(newName);
    await this.page.keyboard.press('Enter');
  }

  /** Saves all until the file on disk matches. */
  saved(file, pattern) {
    return until(`${pattern} in ${file}`, async () => {
      if (pattern.test(this.onDisk(file))) return true;
      await this.command('File: Save All Files');
      return false;
    });
  }

  problems(errors, warnings = 0) {
    return this.find('#status\\.problems', new RegExp(`^\\s*${errors}\\s+${warnings}(\\s|$)`)).waitFor();
  }
}
