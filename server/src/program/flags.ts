import { append } from '../host/lists.ts';
import type { FileFacts, Reference } from '../php/facts.ts';
import type { Expression, Variable } from '../php/load-program.ts';
import { ADD_ON_CHECKS } from '../php/notes/checks.ts';
import { lowerCase, namesTried } from '../php/names.ts';
import { programOf } from '../php/packing.ts';
import { anyOf } from '../workspace/readings.ts';
import { acrossComments, isInComment } from '../workspace/wording.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { referencesIn, visitConditioned } from './conditions.ts';
import { functionAt, perFile } from './file-tables.ts';

/** What may stand before a check and leaves its outcome as it is. */
const RESTATING = String.raw`(?:(?:[(@]|bool(?:ean)?\s*\)|true\s*===?|false\s*!==?)\s*){0,5}`;
const CHECK = String.raw`(?:\\|\$\w+\s*->\s*|\w+\s*::\s*)?(?:(defined|(?:function|class)_exists)|${ADD_ON_CHECKS})\s*\(\s*(?:\w+\s*:\s*)?['"]\\{0,2}([\w\\]+)`;

/** Global variables that keep the result of an existence check for other files, as `$hasGd = extension_loaded('gd')` does. */
export class Flags {
  private readonly known = new Map<string, readonly string[]>();
  private keepers: readonly string[] | undefined;

  constructor(private readonly workspace: Workspace) {}

  /** What was checked for the flags that must be on for the reference to run, in the terms of `Reference.guards`. */
  checksBefore(file: string, reference: Reference): string[] {
    const { workspace } = this;
    const facts = workspace.facts(file);
    const { within } = reference;
    const globals = facts.functions[within]?.globalsUsed ?? [];
    if (within !== 0 && globals.length === 0) return [];
    if (namesTried(reference).some((name) => workspace.declarationsOf(reference.kind, name).length > 0)) return [];
    return (conditionsIn(facts, within).get(reference) ?? []).filter((name) => within === 0 || globals.includes(name)).flatMap((name) => this.checksKeptIn(name));
  }

  private checksKeptIn(variable: string): readonly string[] {
    const { workspace } = this;
    let checks = this.known.get(variable);
    if (!checks) {
      const source = String.raw`\$${anyOf([variable])}\s*=\s*${RESTATING}${CHECK}`;
      this.keepers ??= workspace.files().filter((file) => workspace.facts(file).checkedNames.length > 0);
      checks = this.keepers.filter((file) => workspace.matches(file, acrossComments(source, 'i')))
        .flatMap((file) => [...(workspace.text(file) ?? '').matchAll(acrossComments(source, 'gi'))]
          .filter(({ index }) => isGlobalAt(workspace.facts(file), index, variable) && !isInComment(workspace, file, index)))
        .map(([, check, name = '']) => (check === undefined ? '*' : lowerCase(name)));
      this.known.set(variable, checks);
    }
    return checks;
  }
}

function isGlobalAt(facts: FileFacts, offset: number, variable: string): boolean {
  const within = functionAt(facts, offset);
  return within === 0 || facts.functions[within]?.globalsUsed.includes(variable) === true;
}

const conditionsByFunction = perFile(() => new Map<number, Map<Reference, string[]>>());

/** For each name in a function, the variables that the `if` statements around it, or those above that leave, demand to be true. */
function conditionsIn(facts: FileFacts, within: number): ReadonlyMap<Reference, string[]> {
  const known = conditionsByFunction(facts).get(within);
  if (known) return known;
  const conditions = new Map<Reference, string[]>();
  visitConditioned(programOf(facts, within), isVariable, (variables, code) => {
    for (const reference of referencesIn(facts, code)) for (const { name } of variables) append(conditions, reference, name);
  });
  conditionsByFunction(facts).set(within, conditions);
  return conditions;
}

export function isVariable(part: Expression): part is Variable {
  return part.op === 'variable';
}
