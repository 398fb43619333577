import type { FileFacts, IncludeSite, Reference } from '../../php/facts.ts';
import { textOf } from '../../php/folding.ts';
import type { Expression } from '../../php/load-program.ts';
import { comparesWithFalse } from '../../php/notes/checks.ts';
import { bareTestOf } from '../../php/notes/truth-tests.ts';
import { visitProgram } from '../../php/visit-program.ts';
import { perFile } from '../../program/file-tables.ts';
import type { Program } from '../../program/program.ts';
import { Ways } from '../../program/ways.ts';

const DEVELOPMENT = /\b(dev|devel|develop|development|debug|debugging|testing|unit tests)\b|^(is )?(local|test)$|\b(local|test) (env|environment|mode)\b/;
const PRODUCTION = /\b(prod|production)\b/;

/** Whether the code runs only where a test of the environment has found development, as `$env === 'dev'` or `!$app->isProduction()` does. */
export function isForDevelopment({ workspace, survey }: Program, file: string, reference: Reference): boolean {
  const isBehindTest = (home: string, place: Reference | IncludeSite | undefined): boolean => place !== undefined && waysIn(workspace.facts(home)).to(place);
  const includers = survey.isEntryPoint(file) ? [] : survey.graph.includers(file);
  return isBehindTest(file, reference)
    || (includers.length > 0 && includers.every(({ file: includer, site }) => isBehindTest(includer, workspace.facts(includer).includes[site])));
}

const waysIn = perFile((facts) => new Ways<boolean>(facts, () => ({
  start: false,
  tested: (known, test, outcome) => known || showsDevelopment(facts, test, outcome),
})));

function showsDevelopment(facts: FileFacts, whole: Expression, wholeOutcome: boolean): boolean {
  const { test, isNegated } = bareTestOf(whole);
  const outcome = wholeOutcome !== isNegated;
  if (test.op === 'empty') return showsDevelopment(facts, test.value, !outcome);
  if (test.op === 'and' || test.op === 'or') {
    const sides = [test.left, test.right].map((side) => showsDevelopment(facts, side, outcome));
    return outcome === (test.op === 'and') ? sides.includes(true) : !sides.includes(false);
  }
  const isDenial = test.op === 'binary' && (test.operator.startsWith('!=') ? !isWithFalse(test) : comparesWithFalse(test));
  const words = wordsIn(facts, test);
  const [isDevelopment, isProduction] = [DEVELOPMENT, PRODUCTION].map((pattern) => words.some((text) => pattern.test(text)));
  return isDevelopment !== isProduction && (outcome !== isDenial) === isDevelopment;
}

function isWithFalse({ left, right }: Expression & { op: 'binary' }): boolean {
  return [left, right].some((side) => side.op === 'literal' && (!side.value || side.value === '0'));
}

/** The names and strings of a test, in lower case and with spaces between their words. A default, as in `$env ?? 'prod'`, is not asked for. */
function wordsIn({ references }: FileFacts, test: Expression): string[] {
  const texts: string[] = [];
  const defaults = new Set<unknown>();
  visitProgram([test], (node) => {
    if (node.op === 'coalesce') defaults.add(node.right);
    if (node.op === 'ternary' && !node.then) defaults.add(node.otherwise);
    const index = node.op === 'constant' ? node.reference : node.op === 'call' ? node.callee : undefined;
    const reference = typeof index === 'number' ? references[index] : undefined;
    const text = node.op === 'variable' || node.op === 'classConstant' ? node.name : node.op === 'literal' ? textOf(node) : reference?.fallback ?? reference?.name;
    if (text !== undefined && !defaults.has(node)) texts.push(text);
  });
  return texts.map((text) => text.replace(/(?<=[a-z])(?=[A-Z])|[_.-]/g, ' ').toLowerCase());
}
