import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { matchesGlob } from '../../../server/src/workspace/globs.ts';
import { versionsAllowedBy } from '../../../server/src/workspace/php-versions.ts';
import { DEFAULT_SETTINGS, isExternalSymbol, isNamedEntryPoint } from '../../../server/src/workspace/settings.ts';
import { inMemory } from './in-memory.js';

const schema = JSON.parse(readFileSync(new URL('../../../server/settings.schema.json', import.meta.url), 'utf8'));

describe('settings', () => {
  it('layers the editor, composer.json, loadstone.json and nested projects', () => {
    const { workspace } = inMemory({
      'composer.json': { require: { php: '^7.4' }, extra: { loadstone: { rules: { 'scope-leak': 'hint', 'never-loaded': 'info' }, documentRoot: 'web' } } },
      'loadstone.json': { $schema: 'x', rules: { 'never-loaded': 'off' } },
      'api/composer.json': { extra: { loadstone: { includePaths: ['../lib'] } } },
    }, { settings: { rules: { 'scope-leak': 'off', 'include-cycle': 'off' }, documentRoot: '', hover: false, trace: { server: 'off' } } });
    const { settings, phpVersions } = workspace.projectOf('/app/api/a.php');
    assert.deepEqual(Object.fromEntries(settings.rules), { 'scope-leak': 'hint', 'include-cycle': 'off', 'never-loaded': 'off' });
    assert.deepEqual([settings.documentRoot, settings.includePaths, phpVersions], ['/app/web', ['/app/lib'], { lowest: 704, highest: 704 }]);
    assert.deepEqual(workspace.settingsProblems(), []);
  });

  it('gives one message for a wrong value of each key in the schema, and keeps the default', () => {
    for (const key of Object.keys(schema.properties).filter((name) => name !== '$schema')) {
      const { workspace } = inMemory({ 'loadstone.json': { [key]: 7 } });
      assert.equal(workspace.settingsProblems().length, 1);
      assert.match(workspace.settingsProblems()[0], new RegExp(`^loadstone.json: "${key}" must be`));
      assert.deepEqual(workspace.projectOf('/app').settings, DEFAULT_SETTINGS);
    }
  });

  it('names unknown keys, codes and broken JSON', () => {
    const { workspace } = inMemory({ 'composer.json': { extra: { loadstone: { rules: { 'scope-leek': 'off' } } } }, 'loadstone.json': '{"exclude": ["a"],}' });
    workspace.configure({ entrypoints: [] });
    assert.deepEqual(workspace.settingsProblems(), [
      'loadstone.json is not valid JSON: a comma follows the last item.',
      'Editor settings: "loadstone.entrypoints" is no setting; the nearest is "entryPoints".',
      'composer.json: "extra.loadstone.rules.scope-leek" is no diagnostic\'s code; the nearest is "scope-leak".',
    ]);
  });

  it('excludes from reports, not from reading', () => {
    const { workspace } = inMemory({ 'loadstone.json': { exclude: ['old/', '**/cache', '/gen/*.php'] }, 'old/a.php': '<?php class A {}' });
    const paths = ['old/a.php', 'older/a.php', 'x/cache/y/a.php', 'gen/a.php', 'gen/x/a.php'];
    assert.deepEqual(paths.filter((path) => workspace.isReported(`/app/${path}`)), ['older/a.php', 'gen/x/a.php']);
    assert.equal(workspace.declarationsOf('class', 'A').length, 1);
  });

  it('matches entry points and external symbols', () => {
    const { settings } = inMemory({ 'loadstone.json': { entryPoints: ['web/*.php'], externalSymbols: ['\\Host\\', 'wp_', 'J*', 'Exact'] } }).workspace.projectOf('/app');
    assert.deepEqual(['/app/web/a.php', '/app/web/x/a.php'].map((file) => isNamedEntryPoint(settings, file)), [true, false]);
    assert.deepEqual(['Host\\A', 'Hosted', 'WP_Query', 'JText', 'exact', 'Exactly'].filter((name) => isExternalSymbol(settings, name)), ['Host\\A', 'WP_Query', 'JText', 'exact']);
    assert.ok(matchesGlob('/shop (v2) [old]/*.php', '/shop (v2) [old]/a.php'));
  });

  it('reads PHP constraints as Composer does', () => {
    for (const [constraint, lowest, highest] of [
      ['^7.4|^8.0', 704, 805], ['~7.1', 701, 704], ['~8.1.0', 801, 801], ['>=7.2.5,<8.1', 702, 800], ['>7.4', 704, 805], ['8.2', 802, 802],
      ['5.3.*', 506, 506], ['^9', 805, 805], ['>= 7.0 !=7.3.1', 700, 805],
    ]) assert.deepEqual(versionsAllowedBy(constraint), { lowest, highest }, constraint);
    assert.equal(versionsAllowedBy('soon'), undefined);
  });
});
