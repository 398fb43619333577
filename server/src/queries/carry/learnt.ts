import type { Encoding } from '../../host/host.ts';
import type { Composers } from '../../loaders/composer/composers.ts';
import type { FileFacts, SymbolKind } from '../../php/facts.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Register, Roll } from './roll.ts';

/** What an analysis has learnt from the PHP files, as plain data. Names are in lower case, except in `doubtful` and `Scope`. */
export interface Learnt {
  /** Those that it knows only by their facts. */
  files: Register<LearntFile>;
  /** Regular expressions, of which it relies on each matching none of those files. */
  searches: [source: string, flags: string][];
  scopes: Scope[];
  /** The names that anything has used or asked about, and those that are declared twice. */
  asked: Roll;
  /** What the workspace's own files and Composer's `files` declare. */
  declared: Roll;
  classCount: number;
  /** The names in use that nothing is seen to load, each with the number of files that use it. Their verdicts and fixes go by what is like them. */
  doubtful: Record<SymbolKind, [name: string, users: number][]>;
  /** Those of the classes for which a hand-written loader has tried a path. */
  sought: string[];
  /** The names for which a rule may look for an existence check. */
  questioned: Roll;
  /** The extensions of PHP that have any of those. */
  extensions: string[];
  /** The short names of the classes whose place is in question, so that it counts who uses them. */
  contested: string[];
  /** For each top namespace in which the workspace declares nothing, the first file that uses it. */
  foreign: [namespace: string, file: string][];
  /** The folders right below the projects' roots. */
  topFolders: string[];
  /** The variables that some run has had as globals, and those that were meant to be. Their letter case is kept. */
  variables: Record<'global' | 'trapped', string[]>;
  /** For each global, how many files have a function that names or writes it. */
  globalUsers: Record<'globalsUsed' | 'globalsWritten', [variable: string, files: number][]>;
  /** See `libraryUsers`. */
  libraries?: Register<{ home: string; users: number }>;
  /** Some loader is not Composer's, so that only the walks tell what it finds. */
  hasOwnLoaders: boolean;
  /** Some class loads only along with another, so that it counts what any class extends. */
  hasLuckyClasses: boolean;
  /** As `Readings.isStrained`. */
  isStrained: boolean;
}

export interface LearntFile {
  /** Of its facts in the cache. */
  digest: string;
  encoding?: Encoding;
  /** The functions whose load programs were read. */
  functions: number[];
  /** The classes that a run has had in hand. */
  classes: number[];
  /** The functions and methods that a run has looked for in it. */
  callees: string[];
  /** An index into `scopes`, unless the file was not checked. */
  scope?: number;
  /** One reference for each name that a rule may have something to say about. */
  loud: number[];
  /** One reference for each doubtful name. */
  doubtful: number[];
  isRerun: boolean;
  /** An include whose path is known leads to it. */
  isIncluded: boolean;
  /** Some loader opens it for its main class. */
  isAutoloaded: boolean;
  /** A framework goes by the prefixes of the names that it declares. */
  isExtension: boolean;
}

/** What holds for all files that the same loaders serve. */
export interface Scope {
  /** The names that are surely there, with nothing for a rule to say. */
  plain: Record<SymbolKind, Roll>;
  /** The roots of the loaders that are Composer's. */
  composers: string[];
  /** A framework decides by the use and the user whether a class loads. */
  isSelective: boolean;
}

/** One changed file, with all that it is judged by. */
export interface Change {
  file: string;
  before: FileFacts;
  after: FileFacts;
  known: LearntFile;
  learnt: Learnt;
  /** A finding lies in it, points to it or names it. */
  isInvolved: boolean;
  /** How many other files have changed. */
  others: number;
  /** As it is now. Nothing here may ask it about all its files. */
  workspace: Workspace;
  composers: Composers;
}

/** Why an analysis could notice a change. Undefined if it could not. */
export type Objection = string | undefined;
