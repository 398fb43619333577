import { remembered } from '../../host/lazy.ts';
import { ALL_VERSIONS, builtin } from '../../php/builtins/builtins.ts';
import type { FileFacts } from '../../php/facts.ts';
import type { Expression, Statement } from '../../php/load-program.ts';
import { calleeOf, globalName } from '../../php/name-scope.ts';
import { bareTestOf } from '../../php/notes/truth-tests.ts';
import { inputsOf, testsOf } from '../../php/program-parts.ts';
import { visitProgram } from '../../php/visit-program.ts';
import { isSuperglobal } from '../evaluator/variables.ts';
import { wordingOf } from '../evaluator/wordings.ts';
import { isEquality } from '../values/operators.ts';

type Node = Statement | Expression;

/** What a statement does with names, which are written as `$page`, `$_GET[page]`, `->page`, or as that of a constant or a function. */
export interface Step {
  /** Last first. */
  feeds: Feed[];
  tested: string[];
  /** Each test as a whole. */
  questions: string[];
  /** It is an `if` that ends the run or the function for one answer to its first question. */
  leaves: boolean;
  /** The tested variables that the evaluator narrows exactly, in either branch. */
  narrowed: string[];
  /** The arguments of the program's own functions that it calls for their effect, which may be to end the run. */
  handedOver: string[];
  /** Its tests may decide whether the code that follows runs. */
  isOnTheWay: boolean;
  /** It includes a file, or calls a function that is not built in. */
  runsOtherCode: boolean;
}

/** An assignment, with the names and the strings that go into it. */
export interface Feed {
  assigned: string[];
  read: string[];
  texts: string[];
  /** It may give alternatives: the statement has a test, or the value comes from other code. */
  chooses: boolean;
}

/** The name of the include's path. */
export const PATH = '';

const JUMPS: ReadonlySet<Node['op']> = new Set(['exit', 'throw', 'return', 'break', 'continue']);

const known = new WeakMap<Statement, Step>();

/** For a statement that has run to its end. */
export function stepOver(facts: FileFacts, statement: Statement): Step {
  return remembered(known, statement, () => stepOf(facts, [statement]));
}

/** A statement that is still running counts with its tests alone. */
export function stepInto(facts: FileFacts, statement: Statement): Step {
  const tests = testsOf(statement);
  return { ...stepOf(facts, tests), tested: namesIn(facts, tests), narrowed: narrowedBy(facts, statement), isOnTheWay: true };
}

/** The include itself, or a call that leads there, feeds the path with what it is given. */
export function stepAt(facts: FileFacts, goal: Node): Step {
  return stepOf(facts, inputsOf(goal), inputsOf(goal));
}

function stepOf(facts: FileFacts, roots: readonly Node[], given?: readonly Expression[]): Step {
  const nodes = nodesIn(roots);
  const effects = nodes.flatMap((node) => (node.op === 'expression' && 'end' in node.value ? node.value : []));
  const definitions = effects.filter((call) => calleeOf(call, facts.references) === 'define');
  const branching = nodes.filter((node) => testsOf(node).length > 0);
  const tests = branching.flatMap(testsOf);
  const runsOtherCode = (node: Node): boolean => node.op === 'include' || ('end' in node && !builtin('function', calleeOf(node, facts.references), ALL_VERSIONS));
  const calls = effects.filter(runsOtherCode);
  const feedOf = (assigned: string[], values: readonly Expression[]): Feed => ({
    assigned, read: namesIn(facts, values), texts: textsIn(values), chooses: branching.length > 0 || nodesIn(values).some(runsOtherCode),
  });
  return {
    feeds: [
      ...given ? [feedOf([PATH], given)] : [],
      ...nodes.flatMap((node) => (node.op === 'assign' ? feedOf(targetsOf(facts, node.target), [node.value]) : [])),
      ...definitions.map((call) => feedOf(textsIn(inputsOf(call).slice(0, 1)).map((name) => name.toLowerCase()), inputsOf(call).slice(1))),
    ].reverse(),
    tested: namesIn(facts, tests),
    questions: tests.flatMap((test) => wordingOf(facts, bareTestOf(test).test)?.text ?? []),
    leaves: roots.some((root) => root.op === 'if' && root.then.slice(-1).some((last) => JUMPS.has(last.op === 'expression' ? last.value.op : last.op))),
    narrowed: branching.length === 1 ? branching.flatMap((node) => narrowedBy(facts, node)) : [],
    handedOver: namesIn(facts, calls.flatMap(inputsOf)),
    isOnTheWay: calls.length > 0 || nodes.some(({ op }) => JUMPS.has(op)),
    runsOtherCode: nodes.some(runsOtherCode),
  };
}

function nodesIn(roots: readonly Node[]): Node[] {
  const nodes: Node[] = [];
  visitProgram(roots, (node) => void nodes.push(node));
  return nodes;
}

function textsIn(roots: readonly Node[]): string[] {
  return nodesIn(roots).flatMap((node) => (node.op === 'literal' ? String(node.value) : []));
}

function namesIn(facts: FileFacts, roots: readonly Node[]): string[] {
  return nodesIn(roots).flatMap((node) => nameOf(facts, node) ?? []);
}

function nameOf({ references }: FileFacts, node: Node): string | undefined {
  const named = (index: number): string | undefined => references[index] && globalName(references[index]);
  switch (node.op) {
    case 'variable': return node.name === 'this' || isSuperglobal(node.name) ? undefined : `$${node.name}`;
    case 'index':
      return node.base.op === 'variable' && isSuperglobal(node.base.name) && node.key?.op === 'literal' ? `$${node.base.name}[${node.key.value}]` : undefined;
    case 'property': case 'staticProperty': case 'methodCall': case 'staticCall': return node.name.op === 'literal' ? `->${node.name.value}` : undefined;
    case 'constant': return named(node.reference);
    case 'call': return typeof node.callee === 'number' ? named(node.callee) : undefined;
    default: return undefined;
  }
}

function targetsOf(facts: FileFacts, target: Expression): string[] {
  if (target.op === 'array') return target.items.flatMap(({ value }) => targetsOf(facts, value));
  const name = nameOf(facts, target);
  return name !== undefined ? [name] : target.op === 'index' ? targetsOf(facts, target.base) : [];
}

function narrowedBy({ references }: FileFacts, node: Node): string[] {
  const [first, ...cases] = testsOf(node);
  if (!first) return [];
  const { test } = bareTestOf(first);
  const operands = cases.length > 0 ? [first, ...cases]
    : test.op === 'binary' && isEquality(test.operator) ? [test.left, test.right]
    : calleeOf(test, references) === 'in_array' ? inputsOf(test) : [];
  const isLiteral = (one: Expression): boolean => one.op === 'literal' || (one.op === 'array' && one.items.every(({ value }) => isLiteral(value)));
  const [subject, ...others] = operands.filter((one) => !isLiteral(one));
  return subject?.op === 'variable' && others.length === 0 ? [`$${subject.name}`] : [];
}
