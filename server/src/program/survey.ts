import { lazy } from '../host/lazy.ts';
import type { SymbolKind } from '../php/facts.ts';
import type { Runtime, Walk } from '../runtime/runtime.ts';
import { IncludeGraph } from './include-graph.ts';
import type { KnownLoaders } from './known-loaders.ts';
import type { Mentions } from './mentions.ts';
import type { Patterns } from './patterns.ts';
import { isDeclaredEntryPoint, looksLikeScript } from './scripts.ts';
import type { Surroundings } from './surroundings.ts';
import type { Walker } from './walker.ts';

/** What a `Surveyor` leaves. */
interface Runs {
  graph: IncludeGraph;
  /** Entry points' first. */
  walks: readonly Walk[];
  /** The walks of single functions, and into dead branches. */
  blindWalks: readonly Walk[];
  /** Of the scripts that turned out to be no entry points, without their ends. */
  voidWalks: readonly Walk[];
  scripts: ReadonlySet<string>;
}

/** All runs of a workspace, and what its `Walker` has learnt from them. */
export class Survey {
  readonly patterns: Patterns;
  readonly mentions: Mentions;
  readonly runtime: Runtime;
  readonly loaders: KnownLoaders;
  readonly graph: IncludeGraph;
  readonly walks: Runs['walks'];
  readonly blindWalks: Runs['blindWalks'];
  readonly voidWalks: Runs['voidWalks'];
  private readonly entrySet = lazy(() => new Set(this.entryPoints()));

  /** Some script is no test, so the workspace is more than a library whose users include what they need. */
  readonly hasApplication = lazy(() => [...this.runs.scripts].some((file) => !this.surroundings.workspace.isTest(file)));

  constructor(
    private readonly surroundings: Surroundings,
    readonly walker: Walker,
    private readonly runs: Runs = { graph: new IncludeGraph(walker.patterns), walks: [], blindWalks: [], voidWalks: [], scripts: new Set() },
    private readonly unlisted = lazy(() => unlistedNames(surroundings, walker.runtime, runs.graph)),
  ) {
    ({ patterns: this.patterns, mentions: this.mentions, runtime: this.runtime, loaders: this.loaders } = walker);
    ({ graph: this.graph, walks: this.walks, blindWalks: this.blindWalks, voidWalks: this.voidWalks } = runs);
  }

  /** @param graph in which the same files have run */
  withGraph(graph: IncludeGraph): Survey {
    return new Survey(this.surroundings, this.walker, { ...this.runs, graph }, this.unlisted);
  }

  entryPoints(): string[] {
    return this.walks.filter(({ start }) => start.mode === 'closed').map(({ start }) => start.file).sort();
  }

  isEntryPoint(file: string): boolean {
    return this.entrySet().has(file);
  }

  /** PHP, or a test runner, may be started on the file. */
  isStart(file: string): boolean {
    return this.runs.scripts.has(file);
  }

  /** Whether the file's present text would make it one, if nothing included it. */
  wouldStart(file: string): boolean {
    return isDeclaredEntryPoint(this.surroundings, file) || (looksLikeScript(this.surroundings, file) && !this.loaders.isAutoloaded(file));
  }

  /** The file that declares a name which the workspace's index lacks: a computed one, or one in a file of another extension. */
  declarerOf(kind: SymbolKind, name: string): string | undefined {
    const { state, computedNames } = this.runtime;
    return this.unlisted().get(state.symbol(kind, name)) ?? computedNames.get(state.symbol(kind, name));
  }
}

/** By the name's cell, the file that declares it. */
function unlistedNames({ workspace }: Surroundings, { state }: Runtime, { covered }: IncludeGraph): Map<unknown, string> {
  const listed = new Set(workspace.files());
  const others = [...covered].filter((file) => !listed.has(file) && workspace.host.kind(file) === 'file');
  return new Map(others.flatMap((file) => workspace.outline(file).declarations.map((one) => [state.symbol(one.kind, one.name), file] as const)));
}
