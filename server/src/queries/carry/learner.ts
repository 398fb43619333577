import { basename, extension, relative } from '../../host/paths.ts';
import { Extensions } from '../../loaders/frameworks/wordpress-extensions.ts';
import type { Reference, SymbolKind } from '../../php/facts.ts';
import { lowerCase, namesTried, shortName } from '../../php/names.ts';
import { unpackedFunctions } from '../../php/packing.ts';
import type { KnownLoader } from '../../program/known-loaders.ts';
import type { Program } from '../../program/program.ts';
import { isDefined } from '../../runtime/evaluator/classes.ts';
import { mainClassOf, standsBeside } from '../../workspace/main-class.ts';
import type { Readings } from '../../workspace/readings.ts';
import { isChecked } from '../diagnose.ts';
import type { Learnt, LearntFile, Scope } from './learnt.ts';
import { topOf } from './names.ts';
import { isPlain } from './verdicts.ts';

type Checked = Pick<LearntFile, 'scope' | 'loud' | 'doubtful' | 'isAutoloaded'>;

const UNCHECKED: Checked = { scope: undefined, loud: [], doubtful: [], isAutoloaded: false };
const KINDS = ['class', 'function', 'constant'] as const;

/** Gathers what one program's findings rest on. */
export class Learner {
  private readonly checked = new Map<string, Checked>();
  private readonly scopes = new Map<readonly KnownLoader[], { index: number; file: string; isSelective: boolean }>();
  private readonly doubtful: Record<SymbolKind, Map<string, number>> = { class: new Map(), function: new Map(), constant: new Map() };
  private readonly sought = new Set<string>();
  private readonly questioned = new Set<string>();
  private readonly contested = new Set<string>();
  private readonly foreign = new Map<string, string>();
  private hasLuckyClasses = false;

  constructor(private readonly program: Program, private readonly readings: Readings) {}

  /** Right after the file's rules have run, its verdicts are at hand. */
  noteChecked(file: string): void {
    const { workspace, survey, frameworks, names, happenings, placement } = this.program;
    if (basename(file) === 'composer.json' || !isChecked(this.program, file)) return;
    const loaders = survey.loaders.of(file);
    const scope = this.scopes.get(loaders) ?? { index: this.scopes.size, file, isSelective: false };
    // A framework withholds what its own loaders would find, or one controller from another.
    const isSelective = frameworks.of(workspace.projectOf(file))
      .some(({ withholds, loaders: own = [] }) => withholds !== undefined && (own.length > 0 || withholds(file, file, 'extends')));
    scope.isSelective ||= isSelective;
    this.scopes.set(loaders, scope);
    const { references, declarations } = workspace.facts(file);
    const loud = new Set(happenings.in(file, 'absent').map(({ event }) => event.reference));
    const doubtful: number[] = [];
    for (const { reference, index, verdict } of names.usedIn(file)) {
      if (!isPlain(this.program, file, verdict) || (isSelective && reference.kind === 'class')) loud.add(index);
      if (reference.kind === 'class' && !this.foreign.has(topOf(reference.name))) this.foreign.set(topOf(reference.name), file);
      if (verdict.is !== 'autoloaded' && verdict.is !== 'included') doubtful.push(index);
      this.hasLuckyClasses ||= verdict.is === 'lucky';
    }
    const autoloaded = placement.autoloadedClassIn(file);
    const known = {
      scope: scope.index, loud: onePerName(references, loud), doubtful: onePerName(references, doubtful),
      isAutoloaded: autoloaded !== undefined && autoloaded === mainClassOf(file, declarations)?.name,
    };
    this.checked.set(file, known);
    for (const name of known.loud.flatMap((index) => references[index] ?? []).flatMap(namesTried)) this.questioned.add(lowerCase(name));
    this.noteDoubtful(known.doubtful.flatMap((index) => references[index] ?? []), loaders);
  }

  learnt(): Learnt {
    const { workspace, survey } = this.program;
    const { readings } = this;
    const own = workspace.files();
    const declared = KINDS.flatMap((kind) => workspace.declaredNames(kind).map((name) => ({ kind, name })));
    const packaged = [...survey.graph.preloaded].flatMap((file) => (workspace.isOwn(file) ? [] : workspace.outline(file).declarations));
    const unchecked = own.filter((file) => !this.checked.has(file));
    const hasOwnLoaders = [survey.loaders.all, ...this.scopes.keys(), ...new Set(unchecked.map((file) => survey.loaders.of(file)))]
      .some((loaders) => loaders.some(({ composer }) => !composer));
    const unjudged = unchecked.flatMap((file) => workspace.facts(file).references.flatMap(namesTried));
    const twice = declared.filter(({ kind, name }) => workspace.namesakesOf(kind, name).length > 1).map(({ name }) => name);
    const tops = new Set(workspace.declaredNames('class').map(topOf));
    const { globals } = survey.runtime.state;
    // These come first: what the rest asks has no bearing on the findings.
    const files = this.learntFiles();
    const searches = [...readings.searches.values()].map(({ source, flags }): [string, string] => [source, flags]);
    const asked = [...new Set([...readings.names(), ...[...new Set(unjudged), ...twice].map(lowerCase)])];
    for (const file of own) this.noteContested(file, hasOwnLoaders);
    return {
      files, searches, asked,
      scopes: [...this.scopes].map(([loaders, { file, isSelective }]) => this.scopeOf(loaders, file, isSelective)),
      declared: [...declared, ...packaged].map(({ name }) => lowerCase(name)),
      classCount: workspace.declaredNames('class').length,
      doubtful: { class: [...this.doubtful.class], function: [...this.doubtful.function], constant: [...this.doubtful.constant] },
      sought: [...this.sought], questioned: [...this.questioned], contested: [...this.contested],
      foreign: [...tops].map((top): [string, string] => [top, '']).concat([...this.foreign].filter(([top]) => !tops.has(top))),
      topFolders: [...new Set(own.map((file) => lowerCase(relative(workspace.projectOf(file).root, file).replace(/\/.*/, ''))))],
      variables: { global: [...globals.variables.cells.keys()], trapped: [...globals.empty.trapped.cells.keys()] },
      globalUsers: { globalsUsed: this.usersOf('globalsUsed'), globalsWritten: this.usersOf('globalsWritten') },
      hasOwnLoaders,
      hasLuckyClasses: this.hasLuckyClasses,
      isStrained: readings.isStrained,
    };
  }

  /** A file without an extension is PHP by its first line, which the facts do not hold. */
  private learntFiles(): LearntFile[] {
    const { workspace } = this.program;
    const { texts, callees, reruns, knownOf } = this.readings;
    const extensions = new Extensions(workspace);
    return workspace.files().flatMap((file) => {
      const { facts, digest = '', encoding } = (texts.has(file) || extension(file) === '' ? undefined : knownOf(file)) ?? {};
      return facts ? {
        file, digest, encoding, ...this.checked.get(file) ?? UNCHECKED,
        functions: unpackedFunctions(facts), classes: facts.classes.flatMap((one, index) => (isDefined(one) ? index : [])),
        callees: [...callees.get(file) ?? []].map(lowerCase), isRerun: reruns.has(file), isExtension: extensions.of(file) !== undefined,
      } : [];
    });
  }

  private noteDoubtful(references: readonly Reference[], loaders: readonly KnownLoader[]): void {
    for (const reference of references) {
      const { kind, name } = reference;
      for (const key of namesTried(reference)) this.doubtful[kind].set(key, (this.doubtful[kind].get(key) ?? 0) + 1);
      if (kind === 'class' && loaders.some((one) => one.isCallback && !one.isDoubtful && one.find(name).tried.length > 0)) this.sought.add(lowerCase(name));
    }
  }

  private noteContested(file: string, hasOwnLoaders: boolean): void {
    const { workspace, placement } = this.program;
    const { declarations } = workspace.facts(file);
    const { declared, rule } = placement.examined(file) ?? {};
    const misplaced = declared ? [declared.declaration.name, rule?.nameFor(file, declared.declaration.name) ?? ''] : [];
    const beside = !hasOwnLoaders || (this.checked.get(file)?.isAutoloaded && declarations[0] === mainClassOf(file, declarations))
      ? []
      : declarations.filter((one) => one.kind === 'class' && standsBeside(file, declarations, one)).map(({ name }) => name);
    for (const name of [...misplaced, ...beside]) this.contested.add(lowerCase(shortName(name)));
  }

  private scopeOf(loaders: readonly KnownLoader[], file: string, isSelective: boolean): Scope {
    const plainOf = (kind: SymbolKind): string[] => [...this.program.names.sharedBy(loaders)?.[kind] ?? []]
      .filter(([, verdict]) => verdict.is !== 'unknown' && isPlain(this.program, file, verdict)).map(([name]) => name);
    const plain = { class: plainOf('class'), function: plainOf('function'), constant: plainOf('constant') };
    return { plain, composers: loaders.flatMap(({ composer }) => composer?.root ?? []), isSelective };
  }

  private usersOf(field: keyof Learnt['globalUsers']): [string, number][] {
    const { workspace } = this.program;
    const counts = new Map<string, number>();
    for (const file of workspace.files()) {
      const using = workspace.facts(file).functions.filter((code, index) => index > 0 && code[field].length > 0);
      for (const name of new Set(using.flatMap((code) => code[field]))) counts.set(name, (counts.get(name) ?? 0) + 1);
    }
    return [...counts];
  }
}

function onePerName(references: readonly Reference[], indexes: Iterable<number>): number[] {
  return [...new Map([...indexes].map((index) => [`${references[index]?.kind} ${references[index]?.name}`, index])).values()];
}
