import { builtin, type Builtin } from '../php/builtins/builtins.ts';
import type { Reference, SymbolKind } from '../php/facts.ts';
import { symbolKey } from '../php/names.ts';
import type { Declared } from '../workspace/workspace.ts';
import { availabilityOf } from './availability.ts';
import { Excuses } from './excuses.ts';
import { mayHaveRunBefore } from './inclusion.ts';
import type { Judged } from './judged.ts';
import type { KnownLoader } from './loader-binder.ts';
import { isLoneMisspelling } from './slips.ts';
import { exactly, type Verdict, type VerdictOf, VERDICT_ORDER } from './verdict.ts';

export interface Resolved {
  reference: Reference;
  index: number;
  verdict: Verdict;
}

/** What holds for a name in all files that the same loaders serve. */
interface Shared {
  builtin: Builtin | undefined;
  /** Empty for a name that is surely built in. */
  declared: readonly Declared[];
  verdict: Verdict | undefined;
}

type ByName = Record<SymbolKind, Map<string, Shared>>;

/** What each name that a file uses comes to. */
export class Names {
  private readonly shared = new Map<readonly KnownLoader[], ByName>();
  private last: { file: string; resolved: Resolved[] } | undefined;
  private lastTables: { file: string; tables: ByName } | undefined;
  private referenced: Set<string> | undefined;

  constructor(private readonly program: Judged, readonly excuses = new Excuses(program)) {}

  /** Every reference but those to built-ins. */
  usedIn(file: string): readonly Resolved[] {
    if (this.last?.file === file) return this.last.resolved;
    const firsts = new Map<string, Resolved>();
    const resolved: Resolved[] = [];
    this.program.workspace.facts(file).references.forEach((reference, index) => {
      const first = firsts.get(reference.name);
      const isAlike = first?.reference.kind === reference.kind && first.reference.fallback === reference.fallback;
      const one = { reference, index, verdict: isAlike ? first.verdict : this.ofReference(file, reference) };
      if (!isAlike) firsts.set(reference.name, one);
      if (one.verdict.is !== 'builtin') resolved.push(one);
    });
    this.last = { file, resolved };
    return resolved;
  }

  ofReference(file: string, reference: Reference): Verdict {
    const { workspace } = this.program;
    const { name: first, fallback } = reference;
    if (reference.kind === 'class') return this.ofClass(file, reference);
    if (fallback === undefined) return this.ofName(file, reference.kind, first);
    const global = this.ofName(file, reference.kind, fallback);
    if (global.is === 'builtin' && workspace.declarationsOf(reference.kind, first).length === 0) return global;
    const local = this.ofName(file, reference.kind, first);
    // What is not in sight is no more likely to have the name in this file's namespace than outside it.
    if (global.is === 'unloaded' && local.is === 'unknown' && !local.declared) return global;
    return VERDICT_ORDER.indexOf(local.is) <= VERDICT_ORDER.indexOf(global.is) ? local : global;
  }

  ofName(file: string, kind: SymbolKind, name: string): Verdict {
    const shared = this.sharedFor(file, kind, name);
    const { builtin: known, declared: homes } = shared;
    let { verdict } = shared;
    if (verdict?.is === 'builtin') return verdict;
    const isOwn = homes.some((declared) => declared.file === file);
    if (isOwn && !(verdict?.is === 'autoloaded' && verdict.file === file)) return { is: 'included', name, tried: [], file };
    verdict ??= shared.verdict = availabilityOf(this.program, file, kind, name);
    if (verdict.is === 'unknown' && verdict.gap.isNarrow && isLoneMisspelling(this.program, file, kind, name)) {
      verdict = { is: 'undeclared', name, tried: verdict.tried };
    }
    if (verdict.is !== 'undeclared' && verdict.is !== 'unloaded') return verdict;
    if (known) return { is: 'builtin', name, tried: [], builtin: known };
    const runner = homes.find((declared) => mayHaveRunBefore(this.program, declared.file, file));
    if (runner) return { is: 'included', name, tried: verdict.tried, file: runner.file };
    const gap = this.excuses.gapFor(file, kind, verdict);
    return gap ? { is: 'unknown', name, tried: verdict.tried, gap, declared: verdict.is === 'unloaded' ? verdict.declared : undefined } : verdict;
  }

  /** The verdicts so far that hold for all files with these loaders. */
  sharedBy(loaders: readonly KnownLoader[], kind: SymbolKind): [name: string, verdict: Verdict][] {
    return [...this.shared.get(loaders)?.[kind] ?? []].flatMap(([name, { verdict }]) => (verdict && verdict.is !== 'builtin' ? [[name, verdict]] : []));
  }

  isReferenced(className: string): boolean {
    const { workspace } = this.program;
    this.referenced ??= new Set(workspace.files().flatMap((file) => {
      const { references, declarations } = workspace.facts(file);
      const others = references.filter(({ kind, name }) => kind === 'class' && !declarations.some((own) => own.name === name));
      return [...new Set(others.map(({ name }) => name))].map((name) => symbolKey('class', name));
    }));
    return this.referenced.has(symbolKey('class', className));
  }

  private sharedFor(file: string, kind: SymbolKind, name: string): Shared {
    const { workspace } = this.program;
    const tables = this.lastTables?.file === file ? this.lastTables.tables : this.tablesFor(file);
    const table = kind === 'class' ? tables.class : kind === 'function' ? tables.function : tables.constant;
    let shared = table.get(name);
    if (shared) return shared;
    const known = builtin(kind, name, workspace.projectOf(file).phpVersions);
    const verdict: Verdict | undefined = known && !known.byPrefix ? { is: 'builtin', name, tried: [], builtin: known } : undefined;
    table.set(name, (shared = { builtin: known, declared: verdict ? [] : workspace.declarationsOf(kind, name), verdict }));
    return shared;
  }

  /** The same loaders serve files of one project only. */
  private tablesFor(file: string): ByName {
    const loaders = this.program.survey.loaders.of(file);
    const tables = this.shared.get(loaders) ?? { class: new Map(), function: new Map(), constant: new Map() };
    this.shared.set(loaders, tables);
    this.lastTables = { file, tables };
    return tables;
  }

  private ofClass(file: string, { name, use }: Reference): Verdict {
    const { workspace, frameworks, survey } = this.program;
    const verdict = this.ofName(file, 'class', name);
    if (!isFrameworksOrIncluded(verdict) || verdict.file === file) return verdict;
    const isWithheld = frameworks.of(workspace.projectOf(file)).some((conventions) => conventions.withholds?.(verdict.file, file, use));
    if (!isWithheld || !isFrameworksOrIncluded(exactly(verdict))) return verdict;
    const [declared, ...others] = workspace.declarationsOf('class', name);
    const mayLoad = survey.graph.isIncluded(verdict.file) || survey.mentions.ofName(verdict.file).some((mention) => mention.file !== verdict.file)
      || survey.loaders.of(file).some((loader) => loader.find(name).unknown !== undefined);
    return !declared || others.length > 0 || mayLoad
      ? verdict
      : { is: 'unloaded', name, tried: exactly(verdict).tried.filter(({ outcome }) => outcome !== 'found'), declared };
  }
}

function isFrameworksOrIncluded(verdict: Verdict): verdict is VerdictOf<'included' | 'autoloaded'> {
  return verdict.is === 'included' || (verdict.is === 'autoloaded' && verdict.loader.site === undefined && !verdict.loader.composer);
}
