import type { Expression } from '../load-program.ts';
import { checksOf, EXTENSION } from '../notes/checks.ts';
import { includesIn, isGlobals, withName } from '../notes/effects.ts';
import type { FileBuilder } from './file-builder.ts';
import { Feature } from './features.ts';
import type { FirstUse } from './variables.ts';
import { wordAt } from './words.ts';

/**
 * Notes that what was written between two marks is assigned or unset, or that one of its elements is.
 * @param first the index of its first token
 * @param isRead its old value counts, as with `.=`
 * @returns the record of the variable, where it is one with a plain name
 */
export function noteWrite(file: FileBuilder, features: Feature, first: number, mark: number, end: number, isRead: boolean): FirstUse | undefined {
  const { tokens } = file;
  if (features & Feature.element) noteVariable(file, tokens.start(first), tokens.end(first), true);
  else if (features & Feature.variable) return noteVariable(file, tokens.start(first), tokens.end(first), isRead);
  else if (!(features & Feature.member)) noteTarget(file, file.out.readBack(mark, end), isRead);
  return undefined;
}

function noteVariable({ variables, text, units }: FileBuilder, start: number, end: number, isRead: boolean): FirstUse | undefined {
  return variables.noteWrite(wordAt(text, units, start + 1, end), start, isRead);
}

function noteTarget(file: FileBuilder, target: Expression, isRead: boolean): void {
  const { frame } = file;
  if (target.op === 'variable') {
    noteVariable(file, target.start, target.start + 1 + target.name.length, isRead);
  } else if (target.op === 'dynamicVariable') {
    frame.writesAny = true;
  } else if (target.op === 'array') {
    for (const item of target.items) noteTarget(file, item.value, false);
  } else if (target.op === 'index') {
    if (isGlobals(target.base)) frame.facts.globalsWritten = withName(frame.facts.globalsWritten, target.key?.op === 'literal' ? String(target.key.value) : '*');
    else noteTarget(file, target.base, true);
  }
}

/** Notes that the value since the mark is kept or returned: a check in it may be consulted anywhere in the file. */
export function noteKept(file: FileBuilder, features: Feature, mark: number): void {
  if (features & Feature.check) keepChecks(file, file.out.readBack(mark));
}

export function keepChecks(file: FileBuilder, value: Expression): void {
  const { whenTrue, whenFalse } = checksOf(value, file.facts.references);
  for (const name of [...whenTrue, ...whenFalse]) {
    // A version or a computed name is too little reason to silence a whole file.
    if (name === '*' || /^php[<>]/.test(name)) file.addGuards([name]);
    else file.facts.checkedNames = withName(file.facts.checkedNames, name === EXTENSION ? '*' : name);
  }
}

/** Notes that the value since the mark is dropped or only tested for truth, which is no use of an include's value. */
export function noteUnused(file: FileBuilder, features: Feature, mark: number, end = file.out.length): void {
  if (!(features & Feature.include)) return;
  for (const index of includesIn(file.out.readBack(mark, end))) {
    const site = file.facts.includes[index];
    if (site) site.valueUsed = false;
  }
}
