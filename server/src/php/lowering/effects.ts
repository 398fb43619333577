import type { Expression } from '../load-program.ts';
import { ownString } from '../own-string.ts';
import { checksOf, EXTENSION } from './checks.ts';
import type { FileBuilder } from './file-builder.ts';

/** The list, or a longer copy of it. */
export function withName(names: readonly string[], name: string): readonly string[] {
  return names.includes(name) ? names : [...names, ownString(name)];
}

/**
 * Notes that a target is assigned or unset, or that one of its elements is.
 * @param isRead its old value counts, as with `.=`
 */
export function noteWrite(file: FileBuilder, target: Expression, isRead = false): void {
  if (target.op === 'variable') {
    const { written, firstUses } = file.frame;
    written.push(target.name);
    if (!isRead && firstUses.get(target.name) === target) firstUses.set(target.name, null);
  } else if (target.op === 'dynamicVariable') {
    file.frame.written.push('*');
  } else if (target.op === 'array') {
    for (const item of target.items) noteWrite(file, item.value);
  } else if (target.op === 'index') {
    if (isGlobals(target.base)) file.frame.facts.globalsWritten = withName(file.frame.facts.globalsWritten, target.key?.op === 'literal' ? String(target.key.value) : '*');
    else noteWrite(file, target.base, true);
  }
}

export function isGlobals(expression: Expression): boolean {
  return expression.op === 'variable' && expression.name === 'GLOBALS';
}

/** Notes that a value is kept or returned: a check in it may be consulted anywhere in the file. */
export function noteKept(file: FileBuilder, value: Expression): void {
  const { whenTrue, whenFalse } = checksOf(value, file.checks);
  if (whenTrue.length + whenFalse.length === 0) return;
  for (const name of [...whenTrue, ...whenFalse]) {
    // A version or a computed name is too little reason to silence a whole file.
    if (name === '*' || /^php[<>]/.test(name)) file.addGuards([name]);
    else file.facts.checkedNames = withName(file.facts.checkedNames, name === EXTENSION ? '*' : name);
  }
}

/** Notes that a value is dropped or only tested for truth, which is no use of an include's value. */
export function noteUnused(file: FileBuilder, value: Expression): Expression {
  if (value.op === 'include') {
    const site = file.facts.includes[value.site];
    if (site) site.valueUsed = false;
  } else if (value.op === 'unary' && value.operator === '@') {
    noteUnused(file, value.value);
  } else if (value.op === 'ternary') {
    noteUnused(file, value.then ?? value.test);
    noteUnused(file, value.otherwise);
  } else if (value.op === 'coalesce') {
    noteUnused(file, value.right);
  } else if (value.op === 'match') {
    for (const arm of value.arms) noteUnused(file, arm.value);
  }
  return value;
}
