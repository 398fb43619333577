import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import Ajv from 'ajv';
import { formatCheckstyle } from '../../server/src/cli/formats/checkstyle.ts';
import { excerpt } from '../../server/src/cli/formats/excerpt.ts';
import { formatGithub } from '../../server/src/cli/formats/github.ts';
import { GRAPH_FORMATS } from '../../server/src/cli/formats/graphs.ts';
import { formatJson } from '../../server/src/cli/formats/json.ts';
import { formatSarif } from '../../server/src/cli/formats/sarif.ts';
import { formatText } from '../../server/src/cli/formats/text.ts';

const require = createRequire(import.meta.url);
const SARIF_SCHEMA = require('@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json');
const CONTEXT = { cwd: '/my app', version: '1.2.3', env: {}, stdout: {} };
const PLACE = { file: 'a.php', line: 2, column: 5, endLine: 2, endColumn: 6, source: 'new A();' };

const report = (...entries) => ({
  entries: entries.map((entry) =>
    ({ ...PLACE, code: 'unresolved-class', severity: 'error', message: 'm', related: [], fixes: () => [], ...entry })),
  summary: () => ({ files: 1, entryPoints: 1, includes: { total: 0, resolved: 0 } }),
  baselined: 0,
});

describe('a source excerpt', () => {
  const marking = (before, marked, after = '') =>
    excerpt({ ...PLACE, source: before + marked + after, column: before.length + 1, endColumn: before.length + marked.length + 1 });

  it('lines its carets up after tabs, wide characters, emoji and combining accents', async () => {
    assert.deepEqual(await marking('\t\ta\t設定🧲e\u0301 ', '名前', ';'), { text: 'a    設定🧲e\u0301 名前;', indent: 13, width: 4 });
  });

  it('shows only the surroundings in a very long line, and splits no character', async () => {
    const { text, indent, width } = await marking(`${'🧲'.repeat(5000)} `, 'Name', ` ${'🧲'.repeat(5000)}`);
    assert.deepEqual([text, indent, width], [`…${'🧲'.repeat(39)} Name ${'🧲'.repeat(29)}…`, 80, 4]);
    assert.equal((await marking('a'.repeat(5000), 'Name')).indent, 81);
  });

  it('marks the rest of the first line of several, and one cell of an empty stretch', async () => {
    assert.equal((await excerpt({ ...PLACE, endLine: 9, endColumn: 1 })).width, 4);
    assert.equal((await marking('a', '')).width, 1);
  });
});

describe('the formats of check', () => {
  const HOSTILE = '\x1b[2J\u009b\u202e\n';

  it('keeps control characters out of text', async () => {
    const text = await formatText(report({
      file: HOSTILE, message: HOSTILE, source: `new ${HOSTILE}`,
      related: [{ ...PLACE, message: HOSTILE }], fixes: () => [{ title: HOSTILE, safe: true }],
    }), CONTEXT);
    assert.equal(text.split('<U+001B>[2J<U+009B><U+202E><U+000A>').length - 1, 5);
    assert.doesNotMatch(text, /[^\n -~]/);
  });

  it('keeps them out of JSON without changing its meaning', () => {
    const text = formatJson(report({ message: HOSTILE }));
    assert.doesNotMatch(text, /[^\n -~]/);
    assert.equal(JSON.parse(text).diagnostics[0].message, HOSTILE);
  });

  it('writes one GitHub command for each finding, whatever its text', () => {
    assert.equal(formatGithub(report(
      { file: 'a,b:100%.php', message: 'x\n::stop-commands::y', related: [{ ...PLACE, message: 'here' }] },
      { severity: 'hint', endLine: 3 },
    )), '::error file=a%2Cb%3A100%25.php,line=2,endLine=2,col=5,endColumn=6,title=unresolved-class::x%0A::stop-commands::y%0Aa.php:2: here\n'
      + '::notice file=a.php,line=2,endLine=3,title=unresolved-class::m\n');
  });

  it('groups Checkstyle findings by file, and escapes XML', () => {
    assert.equal(formatCheckstyle(report({ message: '<a href="x">&\x01' }, { severity: 'hint' }, { file: 'b&.php' })), `\
<?xml version="1.0" encoding="UTF-8"?>
<checkstyle version="4.3">
  <file name="a.php">
    <error line="2" column="5" severity="error" message="&lt;a href=&quot;x&quot;&gt;&amp;&lt;U+0001&gt;" source="loadstone.unresolved-class"/>
    <error line="2" column="5" severity="info" message="m" source="loadstone.unresolved-class"/>
  </file>
  <file name="b&amp;.php">
    <error line="2" column="5" severity="error" message="m" source="loadstone.unresolved-class"/>
  </file>
</checkstyle>
`);
  });

  it('writes SARIF that its schema accepts', () => {
    const validate = new Ajv({ schemaId: 'auto', format: 'full' })
      .addMetaSchema(require('ajv/lib/refs/json-schema-draft-04.json')).compile(SARIF_SCHEMA);
    const related = { ...PLACE, message: 'same' };
    const log = JSON.parse(formatSarif(report({ file: 'mon projet #1/é.php', message: '[a](b) {0}', related: [related, related] },
      { severity: 'hint' }), CONTEXT));
    for (const candidate of [log, JSON.parse(formatSarif(report(), CONTEXT))])
      assert.ok(validate(candidate), JSON.stringify(validate.errors));
    assert.equal(validate({ ...log, version: '1' }), false);
    const [{ tool, results: [first, second] }] = log.runs;
    assert.equal(tool.driver.rules[first.ruleIndex].id, 'unresolved-class');
    assert.ok(tool.driver.rules.every(({ fullDescription, help }) => fullDescription.text && help.text));
    assert.equal(first.locations[0].physicalLocation.artifactLocation.uri, 'mon%20projet%20%231/%C3%A9.php');
    assert.deepEqual([first.message.text, second.level], ['\\[a\\](b) {{0}}', 'note']);
  });
});

describe('the formats of graph', () => {
  const node = (file, state, ...children) => ({ file, by: 'require', state, children });
  const ROOTS = [node('a.php', 'loads', node('"]<b>&\\\n.php', 'may-load')),
    node('b.php', 'loads', node('a.php', 'loads'), node('a.php', 'loads'))];

  it('keeps a file name text in Mermaid, and draws each file and edge once', () => {
    assert.equal(GRAPH_FORMATS.mermaid(ROOTS), `\
flowchart LR
  n0["a.php"]
  n1["#34;#93;#60;b#62;#38;#92;#60;U#43;000A#62;.php"]
  n2["b.php"]
  n0 -.->|"require, maybe"| n1
  n2 -->|"require"| n0
`);
  });

  it('keeps a file name text in DOT', () => {
    const text = GRAPH_FORMATS.dot(ROOTS);
    assert.ok(text.includes('\n  n1 [label="\\"]<b>&amp;\\\\<U+000A>.php"];\n'), text);
    assert.ok(text.includes('\n  n0 -> n1 [label="require, maybe", style=dashed];\n'), text);
  });
});
