import { remembered } from '../host/lazy.ts';
import { builtin } from '../php/builtins/builtins.ts';
import type { IncludeSite, Reference, SymbolKind } from '../php/facts.ts';
import { SOME_VERSION } from '../php/notes/outcomes.ts';
import { lowerCase, namesTried } from '../php/names.ts';
import type { Absent, Site } from '../runtime/trace.ts';
import type { Location } from '../workspace/location.ts';
import { isLeftToAbsentInclude } from './absent-includes.ts';
import { isCheckedByWrapper } from './check-wrappers.ts';
import { comesAlong, hasOwnCopy, isPlainlyOwn, isSibling } from './checked-names.ts';
import { Checkers } from './checkers.ts';
import { isOfAbsentComponent } from './components.ts';
import { followsFileTest } from './file-questions.ts';
import { callsOf, functionAt } from './file-tables.ts';
import { Flags } from './flags.ts';
import { comesWithObject } from './handed-objects.ts';
import { IndirectChecks } from './indirect-checks.ts';
import { ProbedExtensions } from './probed-extensions.ts';
import { lacksImport } from './slips.ts';
import { isStubOfGenerated } from './stubs.ts';
import type { Surveyed } from './surveyed.ts';
import { Switches } from './switches.ts';

type Guarded = Reference | IncludeSite;
type Include = Site & { supplier?: Location };

/** How a walk came to a reference. A check that is not on that way does not guard it. */
interface Way {
  calls: readonly Location[];
  /** The walk has seen all that ran before, so it knew how each check of one of the workspace's names came out. */
  isSeenWhole: boolean;
}

/** Whether code runs only after an existence check: one of the very name, or of something that is not here. */
export class Guards {
  private readonly checkers: Checkers;
  private readonly extensions: ProbedExtensions;
  private readonly flags: Flags;
  private readonly indirect: IndirectChecks;
  private readonly switches: Switches;

  constructor(private readonly program: Surveyed) {
    this.extensions = new ProbedExtensions(program);
    this.flags = new Flags(program.workspace);
    this.indirect = new IndirectChecks(program.workspace);
    this.checkers = new Checkers(program, this.indirect);
    this.switches = new Switches(program);
  }

  cover(file: string, reference: Reference, way?: Way): boolean {
    const names = namesTried(reference).map(lowerCase);
    return this.coverCode(file, reference, reference, new Set(), way) || (!way?.isSeenWhole && this.checkers.isCheckedByUser(file, names, reference.within))
      || this.checkers.isUsedByCheckedDriver(file, reference)
      || this.checkers.isKnownToBeOptional(file, reference) || isLeftToAbsentInclude(this.program, file, reference)
      || this.extensions.isUsedByDriver(file, reference) || this.isCompanion(file, reference)
      || this.flags.checksBefore(file, reference).some((checked) => checked === '*' || this.isForeign(file, checked))
      || isCheckedByWrapper(this.program.workspace, file, reference) || comesWithObject(this.program.workspace, file, reference)
      || isStubOfGenerated(this.program, file, reference) || isOfAbsentComponent(this.program, file, reference) || this.switches.coverName(file, reference);
  }

  /**
   * The same for the names that runs have missed in a file, where hundreds of runs may share an event. The answers last no longer than the
   * function, since a `Guards` also serves the programs after an edit.
   */
  coverOfEvents(file: string): (reference: Reference, event: Absent, isSeenWhole: boolean) => boolean {
    const [whole, partial] = [new Map<Absent, boolean>(), new Map<Absent, boolean>()];
    return (reference, event, isSeenWhole) =>
      remembered(isSeenWhole ? whole : partial, event, () => this.cover(file, reference, { calls: event.calls, isSeenWhole }));
  }

  /** By a check of the very name. */
  coverByName(file: string, reference: Reference): boolean {
    const checked = [...(reference.guards ?? []), ...this.program.workspace.facts(file).checkedNames];
    return namesTried(reference).some((name) => checked.includes(lowerCase(name)) || this.checkers.has(lowerCase(name)))
      || isCheckedByWrapper(this.program.workspace, file, reference);
  }

  /** An include behind a check of something foreign, or a switch that is off, is for installations that have more than the workspace does. */
  coverInclude(event: Include): boolean {
    return this.followsCheck(event) || this.isSwitchedOff(event);
  }

  /** The same where yes excuses less than no. An excerpt lacks the code that may turn a switch on. */
  surelyCoverInclude(event: Include): boolean {
    return this.followsCheck(event) || (this.program.workspace.listsAll && this.isSwitchedOff(event));
  }

  private followsCheck({ file, site }: Site): boolean {
    const include = this.program.workspace.facts(file).includes[site];
    const isCheck = (checked: string): boolean => checked !== '*' && checked !== SOME_VERSION && !/^(not|on):/.test(checked);
    return include !== undefined && (followsFileTest(this.program.workspace, file, include) || (include.guards ?? []).some((checked) => isCheck(checked) && this.isForeign(file, checked)));
  }

  private isSwitchedOff({ file, site, supplier }: Include): boolean {
    const { workspace } = this.program;
    const include = workspace.facts(file).includes[site];
    if (include?.guards?.some((checked) => checked.startsWith('on:') && this.isForeign(file, checked))) return true;
    return (include !== undefined && this.switches.coverCode(file, include.within, include.start))
      || (supplier !== undefined && this.switches.coverCode(supplier.file, functionAt(workspace.facts(supplier.file), supplier.start), supplier.start));
  }

  /** By its own branch, by the calls of its function, or by the includes of its file. */
  private coverCode(file: string, place: Guarded, wanted: Reference, seen: Set<string>, way?: Way): boolean {
    const { guards = [], within } = place;
    const names = namesTried(wanted).map(lowerCase);
    const { workspace, survey } = this.program;
    const facts = workspace.facts(file);
    const vouches = (checked: string): boolean => checked === '*' || names.includes(checked) || comesAlong(workspace, checked, names)
      || (way?.isSeenWhole === false && hasOwnCopy(workspace, file, checked))
      || (!(checked === SOME_VERSION && isPlainlyOwn(workspace, names)) && this.isForeign(file, checked));
    if (guards.some(vouches) || facts.checkedNames.some((checked) => checked === '*' || names.includes(checked))) return true;
    if (this.followsIndirectCheck(file, place, wanted)) return true;
    if (seen.size === seen.add(`${within} ${file}`).size) return false;
    const areCovered = (ways: readonly (Guarded | undefined)[], at: (index: number) => string): boolean =>
      ways.length > 0 && ways.every((one, index) => one !== undefined && this.coverCode(at(index), one, wanted, seen));
    const code = facts.functions[within];
    const guarded = code?.kind === 'method' ? facts.guardedCalls.filter((call) => call.method === lowerCase(code.name) && call.guards.some(vouches)) : [];
    if (guarded.some(({ start }) => way?.calls.some((call) => call.file === file && call.start <= start && start < call.end) ?? true)) return true;
    if (code?.kind === 'function' && areCovered(callsOf(facts, code.name), () => file)) return true;
    if (survey.isEntryPoint(file)) return false;
    const includers = survey.graph.includers(file).length > 0 ? survey.graph.includers(file) : survey.graph.possibleIncluders(file, 'narrow');
    return areCovered(includers.map((site) => workspace.facts(site.file).includes[site.site]), (index) => includers[index]?.file ?? file);
  }

  /** A check that stands elsewhere may be of any age and for any purpose, so it excuses none of the workspace's names but the one that it asks for. */
  private followsIndirectCheck(file: string, place: Guarded, wanted: Reference): boolean {
    const { workspace } = this.program;
    const names = namesTried(wanted);
    const isOwn = names.some((name) => workspace.declarationsOf(wanted.kind, name).length > 0) || lacksImport(workspace, wanted.kind, wanted.name);
    return this.indirect.cover(file, place, names.map(lowerCase), (checked) => !isOwn && this.isForeign(file, checked))
      || (!isOwn && place === wanted && workspace.facts(file).checkedNames.some((checked) => isSibling(this.program, file, wanted, checked) && this.isForeign(file, checked)));
  }

  /** A class that checks for a foreign class in one method has other methods that only run where that one is installed. */
  private isCompanion(file: string, { kind, name, within }: Reference): boolean {
    const { workspace } = this.program;
    const { functions, references } = workspace.facts(file);
    const owner = functions[within]?.owner;
    return kind === 'class' && owner !== undefined && workspace.declarationsOf(kind, name).length === 0
      && references.some((other) => other.within !== within && functions[other.within]?.owner === owner && other.guards?.includes(lowerCase(name)));
  }

  /**
   * A checked name that the workspace does not surely have stands for a whole extension, package or host. So does a test that some of its
   * PHP versions fail, and the lack of a name that it does have.
   */
  private isForeign(file: string, checked: string): boolean {
    const { workspace } = this.program;
    // A guard against direct access holds whenever the file runs at all.
    if (checked === workspace.facts(file).signs.accessGuard?.toLowerCase()) return false;
    if (checked.startsWith('on:')) return this.switches.isConstantOff(checked.slice('on:'.length));
    const range = workspace.projectOf(file).phpVersions;
    const [, sign, bound] = /^php(>=|<)(\d+)$/.exec(checked) ?? [];
    if (sign !== undefined) return sign === '<' ? range.highest * 100 + 99 >= Number(bound) : range.lowest * 100 < Number(bound);
    const isHere = (kind: SymbolKind, name: string): boolean => {
      const known = builtin(kind, name, range);
      return (known?.always === true && known.since <= range.lowest)
        || workspace.declarationsOf(kind, name).some(({ declaration }) => kind === 'constant' || !declaration.conditional);
    };
    if (checked.startsWith('not:')) return isHere('class', checked.slice('not:'.length)) || isHere('function', checked.slice('not:'.length));
    return !isHere('class', checked) && !isHere('function', checked) && !isHere('constant', checked.toUpperCase()) && !isHere('constant', checked);
  }
}
