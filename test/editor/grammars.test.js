import fs from 'node:fs';
import path from 'node:path';
import { describeInjections } from '../unit/syntaxes/expectations.js';
import { installVscode } from './code-server.js';

describe('injections into VS Code\'s own grammars', () => {
  let grammars;

  before(function () {
    this.timeout(15 * 60_000);
    const extensions = path.join(installVscode(), 'code-server/lib/vscode/extensions');
    const read = (file) => JSON.parse(fs.readFileSync(path.join(extensions, `${file}.tmLanguage.json`), 'utf8'));
    grammars = { json: [read('json/syntaxes/JSON')], php: [read('php/syntaxes/html'), read('php/syntaxes/php'), read('html/syntaxes/html')] };
  });

  describeInjections(() => grammars);
});
