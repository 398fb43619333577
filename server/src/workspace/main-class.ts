import type { Declaration } from '../php/facts.ts';
import { shortName } from '../php/names.ts';

/** A file may hold thousands of classes, each of which asks. */
const known = new WeakMap<readonly Declaration[], { file: string; main: Declaration | undefined }>();

/** The class that the file is named after, else its first. */
export function mainClassOf(file: string, declarations: readonly Declaration[]): Declaration | undefined {
  const classes = declarations.filter(({ kind, keyword, within }) => kind === 'class' && keyword !== 'class_alias' && within === 0);
  return (classes.length > 1 ? classes.find(({ name }) => isNamedAfter(file, name)) : undefined) ?? classes[0];
}

export function isNamedAfter(file: string, name: string): boolean {
  const stem = /([^/.]*)[^/]*$/.exec(file)?.[1]?.toLowerCase();
  return [shortName(name), name.split(/[\\_]/).at(-1)].some((end) => end?.toLowerCase() === stem);
}

/** Whether the file has a main class, and this is another. */
export function standsBeside(file: string, declarations: readonly Declaration[], declaration: Declaration): boolean {
  if (declarations.length < 2) return false;
  let found = known.get(declarations);
  if (found?.file !== file) known.set(declarations, (found = { file, main: mainClassOf(file, declarations) }));
  return found.main !== undefined && found.main !== declaration;
}
