import assert from 'node:assert/strict';
import fs from 'node:fs';
import { readSettings } from '../../server/src/lsp/settings.ts';
import { withServer } from './client.js';
import { SHOP } from './shop.js';

const inPackage = (path) => new URL(`../../${path}`, import.meta.url);
const readJson = (path) => JSON.parse(fs.readFileSync(inPackage(path), 'utf8'));
const { contributes, icon } = readJson('package.json');
const [shared, editorOnly] = contributes.configuration.map(({ properties }) =>
  Object.fromEntries(Object.entries(properties).map(([key, setting]) => [key.replace('loadstone.', ''), setting])));

/** What VS Code sends while nothing is set. */
const defaultsOf = (settings) =>
  Object.fromEntries(Object.entries(settings).map(([key, setting]) => [key.split('.')[0], setting.default ?? '']));

describe('the extension\'s manifest', () => {
  it('describes the project\'s settings exactly as their schema does', () => {
    const { properties } = readJson('server/settings.schema.json');
    delete properties.$schema;
    assert.deepEqual(shared, properties);
  });

  it('has the server\'s own defaults', () => {
    assert.deepEqual(readSettings(defaultsOf(editorOnly)), readSettings(undefined));
  });

  it('has defaults that the engine accepts', () => withServer(SHOP, async (client) => {
    assert.deepEqual([await client.codes('index.php'), client.messages], [[], []]);
  }, { settings: defaultsOf({ ...shared, ...editorOnly }) }));

  it('names only files that exist', () => {
    const files = [icon, ...contributes.grammars.map(({ path }) => path), ...contributes.jsonValidation.map(({ url }) => url)];
    assert.deepEqual(files.filter((file) => !fs.existsSync(inPackage(file))), []);
  });
});
