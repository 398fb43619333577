import type { FileFacts, Reference } from '../php/facts.ts';
import type { Expression } from '../php/load-program.ts';
import { calleeOf } from '../php/name-scope.ts';
import { namesTried, withoutLeadingBackslash } from '../php/names.ts';
import { programToRead } from '../php/packing.ts';
import { visitProgram } from '../php/visit-program.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { type Code, referencesIn } from './conditions.ts';
import { perFile } from './file-tables.ts';

/** Code that runs if a test holds. */
interface Branch {
  test: Code;
  uses: ReadonlySet<Reference>;
  /** The properties of `$this`. */
  assigned: readonly string[];
}

const CLASS_TESTS = ['get_class', 'is_a'];

/**
 * Whether a method uses a constant or a function only for an object of a class from the same file, which has then been loaded.
 * The object's class is tested around the use, or around the assignment of a property that is.
 */
export function comesWithObject(workspace: Workspace, file: string, reference: Reference): boolean {
  const facts = workspace.facts(file);
  const owner = facts.classes[facts.functions[reference.within]?.owner ?? -1];
  if (!owner || reference.kind === 'class') return false;
  const homes = namesTried(reference).flatMap((name) => workspace.declarationsOf(reference.kind, name)).map((one) => one.file);
  if (homes.length === 0 || homes.includes(file)) return false;
  const testsClass = (test: Code): boolean =>
    classesTestedBy(facts, test).some((name) => workspace.declarationsOf('class', name).some((one) => homes.includes(one.file)));
  const tests = branchesIn(facts, reference.within).filter(({ uses }) => uses.has(reference)).map(({ test }) => test);
  if (tests.some(testsClass)) return true;
  const asked = tests.flatMap((test) => partsOf(test, propertyOf));
  if (asked.length === 0) return false;
  // Any method may come to hold the test.
  workspace.readings?.noteText(file);
  return owner.methods.flatMap((method) => branchesIn(facts, method)).some(({ test, assigned }) => assigned.some((name) => asked.includes(name)) && testsClass(test));
}

const branchesByFunction = perFile(() => new Map<number, Branch[]>());

function branchesIn(facts: FileFacts, within: number): readonly Branch[] {
  const known = branchesByFunction(facts).get(within);
  if (known) return known;
  const branches: Branch[] = [];
  const add = (test: (Expression | undefined)[], code: Code): number => branches.push({
    test: test.flatMap((part) => part ?? []),
    uses: new Set(referencesIn(facts, code)),
    assigned: partsOf(code, (node) => (node.op === 'assign' ? propertyOf(node.target) : undefined)),
  });
  visitProgram(programToRead(facts, within), (node) => {
    if (node.op === 'if') add([node.test], node.then);
    else if (node.op === 'ternary' && node.then) add([node.test], [node.then]);
    else if (node.op === 'switch') for (const { test, body } of node.cases) add([node.subject, test], body);
    else if (node.op === 'match') for (const { tests, value } of node.arms) add([node.subject, ...tests], [value]);
  });
  branchesByFunction(facts).set(within, branches);
  return branches;
}

function classesTestedBy({ references }: FileFacts, test: Code): string[] {
  const asksByName = partsOf(test, (node) => (node.op === 'call' ? calleeOf(node, references) : undefined)).some((name) => CLASS_TESTS.includes(name));
  return partsOf(test, (node) => (node.op === 'instanceof' && typeof node.owner === 'number' ? references[node.owner]?.name
    : asksByName && node.op === 'literal' ? withoutLeadingBackslash(String(node.value)) : undefined));
}

function propertyOf(node: Code[number]): string | undefined {
  return node.op === 'property' && node.base.op === 'variable' && node.base.name === 'this' && node.name.op === 'literal' ? String(node.name.value) : undefined;
}

function partsOf(code: Code, nameOf: (node: Code[number]) => string | undefined): string[] {
  const names: string[] = [];
  visitProgram(code, (node) => {
    const name = nameOf(node);
    if (name !== undefined) names.push(name);
  });
  return names;
}
