import type { Edit, Fix, Move } from './fixes/edit.ts';
import { followMoves } from './fixes/follow-moves.ts';
import { suppress } from './fixes/suppress.ts';
import type { Host } from './host/host.ts';
import { Analyser } from './program/analyser.ts';
import type { Completion, Description, Diagnostic, Explanation, Link, LoadNode, ProjectStatus, Review, SpotCheck, Summary } from './queries/answers.ts';
import { Learner } from './queries/carry/learner.ts';
import type { Learnt } from './queries/carry/learnt.ts';
import { complete } from './queries/complete.ts';
import { describe, linksIn, placesIn } from './queries/describe.ts';
import { diagnose } from './queries/diagnose.ts';
import { explainName } from './queries/explain.ts';
import { Forecaster } from './queries/forecaster.ts';
import { glance } from './queries/glance.ts';
import { entryPointsLoading, graphOf } from './queries/graph.ts';
import { classmapOf, phpFilesOf, statusOf, summaryOf } from './queries/overview.ts';
import { doubtedCodes, foreseenPaths, review, spotCheck } from './queries/review.ts';
import { surelyHasMoreFilesThan } from './queries/size.ts';
import { idleSettingsOf } from './workspace/idle-settings.ts';
import { Workspace } from './workspace/workspace.ts';

export { FixRefused, preferredOf, type Edit, type Fix, type Move, type TextChange } from './fixes/edit.ts';
export type * from './queries/answers.ts';
export * from './queries/baseline.ts';
export type { Learnt } from './queries/carry/learnt.ts';
export { carryOver } from './queries/carry-over.ts';
export type { Severity } from './rules/rule.ts';
export { RULES } from './rules/rules.ts';
export type { Location } from './workspace/location.ts';
export { workspaceRootOf } from './workspace/root.ts';

export interface EngineOptions {
  host: Host;
  /** The workspace's folders, or single files, as real paths. */
  roots: readonly string[];
  /** The editor's `loadstone.*` settings, unchecked. The project's own win over them. */
  settings?: unknown;
  /** Where worker threads start, and how many to use. With none, all files are parsed in this thread. */
  workers?: { script: string; count: number };
  /** The folder for facts kept between runs. Without it nothing is kept. */
  cacheFolder?: string;
  /** Lets `learnt` answer. */
  notesReadings?: boolean;
  /** `update` is given only what has really changed, so without a cache no file has to be hashed. */
  trustsUpdates?: boolean;
  log?: (message: string) => void;
}

/** All that the language server and the command line know of Loadstone. */
export class Engine {
  private readonly workspace: Workspace;
  private readonly analyser: Analyser;
  private readonly log: (message: string) => void;
  private readonly forecaster: Forecaster;
  private learner: Learner | undefined;
  private isListed = false;

  constructor(options: EngineOptions) {
    this.log = options.log ?? (() => undefined);
    this.workspace = new Workspace(options);
    this.analyser = new Analyser(this.workspace, this.log);
    this.forecaster = new Forecaster(this.workspace, this.analyser, this.log);
  }

  /**
   * Makes the first question quick.
   * @param workerScript for a worker that reads the disk itself, so the host must show the files as they are there until an `update`
   */
  warmUp(workerScript?: string): void {
    this.forecaster.warmUp(workerScript);
  }

  /** Reads the whole workspace ahead of the questions, which would otherwise read it on demand. */
  async index(onProgress?: (done: number, total: number) => void): Promise<void> {
    this.isListed = true;
    this.forecaster.endHeadStart();
    await this.workspace.index(onProgress, () => this.forecaster.pending);
  }

  /** Lets `preview` and `spotCheck` answer for these files before the first walks, where a small part of the workspace settles the matter. True if it can say more now. */
  foresee(files: readonly string[]): Promise<boolean> {
    return this.forecaster.foresee(files);
  }

  /** Takes the walks ahead of the questions, yielding to other work. False if an update came in between. */
  async analyse(): Promise<boolean> {
    const isCurrent = await this.analyser.catchUp(() => this.forecaster.pending);
    if (this.analyser.hasWalks) this.forecaster.end();
    return isCurrent;
  }

  /** How many milliseconds all walks so far have taken. */
  walkTime(): number {
    return this.analyser.spent;
  }

  /** These files or folders may have been changed, created or deleted. Returns those that were. */
  update(paths: readonly string[]): string[] {
    const changes = this.workspace.update(paths);
    const changed = [...changes.keys()];
    if (changed.length === 0) return changed;
    this.analyser.invalidate(changes);
    this.forecaster.update(changed);
    return changed;
  }

  /** Whether `preview` and `retake` have walks to go by. */
  hasWalks(): boolean {
    return this.analyser.hasWalks;
  }

  /** Whether any question can be answered without taking the walks. */
  isCurrent(): boolean {
    return this.analyser.isCurrent;
  }

  /** Whether `describe` and `links` can answer without taking the walks, from the last ones if need be. */
  canDescribe(): boolean {
    return this.analyser.recent !== undefined;
  }

  /** Counts the workspace's own PHP files, without listing all of a large one. */
  hasMoreFilesThan(count: number): boolean {
    return (!this.isListed && surelyHasMoreFilesThan(this.workspace, count)) || this.workspace.files().length > count;
  }

  configure(settings: unknown): void {
    this.workspace.configure(settings);
    this.analyser.invalidate();
    this.forecaster.update();
  }

  /** One message for each wrong setting. Once the workspace is read, also for those that match nothing in it. */
  settingsProblems(): string[] {
    return [...this.workspace.settingsProblems(), ...this.isListed ? idleSettingsOf(this.workspace) : []];
  }

  /** The files that can have diagnostics: the workspace's own PHP files and each composer.json. */
  files(): readonly string[] {
    return [...phpFilesOf(this.analyser.program), ...this.workspace.manifests()].sort();
  }

  /** Whether a fix may write there: inside the workspace, and not in an installed package. */
  isEditable(path: string): boolean {
    return this.workspace.isOwn(path);
  }

  /** Sorted by position and code, with suppressions and the `rules` setting applied. */
  diagnose(file: string): Diagnostic[] {
    const { program } = this.analyser;
    const found = diagnose(program, file, { log: this.log });
    if (this.workspace.readings) (this.learner ??= new Learner(program, this.workspace.readings)).noteDiagnosed(file);
    return found;
  }

  /** The part of `diagnose` that is certain at once, without reading or running the rest of the workspace again. */
  preview(file: string): Diagnostic[] {
    const program = this.analyser.provisional;
    return program ? diagnose(program, file, { earlyOnly: true, log: this.log }) : this.forecaster.current?.findings(file) ?? [];
  }

  /** The codes for which a new finding of `preview` is premature, since the edits may have changed what loads. */
  doubtedCodes(file: string): readonly string[] {
    const { analyser } = this;
    return analyser.provisional && !analyser.isCurrent ? doubtedCodes(analyser.provisional, file, analyser.mayLoadOtherwise) : [];
  }

  /**
   * What can be said at once of the file's includes, declarations and uses. After the first walks it tells of each rewritten one only once.
   * @param offsets where findings about a path have been edited
   */
  spotCheck(file: string, offsets: readonly number[] = []): SpotCheck | undefined {
    if (!this.analyser.hasWalks) return foreseenPaths(this.workspace.facts(file), this.forecaster.missingIncludes.get(file) ?? []);
    const rewalked = this.analyser.rewalk(file, offsets);
    return rewalked && spotCheck(rewalked, file, this.log);
  }

  /** Lets `review` answer for the edited files, and for one `other`, long before the next analysis. */
  retake(other?: string): Promise<void> {
    return this.analyser.retake(other);
  }

  /** What `diagnose` will say, by the few walks of a `retake`. Undefined if there is none for the file's present text. */
  review(file: string): Review | undefined {
    return review(this.analyser.retaken, file, this.log);
  }

  /** Does the long part of the first `previewFixes` without keeping the thread. */
  async foreseeFixes(file: string): Promise<void> {
    await this.forecaster.current?.prepareFixes(file);
  }

  /** As `preview`, with fixes. Before the first walks only their titles hold, and it is undefined unless a forecast knows those. */
  previewFixes(file: string): Diagnostic[] | undefined {
    return this.analyser.provisional ? this.preview(file) : this.forecaster.current?.findingsWithFixes(file);
  }

  /** Adds a `@loadstone-ignore` comment. */
  suppress({ location, code }: Diagnostic): Fix | undefined {
    return suppress(this.workspace, location, code);
  }

  /** What the answers so far rest on, for `carryOver`. */
  learnt(): Learnt | undefined {
    return this.learner?.learnt();
  }

  summary(): Summary {
    return summaryOf(this.analyser.program);
  }

  explain(name: string, from?: string): Explanation {
    return explainName(this.analyser.program, name, from, this.log);
  }

  describe(file: string, offset: number): Description | undefined {
    return describe(this.analyser.recent ?? this.analyser.program, file, offset);
  }

  /** The part of `describe` that needs no walks. The rest is unknown. */
  glance(file: string, offset: number, { isIndexed = false } = {}): Description | undefined {
    return glance({ workspace: this.workspace, composers: this.analyser.composers, isIndexed }, file, offset);
  }

  /** An offset in each name and include of the file. Where two overlap, the one that `describe` prefers comes first. */
  places(file: string): number[] {
    return placesIn(this.workspace, file);
  }

  links(file: string): Link[] {
    return linksIn(this.analyser.recent ?? this.analyser.program, file);
  }

  complete(file: string, offset: number): Completion[] {
    return complete(this.analyser.provisional ?? this.analyser.program, file, offset);
  }

  /** Class name to file, for the project that `path` belongs to. */
  classmap(path: string): Map<string, string> {
    return classmapOf(this.analyser.program, path);
  }

  entryPoints(): readonly string[] {
    return this.analyser.program.survey.entryPoints();
  }

  /** The entry points that load the file. */
  loadedBy(file: string): string[] {
    return entryPointsLoading(this.analyser.program, file);
  }

  graph(file: string): LoadNode {
    return graphOf(this.analyser.program, file);
  }

  status(file: string): ProjectStatus {
    return statusOf(this.analyser.program, file);
  }

  /** The text changes that keep the program working when these files or folders move. Call it before they do. */
  followMoves(moves: readonly Move[]): Edit {
    return followMoves(this.analyser.program, moves);
  }
}
