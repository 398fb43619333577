import type { FileFacts, Reference } from '../php/facts.ts';
import type { Expression, Statement } from '../php/load-program.ts';
import { ADD_ON_CHECKS, comparesWithFalse, leaves } from '../php/notes/checks.ts';
import { lowerCase, namesTried } from '../php/names.ts';
import { programOf } from '../php/packing.ts';
import { visitProgram } from '../php/visit-program.ts';
import { anyOf } from '../workspace/readings.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { perFile } from './file-tables.ts';
import { append } from './include-graph.ts';

const MOST_EXITS = 20;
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
      checks = this.keepers.filter((file) => workspace.matches(file, new RegExp(source, 'i')))
        .flatMap((file) => [...(workspace.text(file) ?? '').matchAll(new RegExp(source, 'gi'))]
          .filter(({ index }) => isGlobalAt(workspace.facts(file), index, variable)))
        .map(([, check, name = '']) => (check === undefined ? '*' : lowerCase(name)));
      this.known.set(variable, checks);
    }
    return checks;
  }
}

function isGlobalAt({ functions }: FileFacts, offset: number, variable: string): boolean {
  return functions.findLast(({ start, end }, index) => index > 0 && start <= offset && offset < end)?.globalsUsed.includes(variable) ?? true;
}

const conditionsByFunction = perFile(() => new Map<number, Map<Reference, string[]>>());

/** For each call and `new` in a function, the variables that the `if` statements around it, or those above that leave, demand to be true. */
function conditionsIn(facts: FileFacts, within: number): ReadonlyMap<Reference, string[]> {
  const known = conditionsByFunction(facts).get(within);
  if (known) return known;
  const conditions = new Map<Reference, string[]>();
  visitConditioned(programOf(facts, within), (names, code) => visitProgram(code, (node) => {
    const index = node.op === 'call' ? node.callee : node.op === 'new' || node.op === 'staticCall' ? node.owner : undefined;
    const reference = typeof index === 'number' ? facts.references[index] : undefined;
    if (reference) for (const name of names) append(conditions, reference, name);
  }));
  conditionsByFunction(facts).set(within, conditions);
  return conditions;
}

/** Shows each piece of code that runs only if some variables are true. */
export function visitConditioned(program: readonly Statement[], visit: (variables: string[], code: readonly (Statement | Expression)[]) => void): void {
  const show = (test: Expression, outcome: boolean, code: () => readonly (Statement | Expression)[]): void => {
    const names = variablesOn(test, outcome);
    if (names.length > 0) visit(names, code());
  };
  const showRests = (block: readonly Statement[]): void => {
    // A file with thousands would take quadratic time.
    const leaving = block.filter((one) => one.op === 'if' && variablesOn(one.test, false).length > 0 && leaves(one.then)).slice(0, MOST_EXITS);
    for (const one of leaving) if (one.op === 'if') show(one.test, false, () => block.slice(block.indexOf(one) + 1));
  };
  showRests(program);
  visitProgram(program, (node) => {
    if (node.op === 'and' || node.op === 'or') show(node.left, node.op === 'and', () => [node.right]);
    if (node.op !== 'if' && node.op !== 'ternary') return;
    show(node.test, true, () => [node.then ?? []].flat());
    show(node.test, false, () => [node.otherwise].flat());
    if (node.op === 'if') for (const block of [node.then, node.otherwise]) showRests(block);
  });
}

/** Those that are true if the test comes out so. */
function variablesOn(test: Expression, outcome: boolean): string[] {
  switch (test.op) {
    case 'variable': return outcome ? [test.name] : [];
    case 'empty': return variablesOn(test.value, !outcome);
    case 'unary': return test.operator === '!' ? variablesOn(test.value, !outcome) : [];
    case 'and': case 'or': return outcome === (test.op === 'and') ? [test.left, test.right].flatMap((side) => variablesOn(side, outcome)) : [];
    case 'binary': {
      const isTruthTest = /^[=!]==?$/.test(test.operator) && [test.left, test.right].some((side) => side.op === 'literal' && typeof side.value === 'boolean');
      return isTruthTest ? [test.left, test.right].flatMap((side) => variablesOn(side, outcome !== comparesWithFalse(test))) : [];
    }
    default: return [];
  }
}
