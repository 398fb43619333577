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

/** Of the early exits in one function, and of the operators in a test. More would take quadratic time. */
const MOST_EXITS = 20;
const DEEPEST = 10;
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
  const show = (names: string[], code: Expression | readonly Statement[] = []): void => {
    if (names.length > 0) visit(names, 'op' in code ? [code] : code);
  };
  const blocks = [program];
  const assigned = new Set<string>();
  visitProgram(program, (node) => {
    if (node.op === 'assign' && node.target.op === 'variable') assigned.add(node.target.name);
    if (node.op === 'and' || node.op === 'or') show(variablesOn(node.left, node.op === 'and'), node.right);
    if (node.op !== 'if' && node.op !== 'ternary') return;
    show(variablesOn(node.test, true), node.then);
    show(variablesOn(node.test, false), node.otherwise);
    if (node.op === 'if') blocks.push(node.then, node.otherwise);
  });
  // `if (!$ok) die` on the code's own variable is everywhere, and says nothing of a namesake in another file.
  const exits = blocks.flatMap((block) => block.flatMap((one, index) => {
    const names = one.op === 'if' ? variablesOn(one.test, false).filter((name) => !assigned.has(name)) : [];
    return one.op === 'if' && names.length > 0 && leaves(one.then) ? { names, block, index } : [];
  }));
  for (const { names, block, index } of exits.slice(0, MOST_EXITS)) visit(names, block.slice(index + 1));
}

/** Those that are true if the test comes out so. */
function variablesOn(test: Expression, outcome: boolean, depth = DEEPEST): string[] {
  const within = (sides: readonly Expression[], truth: boolean): string[] => (depth === 0 ? [] : sides.flatMap((side) => variablesOn(side, truth, depth - 1)));
  switch (test.op) {
    case 'variable': return outcome ? [test.name] : [];
    case 'empty': return within([test.value], !outcome);
    case 'unary': return test.operator === '!' ? within([test.value], !outcome) : [];
    case 'and': case 'or': return outcome === (test.op === 'and') ? within([test.left, test.right], outcome) : [];
    case 'binary': {
      const isTruthTest = /^[=!]==?$/.test(test.operator) && [test.left, test.right].some((side) => side.op === 'literal' && typeof side.value === 'boolean');
      return isTruthTest ? within([test.left, test.right], outcome !== comparesWithFalse(test)) : [];
    }
    default: return [];
  }
}
