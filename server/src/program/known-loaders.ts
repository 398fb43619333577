import { dirname, isWithin, resolve } from '../host/paths.ts';
import { ComposerProject } from '../loaders/composer/composer-project.ts';
import { lazy } from '../loaders/frameworks/parts/lazy.ts';
import { inferRules, usedNamespaces } from '../loaders/inferred-rules.ts';
import type { Declaration, Span } from '../php/facts.ts';
import { shortName } from '../php/names.ts';
import type { Loader, Lookup, NamingRule } from '../runtime/loader.ts';
import { declaresClass, labelOf } from '../runtime/loading/autoload.ts';
import { entriesOf, foldersFor } from '../runtime/loading/include-path.ts';
import type { Runtime, Walk } from '../runtime/runtime.ts';
import { PRESENCE, type Registration } from '../runtime/state/state.ts';
import type { Event } from '../runtime/trace.ts';
import { stringsOf } from '../runtime/values/elements.ts';
import type { Location } from '../workspace/location.ts';
import { standsBeside } from '../workspace/main-class.ts';
import { lineage, type Project } from '../workspace/project.ts';
import { Answers } from './answers.ts';
import { prefixesAmong, stringsGivenTo } from './given-strings.ts';
import type { Surroundings } from './surroundings.ts';
import { append } from './include-graph.ts';
import type { Mentions } from './mentions.ts';

/** A loader in the state in which some run left it, with its answers remembered. */
export interface KnownLoader {
  label: string;
  /** Where it is registered. */
  site?: Location;
  composer?: ComposerProject;
  /** PHP code, and not a rule that Loadstone knows. */
  isCallback: boolean;
  /** Only code that no entry point is seen to run registers it. */
  isDoubtful: boolean;
  /** Another loader is asked after it. */
  precedesAnother: boolean;
  find(name: string): Lookup;
  /** What went wrong in its includes when it was asked for the name. */
  faults(name: string): readonly Event[];
  namingRules(): readonly NamingRule[];
}

/** No file has this name, so a loader tries every place that it has. */
export const NOBODYS_CLASS = 'LoadstoneProbe';

/** Runs may set one loader up differently, in ways that the probe does not show; so many of them are asked. */
const MOST_VARIANTS = 2;

const FAULTS: ReadonlySet<Event['kind']> = new Set(['misspelt', 'loader-miss']);

/** The loaders that may serve each file. */
export class KnownLoaders {
  readonly all: KnownLoader[] = [];
  readonly answers = new Answers();
  private readonly byProject = new Map<Project, { loader: KnownLoader; isForTests: boolean }[]>();
  private readonly variants = new Map<string, number[]>();
  /** By a callback's origin and the strings that it has been given. */
  private readonly prefixedPlaces = new Map<string, string>();
  private readonly ofRules = new Map<Loader, KnownLoader>();
  private readonly lists = new Map<string, readonly KnownLoader[]>();
  private readonly sites = new Map<string, Location[]>();
  private last: { file: string; serving: unknown; list: readonly KnownLoader[] } | undefined;
  private used: string[] | undefined;

  constructor(private readonly surroundings: Surroundings, private readonly runtime: Runtime, private readonly mentions: Mentions) {}

  add(walk: Walk, isDoubtful: boolean): void {
    const { workspace } = this.surroundings;
    const stack = walk.get(this.runtime.state.loaders) ?? [];
    const extent = lazy(() => walk.end.cells.filter(({ kind }) => kind !== PRESENCE).length);
    const counts = new Map<string, number>();
    for (const [position, registration] of [...stack, ...(walk.get(this.runtime.state.retiredLoaders) ?? [])].entries()) {
      const { site } = registration;
      if (site) append(this.sites, site.file, site);
      const loader = this.bind(registration, walk, isDoubtful, stack.slice(position + 1).some(({ isMagic }) => !isMagic));
      const isForTests = [walk.start.file, site?.file ?? ''].some((file) => workspace.isTest(file));
      const origin = `${site?.file}:${site?.start}:${loader.label}`;
      const places = loader.composer ? [] : this.placesOf(loader, registration, walk, origin);
      // One line may register several objects or closures, and PHP asks each.
      const ordinal = registration.callback ? counts.get(origin) ?? 0 : 0;
      counts.set(origin, ordinal + 1);
      const identity = loader.composer?.root ?? `${origin}:${ordinal}`;
      const keyIn = ({ root }: Project): string => [root, identity, isForTests, ...places].join('\0');
      const key = keyIn(walk.start.project);
      const sizes = this.variants.get(key) ?? [];
      if (sizes.length >= (loader.composer ? 1 : MOST_VARIANTS) || sizes.some((size) => size >= extent())) continue;
      this.variants.set(key, [...sizes, extent()]);
      // The project around this one has the loader too, so only this one's own classes can show a further rule.
      if (loader.isCallback && lineage(walk.start.project).slice(1).some((outer) => this.variants.has(keyIn(outer)))) this.narrow(loader, walk.start.project);
      append(this.byProject, walk.start.project, { loader, isForTests });
      if (!this.all.includes(loader)) this.all.push(loader);
      this.lists.clear();
      this.last = undefined;
    }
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
      const conventional = [...serving, ...frameworks.of(project).flatMap(({ loaders = [] }) => loaders)];
      const usable = registered.filter(({ isForTests }) => isTest || !isForTests).map(({ loader }) => loader);
      list = [...new Set([...usable.filter(({ isDoubtful }) => !isDoubtful), ...conventional.map((loader) => this.ofRule(loader, [])), ...usable])];
      this.lists.set(key, list);
    }
    this.last = { file, serving, list };
    return list;
  }

  /** Whether some loader opens the file for a class that it declares. */
  isAutoloaded(file: string): boolean {
    return this.autoloadedClassIn(file) !== undefined;
  }

  /** The first such class. One that stands beside the main class, and that no code names, is not what a hand-written loader is there for. */
  autoloadedClassIn(file: string): string | undefined {
    const { declarations } = this.surroundings.workspace.facts(file);
    if (!declarations.some(({ kind }) => kind === 'class')) return undefined;
    const counts = (one: Declaration): boolean => !standsBeside(file, declarations, one) || this.mentions.classesNamed(shortName(one.name)).includes(one.name);
    // Callbacks are costly to run, and any loader will do.
    const cheapestFirst = this.of(file).toSorted((a, b) => Number(a.isCallback) - Number(b.isCallback));
    return declarations.find((one) => one.kind === 'class'
      && cheapestFirst.some((loader) => loader.find(one.name).file === file && (loader.composer !== undefined || counts(one))))?.name;
  }

  /** A walk's own stack, as it ended. */
  ofWalk(walk: Walk): KnownLoader[] {
    return (walk.get(this.runtime.state.loaders) ?? []).map((registration) => this.bind(registration, walk, false, false));
  }

  finds(loader: KnownLoader, name: string): boolean {
    const { file } = loader.find(name);
    return file !== undefined && declaresClass(this.surroundings.workspace, file, name);
  }

  /** Where it looks for a class that is nowhere, and for one under each prefix that it may have been given. */
  private placesOf(loader: KnownLoader, { callback }: Registration, walk: Walk, origin: string): readonly string[] {
    const pathsFor = (prefix: string): string[] => loader.find(prefix + NOBODYS_CLASS).tried.map(({ path }) => path);
    const places = pathsFor('');
    const given = callback ? stringsGivenTo(callback, walk, this.runtime.state) : [];
    const key = [origin, ...given].join('\0');
    const prefixed = this.prefixedPlaces.get(key) ?? prefixesAmong(given, places.length === 0).flatMap(pathsFor).join('\0');
    this.prefixedPlaces.set(key, prefixed);
    return [...places, prefixed];
  }

  private isSideClass(name: string): boolean {
    const { workspace } = this.surroundings;
    const declared = workspace.namesakesOf('class', name);
    return declared.length > 0 && declared.every(({ file, declaration }) => standsBeside(file, workspace.facts(file).declarations, declaration));
  }

  private narrow(loader: KnownLoader, { root }: Project): void {
    const { workspace } = this.surroundings;
    const isInside = (name: string): boolean => workspace.declarationsOf('class', name).some(({ file }) => isWithin(root, file));
    loader.namingRules = lazy(() => inferRules(workspace, loader.find, undefined, workspace.mainClasses().filter(isInside), []));
  }

  private bind(registration: Registration, walk: Walk, isDoubtful: boolean, precedesAnother: boolean): KnownLoader {
    const { loader, site } = registration;
    if (loader) return this.ofRule(loader, foldersFor(loader, this.includePathOf(walk), site?.file), site);
    const probe = this.answers.remember((name) => {
      const { lookup, trace } = this.runtime.probe(walk, registration, name);
      return { lookup, faults: trace.events.filter(({ kind }) => FAULTS.has(kind)) };
    });
    const label = labelOf(this.surroundings.workspace, registration);
    return this.withRules({
      label, site, isDoubtful, precedesAnother, isCallback: true, find: (name) => probe(name).lookup,
      faults: (name) => (this.isSideClass(name.replace(NOBODYS_CLASS, '')) ? [] : probe(name).faults),
    }, []);
  }

  private ofRule(loader: Loader, includePath: readonly string[], site?: Location): KnownLoader {
    const composer = loader instanceof ComposerProject ? loader : undefined;
    let known = composer || includePath.length === 0 ? this.ofRules.get(loader) : undefined;
    if (!known) {
      const folders = composer ? [...composer.includePaths(), ...includePath] : includePath;
      const find = this.answers.remember((name) => loader.find(name, folders));
      known = this.withRules({
        label: loader.label, site, composer, isCallback: false, isDoubtful: false, precedesAnother: false, find, faults: () => [],
      }, loader.namingRules());
      this.ofRules.set(loader, known);
    }
    return known;
  }

  private withRules(loader: Omit<KnownLoader, 'namingRules'>, stated: readonly NamingRule[]): KnownLoader {
    const { workspace } = this.surroundings;
    let rules = loader.composer || stated.length > 0 ? stated : undefined;
    const registrar = loader.isCallback ? loader.site?.file : undefined;
    const used = (): string[] => (registrar === undefined ? [] : (this.used ??= usedNamespaces(workspace)));
    return { ...loader, namingRules: () => (rules ??= inferRules(workspace, loader.find, registrar, workspace.mainClasses(), used())) };
  }

  private includePathOf(walk: Walk): string[] {
    const { state } = this.runtime;
    const [working = dirname(walk.start.file)] = stringsOf(walk.get(state.workingDirectory));
    const entries = entriesOf(walk.get(state.includePath) ?? '.').filter((entry) => !entry.includes('*'));
    return [...entries.map((entry) => resolve(working, entry)), ...walk.start.project.settings.includePaths];
  }
}
