import type { Expression, Scalar, Statement } from '../../php/load-program.ts';
import { leaves } from '../../php/notes/checks.ts';
import { programToRead } from '../../php/packing.ts';
import { visitProgram } from '../../php/visit-program.ts';
import type { Overwritten } from '../../runtime/scopes/events.ts';
import { accessesOf, mayWrite, usageOf } from '../../runtime/scopes/usage.ts';
import { equals } from '../../runtime/values/operators.ts';
import { type Code, includesIn } from '../conditions.ts';
import type { Program } from '../program.ts';
import { globalsOfFunctions } from './function-globals.ts';

/** Code that runs only while a variable has one of some values. */
interface Case {
  name: string;
  /** Where the variable is tested. */
  start: number;
  values: Scalar[];
  code: Code;
}

/**
 * Whether the include and the read are for different values of one variable, as a page's two actions are. A walk merges the branches
 * of the first test before it comes to the second.
 */
export function isReadInOtherCase(program: Program, event: Overwritten): boolean {
  const { workspace, survey: { graph } } = program;
  const { file, read, overwrite: { include, by } } = event;
  const facts = workspace.facts(file);
  const within = facts.includes[include.site]?.within ?? 0;
  const cases = casesIn(programToRead(facts, within));
  const around = cases.filter(({ code }) => includesIn(code).includes(include.site));
  if (around.length === 0) return false;
  const later = [...facts.includes.keys()].filter((site) => site > include.site);
  const readers = read.file === file ? [] : later.filter((site) => graph.filesAt(file, site).some((target) => graph.leadingTo(read.file).has(target)));
  const holdsRead = (code: Code): boolean => (read.file === file ? hasVariableAt(code, read.start)
    : readers.length > 0 && readers.every((site) => includesIn(code).includes(site)));
  return around.some((first) => cases.some((second) => {
    if (second.name !== first.name || second.start < first.start || overlap(first.values, second.values) || !holdsRead(second.code)) return false;
    const isChanged = accessesOf(usageOf(facts, within), first.name)
      .some((access) => mayWrite(access) && (access.loop !== undefined || (first.start < access.start && access.start < second.start)));
    const between = [include.site, ...later].filter((site) => (facts.includes[site]?.start ?? 0) < second.start);
    return !isChanged && !globalsOfFunctions(program).written.has(first.name)
      && !withIncluded(program, [by.file, ...between.flatMap((site) => graph.filesAt(file, site))]).some((other) => mayChoose(program, other, second));
  }));
}

/** With all that their top levels include, which runs in the same scope. */
function withIncluded({ workspace, survey: { graph } }: Program, files: readonly string[]): string[] {
  const found = new Set(files);
  for (const file of found) {
    for (const [site, { within }] of workspace.facts(file).includes.entries()) for (const target of within === 0 ? graph.filesAt(file, site) : []) found.add(target);
  }
  return [...found];
}

function casesIn(program: readonly Statement[]): Case[] {
  const cases: Case[] = [];
  visitProgram(program, (node) => {
    if (node.op === 'if') for (const part of node.test.op === 'and' ? [node.test.left, node.test.right] : [node.test]) cases.push(...caseOf(part, node.then));
    if (node.op !== 'switch' || node.subject.op !== 'variable') return;
    const { name, start } = node.subject;
    // The labels from which control comes to a body.
    let labels: (Expression | undefined)[] = [];
    for (const { test, body } of node.cases) {
      labels.push(test);
      const values = labels.flatMap((label) => (label?.op === 'literal' ? [label.value] : []));
      if (values.length === labels.length) cases.push({ name, start, values, code: body });
      if (body.at(-1)?.op === 'break' || leaves(body)) labels = [];
    }
  });
  return cases;
}

function caseOf(test: Expression, code: Code): Case[] {
  if (test.op !== 'binary' || !/^===?$/.test(test.operator)) return [];
  const [subject, constant] = test.left.op === 'literal' ? [test.right, test.left] : [test.left, test.right];
  return subject.op === 'variable' && constant.op === 'literal' ? [{ name: subject.name, start: subject.start, values: [constant.value], code }] : [];
}

/** An action often hands over to another by setting the variable. */
function mayChoose({ workspace }: Program, file: string, { name, values }: Case): boolean {
  const facts = workspace.facts(file);
  const writes = accessesOf(usageOf(facts, 0), name).filter(mayWrite).length;
  let harmless = 0;
  visitProgram(writes > 0 ? programToRead(facts, 0) : [], (node) => {
    const value = node.op === 'assign' && node.operator === undefined && node.target.op === 'variable' && node.target.name === name ? node.value : undefined;
    if (value?.op === 'literal' && !overlap([value.value], values)) harmless++;
  });
  return harmless < writes;
}

function overlap(values: readonly Scalar[], others: readonly Scalar[]): boolean {
  return values.some((value) => others.some((other) => equals(value, other, false) !== false));
}

function hasVariableAt(code: Code, start: number): boolean {
  let has = false;
  visitProgram(code, (node) => (has ||= node.op === 'variable' && node.start === start));
  return has;
}
