import { ALL_VERSIONS, builtin } from '../php/builtins/builtins.ts';
import type { Reference, SymbolKind } from '../php/facts.ts';
import { namesTried, shortKey, shortName } from '../php/names.ts';
import { anyOf } from '../workspace/readings.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Gap } from './gaps.ts';
import { MANY_USERS, type Usage, type Users } from './users.ts';

/** A rename or a slip breaks one name. So many names, each in many files, are what the code was written on. */
const FEWEST_NAMES = 5;
/** Of one name's users. */
const MOST_ASKED = 5 * MANY_USERS;

/** A library that is not in the workspace, and that shows only in how much of it the code uses. */
export class UnseenLibrary {
  private names: ReadonlySet<string> | undefined;

  /** @param isLacking nothing declares the name, and nothing else excuses it */
  constructor(private readonly workspace: Workspace, private readonly users: Users, private readonly isLacking: (usage: Usage) => boolean) {}

  /** A file that uses one of its common names may use any other. */
  gapFor(file: string): Gap | undefined {
    const names = (this.names ??= this.find());
    const used = names.size === 0 ? undefined : this.workspace.facts(file).references.find((reference) => names.has(keyOf(reference)));
    return used && { reason: `many files use \`${used.fallback ?? used.name}\` and other names of a library that is not in the workspace`, isNarrow: true };
  }

  private find(): Set<string> {
    const { workspace } = this;
    // An excerpt cannot count, so a forecast asks `mayUseUnseenLibrary`.
    const common = workspace.listsAll ? [...this.commonUndeclared('class'), ...this.commonUndeclared('function')] : [];
    if (common.length < FEWEST_NAMES) return new Set();
    // One wrong `namespace` line breaks many names, and the workspace has those.
    const own = new Set([...workspace.declaredNames('class'), ...workspace.declaredNames('function')].map(shortKey));
    const lacking = common.filter(({ name, usages }) => !own.has(shortKey(name)) && this.isLackedByMany(usages));
    if (lacking.length < FEWEST_NAMES) return new Set();
    for (const { name, usages } of lacking) workspace.noteSearch(new RegExp(anyOf([shortName(name)])), usages.map(({ file }) => file));
    return new Set(lacking.map(keyOf));
  }

  /** Some users may have another excuse, as the plugins of a collection do whose packages are not installed. */
  private isLackedByMany(usages: readonly Usage[]): boolean {
    let count = 0;
    return usages.slice(0, MOST_ASKED).some((usage) => this.isLacking(usage) && ++count === MANY_USERS);
  }

  private commonUndeclared(kind: SymbolKind): { kind: SymbolKind; name: string; usages: Usage[] }[] {
    const isDeclared = (name: string): boolean => builtin(kind, name, ALL_VERSIONS) !== undefined || this.workspace.namesakesOf(kind, name).length > 0;
    return this.users.common(kind).filter((name) => !isDeclared(name))
      .map((name) => ({ kind, name, usages: this.users.needing(kind, name).filter(({ reference }) => !namesTried(reference).some(isDeclared)) }))
      .filter(({ usages }) => usages.length >= MANY_USERS);
  }
}

function keyOf({ kind, name, fallback = name }: Pick<Reference, 'kind' | 'name' | 'fallback'>): string {
  return `${kind} ${fallback}`;
}
