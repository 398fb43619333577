// Writes docs/rules.md and docs/rules/CODE.md from the rules' own fields: npm run docs
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { diffLines } from 'diff';
import { RULES } from '../src/rules/rules.ts';

export const DOCS = new URL('../../docs/', import.meta.url);

const NOTICE = '<!-- Generated from server/src/rules by `npm run docs`. -->';
const LONGEST_LINE = 160;

/** Each page's text, by its path below docs/. */
export function rulePages() {
  return new Map([['rules.md', indexPage()], ...RULES.map((rule) => [`rules/${rule.code}.md`, rulePage(rule)])]);
}

function indexPage() {
  const rows = RULES.map(({ code, severity, summary }) => `| [\`${code}\`](rules/${code}.md) | ${severity} | ${summary.replaceAll('|', '\\|')} |`);
  return paragraphs(
    '# Rules',
    'Each page has a broken and a fixed example, which the tests run. [Settings](settings.md) tells how to change a severity or\nsilence a line.',
    ['| Code | Usual severity | Reports |', '|---|---|---|', ...rows].join('\n'),
    [
      '| Severity | Meaning |',
      '|---|---|',
      '| error | PHP fails when this line runs. |',
      '| warning | PHP misbehaves, or fails elsewhere: on Linux, after `--no-dev`, from another entry point. |',
      '| info, hint | Worth knowing. Fails no build unless `--fail-on` asks for it. |',
    ].join('\n'),
  );
}

function rulePage({ code, severity, summary, explanation, example: { broken, fixed } }) {
  const changed = Object.keys({ ...broken, ...fixed }).filter((file) => broken[file] !== fixed[file]);
  return paragraphs(
    `# ${code}`,
    summary,
    `Usual severity: **${severity}**. See [all rules](../rules.md), and [how to silence one](../settings.md#silencing-a-finding).`,
    explanation,
    '## Broken',
    ...Object.entries(broken).map(([file, text]) => `\`${file}\`\n\n${listing(file, text)}`),
    '## Fixed',
    ...changed.map((file) => change(file, broken[file], fixed[file])),
  );
}

function change(file, before, after) {
  if (after === undefined) return `\`${file}\` is gone.`;
  if (before === undefined) return `\`${file}\` is new:\n\n${listing(file, after)}`;
  const lines = diffLines(before, after).flatMap(({ added, removed, value }) =>
    linesOf(value).map((line) => `${added ? '+' : removed ? '-' : ' '}${line}`));
  return `\`${file}\`\n\n${fenced('diff', lines)}`;
}

function listing(file, text) {
  return fenced(file.endsWith('.json') ? 'json' : 'php', linesOf(text));
}

function linesOf(text) {
  return text.replace(/\n$/, '').split('\n').map((line) =>
    (line.length > LONGEST_LINE ? `${line.slice(0, 30)} … ${line.slice(-30)}  (${line.length.toLocaleString('en-US')} characters)` : line));
}

function fenced(language, lines) {
  return [`\`\`\`${language}`, ...lines, '```'].join('\n');
}

function paragraphs(...parts) {
  return `${[...parts, NOTICE].join('\n\n')}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const folder = new URL('rules/', DOCS);
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder);
  for (const [path, text] of rulePages()) fs.writeFileSync(new URL(path, DOCS), text);
}
