import type { FileFacts, Reference } from '../php/facts.ts';
import type { Call, Expression, Statement } from '../php/load-program.ts';
import { calledBy, globalName } from '../php/name-scope.ts';
import { comparesWithFalse, leaves } from '../php/notes/checks.ts';
import { bareTestOf } from '../php/notes/truth-tests.ts';
import { programToRead } from '../php/packing.ts';
import { visitProgram } from '../php/visit-program.ts';

export type Code = readonly (Statement | Expression)[];

/** Of the early exits in one function, and of the operators in a test. More would take quadratic time. */
const MOST_EXITS = 20;
const DEEPEST = 10;
export const FILE_TESTS: ReadonlySet<string> = new Set(['file_exists', 'is_dir', 'is_file', 'is_readable']);

/** Shows each piece of code that runs only if some expressions of the wanted sort are true. */
export function visitConditioned<T extends Expression>(
  program: readonly Statement[], isWanted: (part: Expression) => part is T, visit: (truths: T[], code: Code) => void,
): void {
  const show = (test: Expression, outcome: boolean, code: Expression | readonly Statement[] = []): void => {
    const truths = truthsOf(test, outcome).filter(isWanted);
    if (truths.length > 0) visit(truths, 'op' in code ? [code] : code);
  };
  const blocks = [program];
  const assigned = new Set<string>();
  visitProgram(program, (node) => {
    if (node.op === 'assign' && node.target.op === 'variable') assigned.add(node.target.name);
    if (node.op === 'and' || node.op === 'or') show(node.left, node.op === 'and', node.right);
    if (node.op === 'try') blocks.push(node.body);
    if (node.op !== 'if' && node.op !== 'ternary') return;
    show(node.test, true, node.then);
    show(node.test, false, node.otherwise);
    if (node.op === 'if') blocks.push(node.then, node.otherwise);
  });
  // `if (!$ok) die` on the code's own variable is everywhere, and says nothing of a namesake in another file.
  const exits = blocks.flatMap((block) => block.flatMap((one, index) => {
    const truths = one.op === 'if' ? truthsOf(one.test, false).filter((part) => part.op !== 'variable' || !assigned.has(part.name)).filter(isWanted) : [];
    return one.op === 'if' && truths.length > 0 && leaves(one.then) ? { truths, block, index } : [];
  }));
  for (const { truths, block, index } of exits.slice(0, MOST_EXITS)) visit(truths, block.slice(index + 1));
}

/** The classes, functions and constants that the code loads, calls or reads. */
export function referencesIn(facts: FileFacts, code: Code): Reference[] {
  const found: Reference[] = [];
  visitProgram(code, (node) => {
    const index = node.op === 'call' ? node.callee : node.op === 'constant' ? node.reference : 'owner' in node ? node.owner : undefined;
    const reference = typeof index === 'number' ? facts.references[index] : undefined;
    if (reference) found.push(reference);
  });
  return found;
}

export function isFileTest(call: Reference): boolean {
  return FILE_TESTS.has(globalName(call));
}

/** The include and the reference both run only if one test has found a file, as they do below `if (!is_file($path)) return`. */
export function sharesFileTest(facts: FileFacts, site: number, reference: Reference): boolean {
  const isTest = (part: Expression): part is Call => {
    const callee = calledBy(part, facts.references);
    return callee !== undefined && isFileTest(callee);
  };
  let shares = false;
  visitConditioned(programToRead(facts, reference.within), isTest, (_, code) => {
    shares ||= includesIn(code).includes(site) && referencesIn(facts, code).includes(reference);
  });
  return shares;
}

/** The indexes of the code's includes. */
export function includesIn(code: Code): number[] {
  const sites: number[] = [];
  visitProgram(code, (node) => {
    if (node.op === 'include') sites.push(node.site);
  });
  return sites;
}

/** The parts that are true if the test comes out so. */
export function truthsOf(test: Expression, outcome: boolean, depth = DEEPEST): Expression[] {
  const within = (sides: readonly Expression[], truth: boolean): Expression[] => (depth === 0 ? [] : sides.flatMap((side) => truthsOf(side, truth, depth - 1)));
  const bare = bareTestOf(test);
  if (bare.test !== test) return within([bare.test], outcome !== bare.isNegated);
  switch (test.op) {
    case 'empty': return within([test.value], !outcome);
    case 'and': case 'or': return outcome === (test.op === 'and') ? within([test.left, test.right], outcome) : [];
    case 'binary': {
      const isTruthTest = /^[=!]==?$/.test(test.operator) && [test.left, test.right].some((side) => side.op === 'literal' && typeof side.value === 'boolean');
      return isTruthTest ? within([test.left, test.right], outcome !== comparesWithFalse(test)) : [];
    }
    default: return outcome ? [test] : [];
  }
}
