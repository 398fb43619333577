import assert from 'node:assert/strict';
import fs from 'node:fs';
import { DOCS, rulePages } from '../../../server/scripts/rule-pages.mjs';
import { RULES } from '../../../server/src/rules/rules.ts';

const read = (path) => fs.readFileSync(new URL(path, DOCS), 'utf8').replaceAll('\r\n', '\n');
const schema = JSON.parse(read('../server/settings.schema.json'));

describe('the manual', () => {
  it('has the page of each rule as `npm run docs` writes it, and no other', () => {
    const pages = rulePages();
    const present = ['rules.md', ...fs.readdirSync(new URL('rules/', DOCS)).map((name) => `rules/${name}`)];
    assert.deepEqual(present.sort(), [...pages.keys()].sort(), 'Run `npm run docs`.');
    assert.deepEqual(present.filter((path) => read(path) !== pages.get(path)), [], 'Run `npm run docs`.');
  });

  it('describes each setting', () => {
    const described = [...read('settings.md').matchAll(/^\| `(\w+)` \|/gm)].map(([, key]) => key);
    assert.deepEqual(described.sort(), Object.keys(schema.properties).filter((key) => key !== '$schema').sort());
  });
});

describe('the list of rules', () => {
  it('has the codes of the settings schema', () => {
    assert.deepEqual(RULES.map(({ code }) => code).sort(), schema.properties.rules.propertyNames.enum);
  });
});
