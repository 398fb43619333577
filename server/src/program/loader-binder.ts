import { lazy, remembered } from '../host/lazy.ts';
import { dirname, resolve } from '../host/paths.ts';
import { namesUnderPrefixes, usedNamespaces } from '../loaders/class-samples.ts';
import { ComposerProject } from '../loaders/composer/composer-project.ts';
import { type Concern, InferredRules } from '../loaders/inferred-rules.ts';
import { pathIn, type Shape, shapeOf } from '../loaders/path-shapes.ts';
import type { Attempt, Loader, Lookup, NamingRule } from '../runtime/loader.ts';
import { declaresClass, labelOf } from '../runtime/loading/autoload.ts';
import { entriesOf, foldersFor } from '../runtime/loading/include-path.ts';
import type { Runtime, Walk } from '../runtime/runtime.ts';
import type { Registration } from '../runtime/state/state.ts';
import type { Event } from '../runtime/trace.ts';
import { stringsOf } from '../runtime/values/elements.ts';
import { type Location, startTogether } from '../workspace/location.ts';
import { standsBeside } from '../workspace/main-class.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Answers } from './answers.ts';
import { mayHoldSetUp, type OtherRuns } from './other-runs.ts';
import type { Probes } from './probes.ts';

/** A loader in the state in which some run left it, with its answers remembered. */
export interface KnownLoader {
  label: string;
  /** Where it is registered. */
  site?: Location;
  /** The file with a callback's code. */
  home?: string;
  composer?: ComposerProject;
  /** PHP code, and not a rule that Loadstone knows. */
  isCallback: boolean;
  /** Only code that no entry point is seen to run registers it. */
  isDoubtful: boolean;
  /** Another loader is asked after it. */
  precedesAnother: boolean;
  find(name: string): Lookup;
  /** For a class that `find` misses: where it is found earlier in a run, or from another entry point. */
  findOtherwise(name: string): Lookup | undefined;
  /** What went wrong in its includes when it was asked for the name. */
  faults(name: string): readonly Event[];
  /** The evaluator's steps that `find` takes. */
  stepsFor(name: string): number;
  namingRules(concern: Concern): readonly NamingRule[];
}

/** One way in which a loader has made a path. */
interface Model {
  shape: Shape;
  attempt: Attempt;
}

/** No file has this name, so a loader tries every place that it has. */
export const NOBODYS_CLASS = 'LoadstoneProbe';

const FAULTS: ReadonlySet<Event['kind']> = new Set(['misspelt', 'loader-miss']);

/** Makes an entry of the autoload stack, or a rule, into a loader that can be asked for any class. */
export class LoaderBinder {
  private readonly ofRules = new Map<Loader, KnownLoader>();
  private used: string[] | undefined;

  constructor(private readonly workspace: Workspace, private readonly runtime: Runtime, private readonly answers: Answers, private readonly probes: Probes) {}

  bind(registration: Registration, walk: Walk, isDoubtful: boolean, precedesAnother: boolean, others?: OtherRuns): KnownLoader {
    const { loader, site } = registration;
    if (loader) return this.ofRule(loader, foldersFor(loader, this.includePathOf(walk), site?.file), site);
    const { runtime, workspace, probes } = this;
    const probe = this.answers.remember((name) => {
      const { lookup, steps, trace, reads: { cells, contents } } = probes.ask(walk, registration, name);
      const setUp = lookup.file === undefined ? cells.filter((cell, index) => mayHoldSetUp(runtime.state, cell, contents[index])) : [];
      return { lookup, steps, faults: trace.events.filter(({ kind }) => FAULTS.has(kind)), setUp: setUp.length > 0 ? setUp.slice() : undefined };
    });
    const inOtherRuns = this.answers.remember((name) => (others?.differingIn(probe(name).setUp ?? []) ?? [])
      .map((other) => probes.ask(other.walk, other.registration, name).lookup).find(({ file }) => file !== undefined && declaresClass(workspace, file, name)) ?? null);
    const earlier = lazy(() => modelsOf([...runtime.autoloaded].flatMap(([name, finds]) => finds
      .filter(({ callback, lookup }) => callback === registration.callback && probe(name).lookup.file !== lookup.file).map(({ lookup }) => ({ name, lookup })))));
    return this.withRules({
      label: labelOf(workspace, registration), site, home: registration.callback?.file, isDoubtful, precedesAnother, isCallback: true,
      find: (name) => probe(name).lookup,
      findOtherwise: (name) => this.foundInWalk(site, name) ?? inOtherRuns(name) ?? this.foundLike(earlier(), name),
      faults: (name) => (this.isSideClass(name.replace(NOBODYS_CLASS, '')) ? [] : probe(name).faults),
      stepsFor: (name) => probe(name).steps,
    }, []);
  }

  ofRule(loader: Loader, includePath: readonly string[], site?: Location): KnownLoader {
    const composer = loader instanceof ComposerProject ? loader : undefined;
    let known = composer || includePath.length === 0 ? this.ofRules.get(loader) : undefined;
    if (!known) {
      const folders = composer ? [...composer.includePaths(), ...includePath] : includePath;
      const find = this.answers.remember((name) => loader.find(name, folders));
      known = this.withRules({
        label: loader.label, site, composer, isCallback: false, isDoubtful: false, precedesAnother: false, find, faults: () => [], stepsFor: () => 0,
        findOtherwise: (name) => (composer ? undefined : this.foundInWalk(site, name)),
      }, loader.namingRules());
      this.ofRules.set(loader, known);
    }
    return known;
  }

  private foundInWalk(site: Location | undefined, name: string): Lookup | undefined {
    return this.runtime.autoloaded.get(name)?.find((find) => startTogether(find.site, site))?.lookup;
  }

  /** @param models what a callback has found in a state that its run has left behind, so that it cannot be asked again */
  private foundLike(models: readonly Model[], name: string): Lookup | undefined {
    const { workspace } = this;
    for (const { shape, attempt } of models) {
      const path = pathIn(shape, name);
      const file = path !== undefined && workspace.host.kind(path) === 'file' ? workspace.host.realPath(path) : undefined;
      if (file !== undefined && declaresClass(workspace, file, name)) return { file, tried: [{ ...attempt, path: file, outcome: 'found' }] };
    }
    return undefined;
  }

  private withRules(loader: Omit<KnownLoader, 'namingRules'>, stated: readonly NamingRule[]): KnownLoader {
    const { workspace } = this;
    if (loader.composer || stated.length > 0) return { ...loader, namingRules: () => stated };
    const registrar = loader.isCallback ? loader.site?.file : undefined;
    const undeclared = (): string[] => (registrar === undefined ? [] : [...namesUnderPrefixes(workspace, registrar), ...(this.used ??= usedNamespaces(workspace))]);
    return { ...loader, namingRules: new InferredRules(workspace, loader.find, undeclared).get };
  }

  includePathOf(walk: Walk): string[] {
    const { state } = this.runtime;
    const [working = dirname(walk.start.file)] = stringsOf(walk.get(state.workingDirectory));
    const entries = entriesOf(walk.get(state.includePath) ?? '.').filter((entry) => !entry.includes('*'));
    return [...entries.map((entry) => resolve(working, entry)), ...walk.start.project.settings.includePaths];
  }

  private isSideClass(name: string): boolean {
    const { workspace } = this;
    const declared = workspace.namesakesOf('class', name);
    return declared.length > 0 && declared.every(({ file, declaration }) => standsBeside(file, workspace.facts(file).declarations, declaration));
  }
}

/** Hundreds of classes are found in a few ways. */
function modelsOf(finds: readonly { name: string; lookup: Lookup }[]): Model[] {
  const models = new Map<string, Model>();
  for (const { name, lookup } of finds) {
    for (const attempt of lookup.tried) {
      const shape = shapeOf(name, attempt.path);
      if (shape) remembered(models, JSON.stringify(shape), () => ({ shape, attempt }));
    }
  }
  return [...models.values()];
}
