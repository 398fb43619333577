import type { SymbolKind } from '../php/facts.ts';
import type { Mode } from '../runtime/run.ts';
import { type Runtime, type Start, Walk } from '../runtime/runtime.ts';
import { Ending } from '../runtime/state/ending.ts';
import { lineage, type Project } from '../workspace/project.ts';
import { standingWalks } from './entry-points.ts';
import { IncludeGraph } from './include-graph.ts';
import type { KnownLoaders } from './known-loaders.ts';
import type { Mentions } from './mentions.ts';
import type { Patterns } from './patterns.ts';
import { isDeclaredEntryPoint, looksLikeScript } from './scripts.ts';
import { hasWorkToWalk, loadsOthers } from './starting-files.ts';
import type { Surroundings } from './surroundings.ts';
import { filesOf } from './traces.ts';
import { isBlind, type Walker, type WalkSource } from './walker.ts';

const NO_ENDING = new Ending({ cells: [], contents: [] });

/** All runs of a workspace: from each entry point, then of each file and function that those leave out. */
export class Survey {
  readonly walker: Walker;
  readonly patterns: Patterns;
  readonly mentions: Mentions;
  readonly runtime: Runtime;
  readonly loaders: KnownLoaders;
  graph: IncludeGraph;
  /** Entry points' first. */
  walks: Walk[] = [];
  /** The walks of single functions, and into dead branches. */
  readonly blindWalks: Walk[] = [];
  /** Of the scripts that turned out to be no entry points, without their ends. */
  voidWalks: Walk[] = [];
  private readonly scripts = new Set<string>();
  private unlisted: Map<unknown, string> | undefined;
  private entrySet: Set<string> | undefined;
  private isApplication: boolean | undefined;
  private readonly functionsRun = new Set<string>();

  constructor(private readonly surroundings: Surroundings, private readonly source: WalkSource) {
    this.walker = source.walker;
    ({ patterns: this.patterns, mentions: this.mentions, runtime: this.runtime, loaders: this.loaders } = this.walker);
    this.graph = new IncludeGraph(this.patterns);
  }

  /** Does the work, and yields after each walk so that the caller can pause. */
  *take(): Generator<void> {
    const { workspace, composers, frameworks } = this.surroundings;
    const files = this.walker.startingFiles.list();
    for (const file of files) {
      if (!isDeclaredEntryPoint(this.surroundings, file) && (this.graph.covered.has(file) || !this.walker.startingFiles.mayBeScript(file))) continue;
      this.scripts.add(file);
      yield this.walk(this.startAt(file, 'closed'));
    }
    for (const project of projectsToStart(this.surroundings)) {
      const bootstraps = frameworks.of(project).flatMap((conventions) => conventions.bootstraps ?? []).filter((file) => workspace.projectOf(file) === project);
      for (const file of bootstraps) this.scripts.add(file);
      for (const file of [composers.of(project)?.autoloadFile, ...bootstraps]) if (file !== undefined) yield this.walk({ file, project, mode: 'open' });
    }
    yield* this.walkTheRest(files);
    const kept = standingWalks(this.surroundings, this.graph, this.walks, (file) => this.loaders.isAutoloaded(file));
    for (const file of this.scripts) if (this.loaders.isAutoloaded(file) && !isDeclaredEntryPoint(this.surroundings, file)) this.scripts.delete(file);
    if (kept.length === this.walks.length) return;
    // What a fragment seemed to do as an entry point is void.
    const standing = new Set(kept);
    this.voidWalks = this.walks.filter((walk) => !standing.has(walk)).map(({ start, trace }) => new Walk(start, trace, NO_ENDING));
    this.walks = kept;
    this.graph = new IncludeGraph(this.patterns);
    for (const walk of kept) this.graph.add(walk, false);
    for (const walk of this.blindWalks) this.graph.add(walk, true);
    yield* this.walkTheRest(files);
  }

  /** The same survey to ask, with another graph. All else shows through. */
  withGraph(graph: IncludeGraph): Survey {
    return Object.create(this, { graph: { value: graph } }) as Survey;
  }

  startAt(file: string, mode: Mode, within = 0): Start {
    return { file, project: this.surroundings.workspace.projectOf(file), mode, within };
  }

  entryPoints(): string[] {
    return this.walks.filter(({ start }) => start.mode === 'closed').map(({ start }) => start.file).sort();
  }

  isEntryPoint(file: string): boolean {
    return (this.entrySet ??= new Set(this.entryPoints())).has(file);
  }

  /** PHP, or a test runner, may be started on the file. */
  isStart(file: string): boolean {
    return this.scripts.has(file);
  }

  /** Whether the file's present text would make it one, if nothing included it. */
  wouldStart(file: string): boolean {
    return isDeclaredEntryPoint(this.surroundings, file) || (looksLikeScript(this.surroundings, file) && !this.loaders.isAutoloaded(file));
  }

  /** Some script is no test, so the workspace is more than a library whose users include what they need. */
  hasApplication(): boolean {
    return (this.isApplication ??= [...this.scripts].some((file) => !this.surroundings.workspace.isTest(file)));
  }

  /** The file that declares a name which the workspace's index lacks: a computed one, or one in a file of another extension. */
  declarerOf(kind: SymbolKind, name: string): string | undefined {
    const { workspace } = this.surroundings;
    const { state, computedNames } = this.runtime;
    if (!this.unlisted) {
      const listed = new Set(workspace.files());
      const others = [...this.graph.covered].filter((file) => !listed.has(file) && workspace.host.kind(file) === 'file');
      this.unlisted = new Map(others.flatMap((file) => workspace.outline(file).declarations.map((one) => [state.symbol(one.kind, one.name), file] as const)));
    }
    return this.unlisted.get(state.symbol(kind, name)) ?? computedNames.get(state.symbol(kind, name));
  }

  private *walkTheRest(files: readonly string[]): Generator<void> {
    const { workspace } = this.surroundings;
    for (const file of files) {
      if (!this.graph.walked.has(file) && hasWorkToWalk(workspace.facts(file))) yield this.walk(this.startAt(file, 'open'));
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
      const start = this.startAt(file, 'open', index);
      const isNeeded = this.source.hasTaken?.(start) === true || (!this.runtime.loaderCode.has(target)
        && (includes.some(({ within }) => within === index) || (registers && !this.loaders.isRegisteredIn(file, target))));
      if (isNeeded && this.isFirstTime(file, index, 'open')) yield this.walk(start);
    }
  }

  /** An include in a branch that is dead here may be alive on another machine. */
  private *explore(file: string): Generator<void> {
    const { functions, includes } = this.surroundings.workspace.facts(file);
    for (const [site, { within }] of includes.entries()) {
      const target = functions[within];
      if (!target || this.graph.destinations(file, site) || this.runtime.loaderCode.has(target) || !this.isFirstTime(file, within, 'explore')) continue;
      yield this.walk(this.startAt(file, 'explore', within));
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
