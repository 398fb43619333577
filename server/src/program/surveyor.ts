import type { Mode } from '../runtime/run.ts';
import { type Start, Walk } from '../runtime/runtime.ts';
import { Ending } from '../runtime/state/ending.ts';
import { lineage, type Project } from '../workspace/project.ts';
import { standingWalks } from './entry-points.ts';
import { IncludeGraph } from './include-graph.ts';
import { isDeclaredEntryPoint } from './scripts.ts';
import { hasWorkToWalk, loadsOthers } from './starting-files.ts';
import type { Surroundings } from './surroundings.ts';
import { Survey } from './survey.ts';
import { filesOf } from './traces.ts';
import { isBlind, type Walker, type WalkSource } from './walker.ts';

const NO_ENDING = new Ending({ cells: [], contents: [] });

/** Decides which walks make a `Survey`, and in which order: from each entry point, then of each file and function that those leave out. */
export class Surveyor {
  private readonly walker: Walker;
  private graph: IncludeGraph;
  private walks: Walk[] = [];
  private readonly blindWalks: Walk[] = [];
  private readonly functionsRun = new Set<string>();

  constructor(private readonly surroundings: Surroundings, private readonly source: WalkSource) {
    this.walker = source.walker;
    this.graph = new IncludeGraph(this.walker.patterns);
  }

  /** Yields after each walk, so that the caller can pause. */
  *take(): Generator<void, Survey> {
    const { surroundings, walker, blindWalks } = this;
    const files = walker.startingFiles.list();
    const starts = yield* this.walkStarts(files);
    yield* this.walkTheRest(files);
    const isAutoloaded = (file: string): boolean => walker.loaders.isAutoloaded(file);
    const standing = new Set(standingWalks(surroundings, this.graph, this.walks, isAutoloaded));
    const scripts = new Set(starts.filter((file) => !isAutoloaded(file) || isDeclaredEntryPoint(surroundings, file)));
    // What a fragment seemed to do as an entry point is void.
    const voidWalks = this.walks.filter((walk) => !standing.has(walk)).map(({ start, trace }) => new Walk(start, trace, NO_ENDING));
    if (voidWalks.length > 0) {
      this.keepOnly([...standing]);
      yield* this.walkTheRest(files);
    }
    return new Survey(surroundings, walker, { graph: this.graph, walks: this.walks, blindWalks, voidWalks, scripts });
  }

  /** Gives the files on which PHP, or a test runner, may be started. */
  private *walkStarts(files: readonly string[]): Generator<void, string[]> {
    const { surroundings, walker } = this;
    const { workspace, composers, frameworks } = surroundings;
    const starts: string[] = [];
    for (const file of files) {
      if (!isDeclaredEntryPoint(surroundings, file) && (this.graph.covered.has(file) || !walker.startingFiles.mayBeScript(file))) continue;
      starts.push(file);
      yield this.walk(walker.startAt(file, 'closed'));
    }
    for (const project of projectsToStart(surroundings)) {
      const bootstraps = frameworks.of(project).flatMap((conventions) => conventions.bootstraps ?? []).filter((file) => workspace.projectOf(file) === project);
      starts.push(...bootstraps);
      for (const file of [composers.of(project)?.autoloadFile, ...bootstraps]) if (file !== undefined) yield this.walk({ ...walker.startAt(file, 'open'), project });
    }
    return starts;
  }

  private keepOnly(walks: Walk[]): void {
    this.walks = walks;
    this.graph = new IncludeGraph(this.walker.patterns);
    for (const walk of [...walks, ...this.blindWalks]) this.graph.add(walk, isBlind(walk.start));
  }

  private *walkTheRest(files: readonly string[]): Generator<void> {
    const { workspace } = this.surroundings;
    for (const file of files) {
      if (!this.graph.walked.has(file) && hasWorkToWalk(workspace.facts(file))) yield this.walk(this.walker.startAt(file, 'open'));
    }
    const included = [...this.graph.covered].filter((file) => workspace.isOwn(file) && workspace.host.kind(file) === 'file');
    const all = [...new Set([...files, ...included])];
    // Loaders first, since their includes are not to be taken for ordinary ones.
    const loading = all.filter((file) => workspace.facts(file).functions.some(loadsOthers));
    for (const registers of [true, false]) for (const file of loading) yield* this.walkFunctions(file, registers);
    const wantsLoadersOnly = this.reachesSubjects();
    for (const file of loading) if (!wantsLoadersOnly || workspace.facts(file).functions.some((code) => code.registersLoader)) yield* this.explore(file);
  }

  /** An entry point of an abridged excerpt loads each file that it is to tell of, so no include in a dead branch can guard one. */
  private reachesSubjects(): boolean {
    const { subjects } = this.surroundings.workspace;
    return subjects !== undefined && [...subjects].every(([file, firsts]) =>
      this.walks.some((walk) => walk.start.mode === 'closed' && firsts.includes(walk.start.file) && filesOf(walk).has(file)));
  }

  /** Any function may be called by code that no walk follows. */
  private *walkFunctions(file: string, registers: boolean): Generator<void> {
    const { functions, includes } = this.surroundings.workspace.facts(file);
    for (const [index, target] of functions.entries()) {
      if (index === 0 || !target.loads || target.registersLoader !== registers) continue;
      const start = this.walker.startAt(file, 'open', index);
      const isNeeded = this.source.hasTaken?.(start) === true || (!this.walker.runtime.loaderCode.has(target)
        && (includes.some(({ within }) => within === index) || (registers && !this.walker.loaders.isRegisteredIn(file, target))));
      if (isNeeded && this.isFirstTime(file, index, 'open')) yield this.walk(start);
    }
  }

  /** An include in a branch that is dead here may be alive on another machine. */
  private *explore(file: string): Generator<void> {
    const { functions, includes } = this.surroundings.workspace.facts(file);
    for (const [site, { within }] of includes.entries()) {
      const target = functions[within];
      if (!target || this.graph.destinations(file, site) || this.walker.runtime.loaderCode.has(target) || !this.isFirstTime(file, within, 'explore')) continue;
      yield this.walk(this.walker.startAt(file, 'explore', within));
    }
  }

  private walk(start: Start): void {
    const walk = this.source.take(start);
    (isBlind(start) ? this.blindWalks : this.walks).push(walk);
    this.graph.add(walk, isBlind(start));
  }

  private isFirstTime(file: string, index: number, mode: Mode): boolean {
    const { size } = this.functionsRun;
    return this.functionsRun.add(`${mode} ${index} ${file}`).size > size;
  }
}

/** An excerpt has no use for the loaders of a project that serves none of its files, unless starting it runs code. */
function projectsToStart({ workspace, composers, frameworks }: Surroundings): readonly Project[] {
  if (workspace.listsAll) return workspace.projects();
  const files = workspace.files().filter((file) => !frameworks.which('ignores', file));
  const serving = new Set(files.flatMap((file) => [...lineage(workspace.projectOf(file)), ...composers.loading(file)].map(({ root }) => root)));
  const runsCode = (project: Project): boolean => !project.manifest || workspace.host.kind(project.manifest.vendorDir) !== undefined
    || project.manifest.autoload.some(({ kind }) => kind === 'files') || frameworks.of(project).some(({ bootstraps = [] }) => bootstraps.length > 0);
  return workspace.projects().filter((project) => serving.has(project.root) || runsCode(project));
}
