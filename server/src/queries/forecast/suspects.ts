import { basename, isWithin } from '../../host/paths.ts';
import type { Composers } from '../../loaders/composer/composers.ts';
import { builtin } from '../../php/builtins/builtins.ts';
import { shortName } from '../../php/names.ts';
import { declaresClass } from '../../runtime/loading/autoload.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Skim } from './skim.ts';

export interface Suspects {
  /** By open file, the names of the classes that may be wrong. */
  names: Map<string, string[]>;
  hasMisplaced: boolean;
  skim: Skim;
}

/** Open files, each with its `unfoundIn`. */
export type Unfound = readonly (readonly [file: string, names: string[]])[];

/** Undefined if there are none. A search of all text clears the names that another file declares. */
export function suspectsAmong(workspace: Workspace, unfound: Unfound, skim: Skim): Suspects | undefined {
  const misplaced = unfound.filter(([file, names]) => names.some((name) => declaresClass(workspace, file, name))).map(([file]) => file);
  const isUndeclared = (name: string): boolean => !skim.declarersOf(name).some((file) => declaresClass(workspace, file, name));
  const left = unfound.map(([file, names]) => [file, misplaced.includes(file) ? names : names.filter(isUndeclared)] as const).filter(([, names]) => names.length > 0);
  return left.length === 0 ? undefined : { names: new Map(left), hasMisplaced: misplaced.length > 0, skim };
}

/** The classes that the file uses or declares, and that Composer does not find. A misplaced class brings the name that its path calls for. */
export function unfoundIn(workspace: Workspace, composers: Composers, file: string): string[] {
  if (!workspace.isReported(file)) return [];
  const serving = composers.loading(file);
  const { references, declarations } = workspace.facts(file);
  const { phpVersions } = workspace.projectOf(file);
  const fileOf = (name: string): (string | undefined)[] => serving.map((composer) => composer.find(name, []).file);
  const isJudged = (name: string): boolean => serving.length === 0
    || serving.some((composer) => composer.ownsName(name) || composer.missingPackages({ dev: false }).length === 0);
  const declared = declarations.filter(({ kind }) => kind === 'class').map(({ name }) => name);
  const used = new Set(references.filter(({ kind, name }) => kind === 'class' && !declared.includes(name)).map(({ name }) => name));
  const missing = withoutHome(workspace, [...used].filter((name) => !builtin('class', name, phpVersions) && isJudged(name) && !fileOf(name).some(Boolean)));
  const isGoverned = serving.some((composer) => composer.namingRules().some(({ folder }) => isWithin(folder, file)));
  const isMisplaced = isGoverned && declared.length > 0 && !declared.some((name) => fileOf(name).includes(file));
  return isMisplaced ? [...missing, ...declared, stemOf(file)] : missing;
}

/** Leaves out the classes that a file of their name declares. Under a hand-written loader that is nearly all, and their names are everywhere. */
function withoutHome(workspace: Workspace, names: readonly string[]): string[] {
  if (names.length === 0) return [];
  const stems = new Set(names.map(shortName));
  const homes = workspace.files().filter((file) => stems.has(stemOf(file)));
  const isHome = (file: string, name: string): boolean => seemsToDeclare(workspace.text(file) ?? '', name) || declaresClass(workspace, file, name);
  return names.filter((name) => !homes.some((file) => stemOf(file) === shortName(name) && isHome(file, name)));
}

/** Saves the file's tokens. A wrong yes only leaves the name to the whole analysis. */
function seemsToDeclare(text: string, name: string): boolean {
  const [, namespace = ''] = /^(?:<\?php\s+)?namespace\s+([\w\\]+)\s*[;{]/m.exec(text) ?? [];
  const [, first] = /^(?:(?:abstract|final|readonly)\s+)*(?:class|interface|trait|enum)\s+(\w+)/m.exec(text) ?? [];
  return first !== undefined && name === (namespace === '' ? first : `${namespace}\\${first}`);
}

export function stemOf(file: string): string {
  const name = basename(file);
  const dot = name.indexOf('.');
  return dot < 0 ? name : name.slice(0, dot);
}
