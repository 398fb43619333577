import { append } from '../host/lists.ts';
import { ALL_VERSIONS, builtin } from '../php/builtins/builtins.ts';
import type { Reference } from '../php/facts.ts';
import { globalName } from '../php/name-scope.ts';
import { namesTried } from '../php/names.ts';
import { callsOf, usesClassOf } from './file-tables.ts';
import type { IndirectChecks } from './indirect-checks.ts';
import { isOfNamedExtension } from './probed-extensions.ts';
import type { Surveyed } from './surveyed.ts';

/** Which files check for a name, and what that excuses in code which does not stand behind the check. Names are in lower case. */
export class Checkers {
  private checkers: Map<string, string[]> | undefined;

  constructor(private readonly program: Surveyed, private readonly indirect: IndirectChecks) {}

  has(name: string): boolean {
    return this.checkedBy().has(name);
  }

  /** A driver may use a name freely where the code that picks the driver has checked for it. So may a function that is called behind the check. */
  isCheckedByUser(file: string, names: readonly string[], within: number): boolean {
    const { workspace } = this.program;
    const code = workspace.facts(file).functions[within];
    const usesFile = (checker: string, name: string): boolean => checker !== file && (usesClassOf(workspace.facts(checker), workspace.facts(file))
      || (code?.kind === 'function' && callsOf(workspace.facts(checker), code.name).some(({ guards }) => guards?.includes(name))));
    return names.some((name) => this.checkedBy().get(name)?.some((checker) => usesFile(checker, name)));
  }

  /** A class that calls `store_get` freely, on the strength of a check elsewhere, is that extension's driver, and may call `store_set` too. */
  isUsedByCheckedDriver(file: string, reference: Reference): boolean {
    const { workspace } = this.program;
    const facts = workspace.facts(file);
    const prefix = /^[a-z\d]{3,}_/.exec(globalName(reference))?.[0];
    const isUndeclared = (call: Reference): boolean => namesTried(call).every((name) => workspace.declarationsOf('function', name).length === 0);
    if (reference.kind !== 'function' || prefix === undefined || facts.functions[reference.within]?.owner === undefined || !isUndeclared(reference)) return false;
    const isFree = (call: Reference): boolean => !call.guards && isUndeclared(call) && !this.indirect.cover(file, call, [globalName(call)], () => false);
    return [...this.checkedBy().keys()].some((checked) => checked.startsWith(prefix) && !builtin('function', checked, ALL_VERSIONS)
      && (facts.checkedNames.includes(checked) || this.isCheckedByUser(file, [checked], 0)) && callsOf(facts, checked).some(isFree));
  }

  /** Code that checks for one function of an extension that PHP has dropped knows that the others may be gone too. */
  isKnownToBeOptional(file: string, reference: Reference): boolean {
    const name = reference.fallback ?? reference.name;
    const known = builtin(reference.kind, name, ALL_VERSIONS);
    const { workspace } = this.program;
    if (known && (known.always || builtin(reference.kind, name, workspace.projectOf(file).phpVersions))) return false;
    const asksPhp = callsOf(workspace.facts(file), 'extension_loaded').length > 0;
    if (!known) {
      return reference.kind === 'function' && workspace.declarationsOf('function', name).length === 0
        && ((asksPhp && isOfNamedExtension(workspace, file, reference)) || this.checksClassOf(file, name));
    }
    return asksPhp || [...this.checkedBy().keys()].some((checked) => builtin('function', checked, ALL_VERSIONS)?.extension === known.extension);
  }

  /** The file checks for a class of the function's extension, as for `SQLiteDatabase` before `sqlite_query`. */
  private checksClassOf(file: string, name: string): boolean {
    const { workspace } = this.program;
    const prefix = /^[a-z]{4,}(?=_)/.exec(name)?.[0];
    const isOfExtension = (checked: string): boolean => prefix !== undefined && checked.startsWith(prefix) && /^[a-z]+$/.test(checked)
      && !builtin('class', checked, ALL_VERSIONS) && workspace.declarationsOf('class', checked).length === 0;
    return workspace.facts(file).checkedNames.some(isOfExtension);
  }

  private checkedBy(): Map<string, string[]> {
    if (this.checkers) return this.checkers;
    const { workspace } = this.program;
    this.checkers = new Map();
    for (const file of workspace.files()) {
      const { references, checkedNames } = workspace.facts(file);
      const checked = new Set(checkedNames);
      references.forEach(({ guards }) => guards?.forEach((guard) => checked.add(guard)));
      for (const name of checked) append(this.checkers, name, file);
    }
    return this.checkers;
  }
}
