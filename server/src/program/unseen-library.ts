import { ALL_VERSIONS, builtin } from '../php/builtins/builtins.ts';
import type { Reference } from '../php/facts.ts';
import { isLoadingUse, lowerCase, namesTried, shortName } from '../php/names.ts';
import { anyOf } from '../workspace/readings.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Gap } from './gaps.ts';
import { append } from './include-graph.ts';

/** A rename or a slip breaks one name. So many names, each in so many files, are what the code was written on. */
const FEWEST_NAMES = 5;
export const FEWEST_USERS = 10;

/** A library that is not in the workspace, and that shows only in how much of it the code uses. */
export class UnseenLibrary {
  private names: ReadonlySet<string> | undefined;

  /** @param isLacking nothing declares the name, and nothing else excuses it */
  constructor(private readonly workspace: Workspace, private readonly isLacking: (file: string, reference: Reference) => boolean) {}

  /** A file that uses one of its common names may use any other. */
  gapFor(file: string): Gap | undefined {
    const names = (this.names ??= this.find());
    const used = names.size === 0 ? undefined : this.workspace.facts(file).references.find((reference) => names.has(keyOf(reference)));
    return used && { reason: `many files use \`${used.fallback ?? used.name}\` and other names of a library that is not in the workspace`, isNarrow: true };
  }

  private find(): Set<string> {
    const { workspace } = this;
    // An excerpt cannot count, so a forecast asks `mayUseUnseenLibrary`.
    const common = [...workspace.listsAll ? usersOfUndeclared(workspace) : []].filter(([, users]) => users.length >= FEWEST_USERS);
    if (common.length < FEWEST_NAMES) return new Set();
    // One wrong `namespace` line breaks many names, and the workspace has those.
    const own = new Set([...workspace.declaredNames('class'), ...workspace.declaredNames('function')].map((name) => lowerCase(shortName(name))));
    const lacking = common.filter(([, users]) => users.slice(0, FEWEST_USERS)
      .every(({ file, reference }) => !own.has(lowerCase(shortName(reference.name))) && this.isLacking(file, reference)));
    if (lacking.length < FEWEST_NAMES) return new Set();
    for (const [key, users] of lacking) workspace.noteSearch(new RegExp(anyOf([shortName(key.slice(key.indexOf(' ') + 1))])), users.map(({ file }) => file));
    return new Set(lacking.map(([key]) => key));
  }
}

/** The first use in each file that is no test. */
function usersOfUndeclared(workspace: Workspace): Map<string, { file: string; reference: Reference }[]> {
  const users = new Map<string, { file: string; reference: Reference }[]>();
  const settled = { class: new Set<string>(), function: new Set<string>() };
  for (const file of workspace.files()) {
    for (const reference of workspace.isTest(file) ? [] : workspace.facts(file).references) {
      const { kind, name, use } = reference;
      if (kind === 'constant' || settled[kind].has(name) || !isLoadingUse(use)) continue;
      const key = keyOf(reference);
      if (namesTried(reference).some((one) => builtin(kind, one, ALL_VERSIONS) ?? workspace.namesakesOf(kind, one)[0])) settled[kind].add(name);
      else if (users.get(key)?.at(-1)?.file !== file) append(users, key, { file, reference });
    }
  }
  return users;
}

function keyOf({ kind, name, fallback = name }: Reference): string {
  return `${kind} ${fallback}`;
}
