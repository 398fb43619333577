import { isDeepStrictEqual } from 'node:util';
import { dumpedFolders } from './case-layout.js';
import { readFiles } from './folders.js';

const isAlarm = ({ severity }) => severity === 'error' || severity === 'warning';
const describe = (found) => `${found.code} at ${found.file}:${found.line} (${found.message})`;

/** Where Loadstone's findings and its answers to `why` differ from the case. `run` is one of the runners in cli.js. */
export async function answerProblems(testCase, root, run) {
  const problems = markProblems(testCase.marks, await check(root, run));
  for (const line of testCase.values('why')) {
    const [name, expected] = line.split(' => ');
    const { file } = JSON.parse(await output(root, run, 'why', name, '--format', 'json'));
    if (String(file) !== expected) problems.push(`why ${name} gave ${file}, not ${expected}`);
  }
  return problems;
}

/** Applies the case's fix, and tells what is left. */
export async function fixProblems(testCase, root, run, dump) {
  const code = testCase.value('fix');
  const fix = () => run(root, 'fix', '--unsafe', '--only', code);
  const { status, stderr } = await fix();
  if (status > 1) return [`loadstone fix exited ${status}: ${stderr}`];
  dumpedFolders(testCase, root).forEach((folder) => dump(folder));
  const left = (await check(root, run)).filter((found) => isAlarm(found) || found.code === code).map(describe);
  const fixed = readFiles(root);
  await fix();
  if (!isDeepStrictEqual(readFiles(root), fixed)) left.push('fixing again changed the files again');
  return [...left, ...stderr.split('\n').filter(Boolean)].map((problem) => `after the fix: ${problem}`);
}

export function markProblems(marks, diagnostics) {
  const matches = (mark, found) => mark.file === found.file && mark.line === found.line && mark.code === found.code
    && (mark.severity ?? found.severity) === found.severity;
  const missing = marks.filter((mark) => mark.mode === '' && !diagnostics.some((found) => matches(mark, found)));
  const unwanted = diagnostics.filter((found) => {
    const mark = marks.find((candidate) => matches(candidate, found));
    return mark ? mark.mode === '!' : isAlarm(found);
  });
  const repeated = diagnostics.filter((found, index) =>
    diagnostics.findIndex((other) => describe(other) === describe(found) && other.column === found.column) < index);
  return [
    ...missing.map((mark) => `missing ${mark.severity ? `${mark.severity} ` : ''}${mark.code} at ${mark.file}:${mark.line}`),
    ...unwanted.map((found) => `unwanted ${found.severity} ${describe(found)}`),
    ...repeated.map((found) => `repeated ${describe(found)}`),
  ];
}

/** Fails with one line for each problem, and no stack: that would only show this file. */
export function assertNone(problems) {
  if (problems.length > 0) throw Object.assign(new Error(problems.join('\n     ')), { stack: problems.join('\n     ') });
}

async function check(root, run) {
  return JSON.parse(await output(root, run, 'check', '--format', 'json')).diagnostics;
}

async function output(root, run, ...args) {
  const { status, stdout, stderr } = await run(root, ...args);
  if (status > 1 || stderr !== '') assertNone([`loadstone ${args[0]} exited ${status}: ${stderr}`]);
  return stdout;
}
