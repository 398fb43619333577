import type { SymbolKind } from '../php/facts.ts';
import type { Project } from '../workspace/project.ts';
import type { Value } from './values/value.ts';

/** What a run may ask about the code that it has not seen run. */
export interface World {
  /** Whether any function assigns this global variable. */
  isWrittenByFunctions(variable: string): boolean;
  /** The same, leaving aside those that write under a computed name. */
  isWrittenByName(variable: string): boolean;
  /** Whether any function changes the include path. */
  isIncludePathChangedByFunctions(): boolean;
  /** The files that match the pattern, and whose top level changes the include path. */
  includePathChangers(pattern: string): readonly string[];
  /** The real paths of the workspace's files that a partly known include path could name. */
  filesMatching(pattern: string): readonly string[];
  /** Whether something outside the workspace supplies the file that an include names, as written or as resolved. */
  isSuppliedByHost(project: Project, path: string): boolean;
  /** The package file that declares a name, for code whose own context is unknown. */
  packageFileOf(project: Project, kind: SymbolKind, name: string): string | undefined;
  /** What the project's other runs have set, for code whose own context is unknown. */
  ambient(project: Project): Ambient;
}

export interface Ambient {
  constant(name: string): Value | undefined;
  global(name: string): Value | undefined;
  /** Absolute folders: the include paths and working directories of those runs. */
  folders(): readonly string[];
}
