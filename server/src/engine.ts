import type { Edit, Fix, Move } from './fixes/edit.ts';
import type { Host } from './host/host.ts';
import type { Completion, Description, Diagnostic, Explanation, Link, LoadNode, ProjectStatus, Summary } from './queries/answers.ts';

export { FixRefused, type Edit, type Fix, type Move, type TextChange } from './fixes/edit.ts';
export type * from './queries/answers.ts';
export type { Severity } from './rules/rule.ts';
export type { Location } from './workspace/location.ts';

export interface EngineOptions {
  host: Host;
  /** The workspace's folders, or single files, as real paths. */
  roots: readonly string[];
  /** The editor's `loadstone.*` settings, unchecked. The project's own win over them. */
  settings?: unknown;
  /** Where worker threads start, and how many to use. Without it all files are parsed in this thread. */
  workers?: { script: string; count: number };
  /** The folder for facts kept between runs. Without it nothing is kept. */
  cacheFolder?: string;
  log?: (message: string) => void;
}

/** CONTRACT ONLY: the implementation replaces this declaration. */
export declare class Engine {
  constructor(options: EngineOptions);
  /** Reads the whole workspace ahead of the questions, which would otherwise read it on demand. */
  index(onProgress?: (done: number, total: number) => void): Promise<void>;
  /** These files or folders were changed, created or deleted. */
  update(paths: readonly string[]): void;
  configure(settings: unknown): void;
  /** One message for each wrong setting. */
  settingsProblems(): string[];
  /** The files that can have diagnostics: the workspace's own PHP files and each composer.json. */
  files(): readonly string[];
  /** Sorted by position and code, with suppressions and the `rules` setting applied. */
  diagnose(file: string): Diagnostic[];
  /** The part of `diagnose` that is certain at once, without reading or running the rest of the workspace again. */
  preview(file: string): Diagnostic[];
  /** Adds a `@loadstone-ignore` comment. */
  suppress(diagnostic: Diagnostic): Fix | undefined;
  summary(): Summary;
  explain(name: string, from?: string): Explanation;
  describe(file: string, offset: number): Description | undefined;
  links(file: string): Link[];
  complete(file: string, offset: number): Completion[];
  /** Class name to file, for the project that `path` belongs to. */
  classmap(path: string): Map<string, string>;
  entryPoints(): readonly string[];
  /** The entry points that load the file. */
  loadedBy(file: string): string[];
  graph(file: string): LoadNode;
  status(file: string): ProjectStatus;
  /** The text changes that keep the program working when these files or folders move. Call it before they do. */
  followMoves(moves: readonly Move[]): Edit;
}

/** The folder to analyse so that `path` is seen in its whole project's context. */
export declare function workspaceRootOf(host: Host, path: string, currentFolder: string): string;

/** The body of a worker thread that parses files for `Engine.index`. */
export declare function runWorker(): void;
