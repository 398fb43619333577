import { lowerCase } from '../php/names.ts';
import type { Program } from '../program/program.ts';
import type { Misspelt } from '../runtime/trace.ts';
import type { Fix } from './edit.ts';
import { forwardSlashes, nearestFile, respellPath } from './includes.ts';
import { nearFiles } from './paths/near-files.ts';
import { changeParts, differingPart, partsOf, type PathPart, type PathUse } from './paths/path-parts.ts';
import { contains } from './text/changes.ts';

/** Corrects a path's letter case or backslashes where they are written: in the include, a variable, a constant or a helper's call. */
export function misspeltPathFixes(program: Program, event: Misspelt): Fix[] {
  const { file, site, how, written, target } = event;
  const corrected = how === 'case' ? inCaseOf(target, written) : written.replaceAll('\\', '/');
  const correct = (value: string): string => {
    const start = written.lastIndexOf(value);
    return start < 0 ? value : corrected.slice(start, start + value.length);
  };
  const wrong = partsOf(program, event).filter(({ literal: { value } }) => correct(value) !== value);
  if (wrong.every((part) => isInInclude(part, event))) {
    return how === 'case' ? respellPath(program, file, site, target) : forwardSlashes(program, file, site);
  }
  return changeParts(how === 'case' ? `Respell the path as ${program.workspace.relative(target)}` : 'Use forward slashes', wrong, correct);
}

/** Points a path at an existing file, in the include if that is where it goes wrong, else in the part that does. */
export function missingPathFixes(program: Program, use: PathUse, missingPath: string): Fix[] {
  const inInclude = use.supplier ? [] : nearestFile(program, use.file, use.site, missingPath);
  if (inInclude.length > 0) return inInclude;
  // A helper's own literals serve its other callers too.
  const parts = partsOf(program, use).filter((part) => !isInInclude(part, use) && (!use.supplier || part.source.file === use.supplier.file));
  return nearFiles(program, use.file, missingPath).flatMap(({ target, needsChoice }) => {
    const found = differingPart(parts, missingPath, target);
    const fixes = found ? changeParts(`Change the path to ${program.workspace.relative(target)}`, [found.part], () => found.value) : [];
    return fixes.map((fix) => ({ ...fix, needsChoice }));
  });
}

function isInInclude({ source, literal }: PathPart, { file, site }: PathUse): boolean {
  const include = source.file === file ? source.facts.includes[site] : undefined;
  return include !== undefined && contains(include, literal);
}

/** The written path, with each of its names in the letter case that the actual one has. */
function inCaseOf(actualPath: string, written: string): string {
  const actual = actualPath.split('/');
  return written.split('/').reverse().map((step) => {
    const position = step === '' ? -1 : actual.findLastIndex((name) => lowerCase(name) === lowerCase(step));
    return position < 0 ? step : actual.splice(position)[0];
  }).reverse().join('/');
}
