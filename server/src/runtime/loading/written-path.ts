import type { FileFacts, IncludeSite } from '../../php/facts.ts';
import { fixedTextOf, textOf } from '../../php/folding.ts';
import type { Expression } from '../../php/load-program.ts';
import { isPhpName } from '../../php/named-files.ts';
import { programOf } from '../../php/packing.ts';
import { visitProgram } from '../../php/visit-program.ts';
import { narrowVariable } from '../evaluator/variables.ts';
import type { Run } from '../run.ts';
import { join, keepOptions, mapOptions } from '../values/choice.ts';
import { concat } from '../values/conversions.ts';
import { UNKNOWN, type Value } from '../values/value.ts';
import type { Resolution } from './resolve-include.ts';

const LOOKUPS: ReadonlySet<Expression['op']> = new Set(['call', 'methodCall', 'staticCall', 'index']);

/** By where they start, the assignments that give a file's includes a PHP file's name, each with its value once that has been looked up. */
const assignments = new WeakMap<FileFacts, Map<number, Expression | undefined>>();

/** `require 'a.php' or die()` is reported for what it is, and the walk goes on with the file that was meant. */
export function meantPath(site: IncludeSite, operand: Expression): Expression {
  let meant = operand;
  while (site.intendedPath && 'left' in meant) meant = meant.left;
  return meant;
}

/** A call or an array's element that gives null for a part of the path has looked for a setting that only an installation has. */
export function evaluatePath(run: Run, path: Expression): Value {
  const { references } = run.frame.facts;
  const parts = path.op === 'concat' ? path.parts : [path];
  const values = parts.map((part) => run.evaluate(part));
  // `sprintf` and `implode` spell a piece of a path as a string does.
  const textAt = (index: number): string | undefined => {
    const value = values[index];
    return parts[index]?.op === 'call' && typeof value === 'string' ? value : fixedTextOf(parts[index], references);
  };
  return concat(parts.map((part, index) => {
    const value = values[index] as Value;
    const isFolder = index > 0 && textAt(index - 1)?.endsWith('/') && textAt(index + 1)?.startsWith('/');
    // A folder's name is empty only on a way that a check rules out, or where there is to be no such folder.
    const named = isFolder ? mapOptions(value, (option) => (option === '' ? join('', UNKNOWN) : option)) : value;
    return LOOKUPS.has(part.op) ? mapOptions(named, (option) => option ?? UNKNOWN) : named;
  }));
}

/** In the branch for one of an include's paths, a variable in it holds what has made that path: `skins/$skin/page.php` goes on with the same `$skin`. */
export function assumePath(run: Run, path: Expression, { written }: Resolution, all: readonly Resolution[]): void {
  const isOfAnother = (option: Value): boolean => typeof option === 'string' && !written.includes(option) && all.some((other) => other.written.includes(option));
  for (const part of path.op === 'concat' && all.length > 1 ? path.parts : []) {
    if (part.op === 'variable') narrowVariable(run, part.name, (value) => keepOptions(value, (option) => !isOfAnother(option)));
  }
}

/** As `$file = ROOT . '/db.php'` does for a `require $file` below it. */
export function givesPath({ frame }: Run, target: Expression, value: Expression): boolean {
  return value.op === 'concat' && target.op === 'variable' && isPhpName(textOf(value.parts.at(-1)) ?? '')
    && assignmentsIn(frame.facts).has(target.start);
}

/** The code that spells an include's path: its operand, or the file's name that this variable was given. */
export function spellingOf({ frame }: Run, site: IncludeSite, operand: Expression): Expression {
  const { assignment, within, tail } = site;
  if (!assignment || tail === '') return operand;
  const values = assignmentsIn(frame.facts);
  const known = values.get(assignment.start);
  if (known) return known;
  visitProgram(programOf(frame.facts, within), (node) => {
    if (node.op === 'assign' && node.target.op === 'variable' && values.has(node.target.start)) values.set(node.target.start, node.value);
  });
  return values.get(assignment.start) ?? operand;
}

function assignmentsIn(facts: FileFacts): Map<number, Expression | undefined> {
  const known = assignments.get(facts) ?? new Map(facts.includes.flatMap(({ assignment, tail }) => (assignment && tail !== '' ? [[assignment.start, undefined]] : [])));
  assignments.set(facts, known);
  return known;
}
