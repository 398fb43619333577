import { lazy, remembered } from '../host/lazy.ts';
import { ancestors, dirname, isWithin } from '../host/paths.ts';
import type { Lookup, NamingRule } from '../runtime/loader.ts';
import { mainClassOf } from '../workspace/main-class.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { classesWithin, FEW_CLASSES, nearestTo, sampleOf } from './class-samples.ts';
import { ruleOf, shapeOf, type Sighting, vendorsIn } from './path-shapes.ts';

/** Which of a loader's rules are wanted: those that have a place for a class, or those whose folder holds a file. There may be others among them. */
export type Concern = { className: string } | { file: string };

/** A folder that seems to have more prefixes is tried for any. */
const MOST_PREFIXES = 8;

/** The prefix-to-folder rules that a hand-written loader amounts to, learnt from where it looks for the workspace's classes. */
export class InferredRules {
  private all: NamingRule[] | undefined;
  private readonly declared = lazy(() => this.workspace.mainClasses()
    .filter((name) => this.root === undefined || this.workspace.namesakesOf('class', name).some(({ file }) => this.covers(file))));
  private readonly ofUndeclared = lazy(() => this.undeclared().flatMap((name) => this.sight(name)));
  private readonly vendors = lazy(() => vendorsIn(this.workspace));
  private readonly byName = new Map<string, Sighting[]>();
  private readonly byFolder = new Map<string, Sighting[]>();
  private readonly isInUse = new Map<string, boolean>();

  /**
   * @param undeclared further names to try, for prefixes that have no class yet
   * @param root only the classes below it can show a rule
   */
  constructor(
    private readonly workspace: Workspace,
    private readonly find: (name: string) => Lookup,
    private readonly undeclared: () => readonly string[],
    private readonly root?: string,
  ) {}

  /** Of many classes, a few show the rules in question. */
  readonly get = (concern: Concern): readonly NamingRule[] => {
    const declared = this.declared();
    if (declared.length <= FEW_CLASSES) return (this.all ??= [...this.rulesOf([...declared.flatMap((name) => this.sight(name)), ...this.ofUndeclared()]).values()]);
    return 'file' in concern ? this.around(concern.file) : this.withPlaceFor(concern.className, declared);
  };

  /** A rule for a folder above the file shows in that folder's classes, or in where the file's own is sought. */
  private around(file: string): NamingRule[] {
    const { workspace } = this;
    const folders = [...ancestors(dirname(file))].filter((folder) => this.covers(folder));
    const near = folders.flatMap((folder) => remembered(this.byFolder, folder, () => classesWithin(workspace, folder).flatMap((name) => this.sightOnce(name))));
    const own = workspace.host.kind(file) === 'file' ? mainClassOf(file, workspace.facts(file).declarations) : undefined;
    const sightings = [...near, ...own ? this.sight(own.name) : [], ...this.ofUndeclared()];
    return [...this.rulesOf(withoutEchoes(sightings.filter(({ realFolder }) => isWithin(realFolder, file)), own?.name)).values()];
  }

  private withPlaceFor(className: string, declared: readonly string[]): NamingRule[] {
    const near = nearestTo(className, declared).flatMap((name) => this.sightOnce(name));
    const rules = [...this.rulesOf([...near, ...this.sight(className)])].filter(([, rule]) => rule.pathFor(className) !== undefined);
    for (const [key, rule] of rules) rule.isVacant &&= !remembered(this.isInUse, key, () => sampleOf(declared).some((name) => this.findsBy(rule, name)));
    return rules.map(([, rule]) => rule);
  }

  private covers(path: string): boolean {
    return this.root === undefined ? this.workspace.contains(path) : isWithin(this.root, path);
  }

  private sightOnce(name: string): Sighting[] {
    return remembered(this.byName, name, () => this.sight(name));
  }

  private sight(name: string): Sighting[] {
    const { host } = this.workspace;
    return this.find(name).tried.flatMap((attempt) => {
      const shape = shapeOf(name, attempt.path);
      const realFolder = shape && host.kind(shape.folder) === 'folder' ? host.realPath(shape.folder) : undefined;
      return shape && realFolder !== undefined ? { key: JSON.stringify(shape), shape, realFolder, name, attempt } : [];
    });
  }

  private rulesOf(sightings: readonly Sighting[]): Map<string, NamingRule> {
    const rules = new Map<string, NamingRule>();
    for (const sighting of sightings) {
      const rule = remembered(rules, sighting.key, () => ruleOf(this.workspace, sighting, this.find, this.vendors));
      if (sighting.attempt.outcome === 'found') rule.isVacant = false;
    }
    return rules;
  }

  private findsBy(rule: NamingRule, name: string): boolean {
    return this.workspace.namesakesOf('class', name).some(({ file }) => isWithin(rule.folder, file) && rule.pathFor(name) === file && this.find(name).file === file);
  }
}

/** A loader that drops the namespace looks in one folder under every prefix. Those that lead to nothing there, and are not the class's own, tell of no rule. */
function withoutEchoes(sightings: readonly Sighting[], className = ''): Sighting[] {
  const prefixes = new Map<string, Set<string>>();
  for (const { realFolder, shape } of sightings) remembered(prefixes, realFolder, () => new Set()).add(shape.prefix);
  return sightings.filter(({ realFolder, shape, attempt }) =>
    (prefixes.get(realFolder)?.size ?? 0) <= MOST_PREFIXES || attempt.outcome === 'found' || className.startsWith(shape.prefix));
}
