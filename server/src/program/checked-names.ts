import type { Reference } from '../php/facts.ts';
import { lowerCase, namespaceOf } from '../php/names.ts';
import type { Declared, Workspace } from '../workspace/workspace.ts';
import { hasNamespace } from './slips.ts';
import type { Surveyed } from './surveyed.ts';

const STAND_IN = /compat|polyfill|shim|stub|legacy|fallback|php_?\d/i;

/** Whether a check of one of the workspace's names shows that another is there, since one file declares both. All names are in lower case. */
export function comesAlong(workspace: Workspace, checked: string, names: readonly string[]): boolean {
  const homeOf = (declared: readonly Declared[]): string | undefined => (declared.length === 1 ? declared[0]?.file : undefined);
  const [home, markersHome] = [homeOf(declarersOf(workspace, [checked])), homeOf(workspace.declarationsOf('constant', checked.toUpperCase()))];
  // A file may define its constant first, and then only what PHP has hoisted is sure.
  return (home ?? markersHome) !== undefined
    && declarersOf(workspace, names).some(({ file, declaration }) => file === home || (file === markersHome && declaration.hoisted === 'always'));
}

/** Both are one library's, as `Dompdf\Options` is with `Dompdf\Dompdf`. */
export function isSibling({ workspace, composers }: Surveyed, file: string, { kind, name, fallback }: Reference, checked: string): boolean {
  const namespace = namespaceOf(checked);
  // Where the library is installed, it tells which classes it has.
  const isMissed = (): boolean => kind === 'class' && composers.loading(file).map((composer) => composer.find(name, []))
    .some((lookup) => lookup.file === undefined && lookup.tried.length > 0);
  return namespace !== '' && fallback === undefined && lowerCase(name).startsWith(`${namespace}\\`) && !hasNamespace(workspace, namespaceOf(name)) && !isMissed();
}

/** A file that declares a function in case it is missing has a branch for includers that bring it, and more with it. */
export function hasOwnCopy(workspace: Workspace, file: string, checked: string): boolean {
  return workspace.declarationsOf('function', checked).some((one) => one.file === file && one.declaration.conditional);
}

/** No version of anything brings a class or function that the workspace declares under no condition, unless that is a stand-in for it. */
export function isPlainlyOwn(workspace: Workspace, names: readonly string[]): boolean {
  const declared = declarersOf(workspace, names);
  return declared.length > 0 && declared.every(({ file, declaration }) => !declaration.conditional && !STAND_IN.test(workspace.relative(file)));
}

function declarersOf(workspace: Workspace, names: readonly string[]): Declared[] {
  return names.flatMap((name) => [...workspace.declarationsOf('class', name), ...workspace.declarationsOf('function', name)]);
}
