import { ALL_VERSIONS, builtin } from '../../php/builtins/builtins.ts';
import type { Reference, SymbolKind } from '../../php/facts.ts';
import { lowerCase, namesTried, topOf } from '../../php/names.ts';
import type { KnownLoader } from '../../program/loader-binder.ts';
import type { Resolved } from '../../program/names.ts';
import type { Program } from '../../program/program.ts';
import { mainClassOf } from '../../workspace/main-class.ts';
import type { Learnt, LearntFile, Scope } from './learnt.ts';
import { type Roll, rollOf } from './roll.ts';
import { isPlain } from './verdicts.ts';

export type Checked = Pick<LearntFile, 'scope' | 'loud' | 'doubtful' | 'isAutoloaded'>;

/** What the verdicts on the names in the checked files come to. */
export class CheckedFiles {
  readonly files = new Map<string, Checked>();
  /** By their loaders, with one of their files. */
  readonly scopes = new Map<readonly KnownLoader[], { index: number; file: string; isSelective: boolean }>();
  /** For each top namespace, the first file that uses it. */
  readonly firstUsers = new Map<string, string>();
  private readonly doubtful: Record<SymbolKind, Map<string, number>> = { class: new Map(), function: new Map(), constant: new Map() };
  private readonly sought = new Set<string>();
  private readonly questioned = new Set<string>();
  private readonly extensions = new Set<string>();
  private hasLuckyClasses = false;

  constructor(private readonly program: Program) {}

  /** Right after the file's rules have run, its verdicts are at hand. */
  note(file: string): void {
    const { workspace, survey, frameworks, happenings } = this.program;
    const loaders = survey.loaders.of(file);
    const scope = this.scopes.get(loaders) ?? { index: this.scopes.size, file, isSelective: false };
    // A framework withholds what its own loaders would find, or one controller from another.
    const isSelective = frameworks.of(workspace.projectOf(file))
      .some(({ withholds, loaders: own = [] }) => withholds !== undefined && (own.length > 0 || withholds(file, file, 'extends')));
    scope.isSelective ||= isSelective;
    this.scopes.set(loaders, scope);
    const { references } = workspace.facts(file);
    const loud = new Set(happenings.in(file, 'absent').map(({ event }) => event.reference));
    const doubtful: number[] = [];
    for (const { reference, index, verdict } of this.firstUsesIn(file)) {
      if (!isPlain(this.program, file, verdict) || (isSelective && reference.kind === 'class')) loud.add(index);
      if (reference.kind === 'class' && !this.firstUsers.has(topOf(reference.name))) this.firstUsers.set(topOf(reference.name), file);
      if (verdict.is === 'autoloaded' || verdict.is === 'included') continue;
      doubtful.push(index);
      this.noteDoubtful(reference, loaders);
      this.hasLuckyClasses ||= verdict.is === 'lucky';
    }
    for (const index of loud) this.noteQuestioned(references[index] as Reference);
    this.files.set(file, { scope: scope.index, loud: [...loud], doubtful, isAutoloaded: this.isAutoloaded(file) });
  }

  learnt(): Pick<Learnt, 'scopes' | 'doubtful' | 'sought' | 'questioned' | 'extensions' | 'hasLuckyClasses'> {
    const { doubtful, hasLuckyClasses } = this;
    return {
      scopes: [...this.scopes].map(([loaders, { file, isSelective }]) => this.scopeOf(loaders, file, isSelective)),
      doubtful: { class: [...doubtful.class], function: [...doubtful.function], constant: [...doubtful.constant] },
      sought: [...this.sought], questioned: rollOf(this.questioned), extensions: [...this.extensions], hasLuckyClasses,
    };
  }

  /** No is always safe. No rule has run the callbacks for the class of a file that loads otherwise, and they would most likely miss it. */
  private isAutoloaded(file: string): boolean {
    const { workspace, placement, survey } = this.program;
    const name = mainClassOf(file, workspace.facts(file).declarations)?.name;
    if (name === undefined) return false;
    const isWorthAsking = survey.loaders.classFoundIn(file, 'byRule') === name || !placement.needsNoLoader(file);
    return isWorthAsking && placement.autoloadedClassIn(file) === name;
  }

  private firstUsesIn(file: string): Resolved[] {
    const seen = { class: new Set<string>(), function: new Set<string>(), constant: new Set<string>() };
    return this.program.names.usedIn(file).filter(({ reference: { kind, name, fallback } }) =>
      // The same name has another verdict where PHP falls back on a global one.
      seen[kind].size < seen[kind].add(fallback === undefined ? name : `?${name}`).size);
  }

  private noteDoubtful(reference: Reference, loaders: readonly KnownLoader[]): void {
    const { kind, name } = reference;
    for (const tried of namesTried(reference)) this.doubtful[kind].set(tried, (this.doubtful[kind].get(tried) ?? 0) + 1);
    if (kind === 'class' && loaders.some((one) => one.isCallback && !one.isDoubtful && one.find(name).tried.length > 0)) this.sought.add(lowerCase(name));
  }

  private noteQuestioned(reference: Reference): void {
    for (const name of namesTried(reference)) {
      this.questioned.add(lowerCase(name));
      const known = builtin(reference.kind, name, ALL_VERSIONS);
      if (known) this.extensions.add(known.extension);
    }
  }

  private scopeOf(loaders: readonly KnownLoader[], file: string, isSelective: boolean): Scope {
    const plainOf = (kind: SymbolKind): Roll => rollOf(this.program.names.sharedBy(loaders, kind)
      .filter(([, verdict]) => verdict.is !== 'unknown' && isPlain(this.program, file, verdict)).map(([name]) => name));
    const plain = { class: plainOf('class'), function: plainOf('function'), constant: plainOf('constant') };
    return { plain, composers: loaders.flatMap(({ composer }) => composer?.root ?? []), isSelective };
  }
}
