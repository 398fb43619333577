import type { FileFacts, SymbolKind, Use } from '../php/facts.ts';
import type { Loader } from '../runtime/loader.ts';
import type { Natives } from '../runtime/natives.ts';
import type { Project } from '../workspace/project.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Composers } from './composer/composers.ts';

/** What a framework or a host does about loading that the evaluator cannot see for itself. */
export interface Framework {
  name: string;
  /** Stand-ins for its functions and methods, for code that calls them. */
  natives?(context: Context): Natives;
  /** Undefined if the project does not use it. */
  detect?(project: Project, context: Context): Conventions | undefined;
}

export interface Context {
  workspace: Workspace;
  composers: Composers;
}

export interface Conventions {
  /** Loaders that it sets up for all of the project's code. */
  loaders?: readonly Loader[];
  /** Those loaders go by manifests alone, and learn nothing from PHP code. */
  loadersNeedNoCode?: boolean;
  /** What it has remembered still holds after such an edit of a PHP file. Otherwise it is detected anew with each key stroke. */
  outlivesEdit?(before: FileFacts, after: FileFacts): boolean;
  /** Files that it runs before the project's code, as a test runner's bootstrap. */
  bootstraps?: readonly string[];
  /** It starts this file from outside the workspace, so any name that is foreign to the file may exist. */
  hosts?(file: string): boolean;
  /** It declares this name, in code that is not in the workspace or that it generates. `from` is the file that uses the name. */
  suppliesName?(kind: SymbolKind, name: string, from?: string): boolean;
  /** It supplies this class only by the look of its name, so a slip in one of the workspace's names is likelier. */
  guessesName?(name: string): boolean;
  /** The class is under a prefix of the project's own, so a host cannot be what supplies it. */
  ownsName?(name: string): boolean;
  /** It supplies the file of this include path, as written or as resolved. */
  suppliesFile?(path: string): boolean;
  /** Those files are libraries: they start none of the project's code, and `suppliesName` knows the names that they offer it. */
  suppliesLibraries?: boolean;
  /** It includes this file itself, which is therefore no entry point and needs no autoloader. */
  loads?(file: string): boolean;
  /** It can load this file, but has not done so when `from` uses its class in this way: another controller, a module that is off. */
  withholds?(file: string, from: string, use: Use): boolean;
  /** Though it hosts this file, it neither includes it nor has the names that it declares. */
  leavesOut?(file: string): boolean;
  /** The file is not PHP until the framework has compiled it. */
  ignores?(file: string): boolean;
}
