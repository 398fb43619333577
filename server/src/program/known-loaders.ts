import { lazy } from '../host/lazy.ts';
import { append } from '../host/lists.ts';
import { isWithin } from '../host/paths.ts';
import { InferredRules } from '../loaders/inferred-rules.ts';
import type { Declaration, Span } from '../php/facts.ts';
import { shortName } from '../php/names.ts';
import { declaresClass } from '../runtime/loading/autoload.ts';
import { isRunOfScript, type Runtime, type Walk } from '../runtime/runtime.ts';
import { PRESENCE } from '../runtime/state/state.ts';
import type { Location } from '../workspace/location.ts';
import { standsBeside } from '../workspace/main-class.ts';
import { lineage, type Project } from '../workspace/project.ts';
import { Answers } from './answers.ts';
import { type KnownLoader, LoaderBinder } from './loader-binder.ts';
import { LoaderPlaces } from './loader-places.ts';
import { LoaderStacks } from './loader-stacks.ts';
import type { Mentions } from './mentions.ts';
import type { OtherRuns } from './other-runs.ts';
import { Probes } from './probes.ts';
import type { Surroundings } from './surroundings.ts';

/** Runs may set one loader up differently, in ways that the probe does not show; so many of them are asked. */
const MOST_VARIANTS = 2;

/** How a loader may find a class, from the cheapest question to the dearest. */
const WAYS = {
  byRule: (loader: KnownLoader, name: string) => (loader.isCallback ? undefined : loader.find(name)),
  byCallback: (loader: KnownLoader, name: string) => (loader.isCallback ? loader.find(name) : undefined),
  asLeft: (loader: KnownLoader, name: string) => loader.find(name),
  otherwise: (loader: KnownLoader, name: string) => loader.findOtherwise(name),
};

/** The loaders that may serve each file. */
export class KnownLoaders {
  readonly all: KnownLoader[] = [];
  readonly answers = new Answers();
  private readonly byProject = new Map<Project, { loader: KnownLoader; isForTests: boolean }[]>();
  private readonly variants = new Map<string, { sizes: number[]; others: OtherRuns }>();
  private readonly lists = new Map<string, readonly KnownLoader[]>();
  private readonly sites = new Map<string, Location[]>();
  private readonly probes: Probes;
  private readonly binder: LoaderBinder;
  private readonly stacks: LoaderStacks;
  private last: { file: string; serving: unknown; list: readonly KnownLoader[] } | undefined;

  constructor(private readonly surroundings: Surroundings, private readonly runtime: Runtime, private readonly mentions: Mentions) {
    this.probes = new Probes(runtime);
    this.binder = new LoaderBinder(surroundings.workspace, runtime, this.answers, this.probes);
    this.stacks = new LoaderStacks(runtime.state, this.binder, new LoaderPlaces(this.probes));
  }

  /** Gives the walk's `kindsIn`. */
  add(walk: Walk, isDoubtful: boolean): number[] {
    const { workspace } = this.surroundings;
    const extent = lazy(() => walk.end.cells.filter(({ kind }) => kind !== PRESENCE).length);
    const counts = new Map<string, number>();
    const stack = this.stacks.of(walk, isDoubtful);
    for (const { registration, loader, binding, others, origin, places } of stack) {
      const { site } = registration;
      if (site) append(this.sites, site.file, site);
      const isForTests = [walk.start.file, site?.file ?? ''].some((file) => workspace.isTest(file));
      // One line may register several objects or closures, and PHP asks each.
      const ordinal = counts.get(origin) ?? 0;
      counts.set(origin, ordinal + 1);
      const identity = loader.composer?.root ?? `${origin}:${ordinal}`;
      const keyIn = ({ root }: Project): string => [root, identity, isForTests, ...places].join('\0');
      const key = keyIn(walk.start.project);
      const variants = this.variants.get(key) ?? { sizes: [], others };
      this.variants.set(key, variants);
      if (variants.sizes.length >= (loader.composer ? 1 : MOST_VARIANTS) || variants.sizes.some((size) => size >= extent())) {
        if (loader.isCallback && isRunOfScript(walk.start)) variants.others.add({ walk, registration }, binding);
        continue;
      }
      variants.sizes.push(extent());
      // The project around this one has the loader too, so only this one's own classes can show a further rule.
      const isNested = loader.isCallback && lineage(walk.start.project).slice(1).some((outer) => this.variants.has(keyIn(outer)));
      if (isNested) loader.namingRules = new InferredRules(workspace, loader.find, () => [], walk.start.project.root).get;
      append(this.byProject, walk.start.project, { loader, isForTests });
      if (!this.all.includes(loader)) this.all.push(loader);
      this.forgetLists();
    }
    return stack.map(({ kind }) => kind);
  }

  /** The `Stacked.kind` of each of the walk's loaders. */
  kindsIn(walk: Walk): number[] {
    return this.stacks.of(walk, false).map(({ kind }) => kind);
  }

  noteEdit(): void {
    this.forgetLists();
    this.probes.forget();
  }

  isRegisteredIn(file: string, code: Span): boolean {
    return this.sites.get(file)?.some(({ start }) => start >= code.start && start < code.end) ?? false;
  }

  /** The same list object for all files that the same loaders serve. */
  of(file: string): readonly KnownLoader[] {
    const { workspace, composers, frameworks } = this.surroundings;
    const project = workspace.projectOf(file);
    const serving = composers.loading(file);
    if (this.last?.file === file && this.last.serving === serving) return this.last.list;
    const isTest = workspace.isTest(file);
    const key = [project.root, isTest, ...serving.map(({ root }) => root)].join('\0');
    let list = this.lists.get(key);
    if (!list) {
      const registered = [...lineage(project), ...serving.map(({ root }) => workspace.projectOf(root))].flatMap((step) => this.byProject.get(step) ?? []);
      const usable = registered.filter(({ isForTests }) => isTest || !isForTests).map(({ loader }) => loader);
      // An application may keep its framework in a folder with a composer.json of its own.
      const cores = usable.flatMap(({ composer }) => (composer && isWithin(project.root, composer.root) ? workspace.projectOf(composer.root) : []));
      const conventional = [...serving, ...[...new Set([project, ...cores])].flatMap((one) => frameworks.of(one)).flatMap(({ loaders = [] }) => loaders)];
      list = [...new Set([...usable.filter(({ isDoubtful }) => !isDoubtful), ...conventional.map((loader) => this.binder.ofRule(loader, [])), ...usable])];
      this.lists.set(key, list);
    }
    this.last = { file, serving, list };
    return list;
  }

  /** Whether some loader opens the file for a class that it declares. */
  isAutoloaded(file: string): boolean {
    return this.autoloadedClassIn(file) !== undefined;
  }

  /** The first class for which it is autoloaded. */
  autoloadedClassIn(file: string): string | undefined {
    // Hundreds of scripts may each declare a class, which every other run would have to miss.
    const isScript = this.surroundings.workspace.facts(file).signs.firstSideEffect !== undefined;
    return this.classFoundIn(file, 'asLeft') ?? (isScript ? undefined : this.classFoundIn(file, 'otherwise'));
  }

  /** A class that stands beside the main class, and that no code names, is not what a hand-written loader is there for. */
  classFoundIn(file: string, way: keyof typeof WAYS): string | undefined {
    const { declarations } = this.surroundings.workspace.facts(file);
    if (!declarations.some(({ kind }) => kind === 'class')) return undefined;
    const counts = (one: Declaration): boolean => !standsBeside(file, declarations, one) || this.mentions.classesNamed(shortName(one.name)).includes(one.name);
    // Callbacks are costly to run, and any loader will do.
    const cheapestFirst = this.of(file).toSorted((a, b) => Number(a.isCallback) - Number(b.isCallback));
    return declarations.find((one) => one.kind === 'class'
      && cheapestFirst.some((loader) => WAYS[way](loader, one.name)?.file === file && (loader.composer !== undefined || counts(one))))?.name;
  }

  /** A walk's own stack, as it ended. */
  ofWalk(walk: Walk): KnownLoader[] {
    return (walk.get(this.runtime.state.loaders) ?? []).map((registration) => this.binder.bind(registration, walk, false, false));
  }

  finds(loader: KnownLoader, name: string): boolean {
    const { file } = loader.find(name);
    return file !== undefined && declaresClass(this.surroundings.workspace, file, name);
  }

  private forgetLists(): void {
    this.lists.clear();
    this.last = undefined;
  }
}
