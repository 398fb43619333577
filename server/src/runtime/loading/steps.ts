import { remembered } from '../../host/lazy.ts';
import { ALL_VERSIONS, builtin } from '../../php/builtins/builtins.ts';
import type { FileFacts } from '../../php/facts.ts';
import type { Expression, Statement } from '../../php/load-program.ts';
import { calleeOf, globalName } from '../../php/name-scope.ts';
import { bareTestOf } from '../../php/notes/truth-tests.ts';
import { inputsOf, testsOf } from '../../php/program-parts.ts';
import { visitProgram } from '../../php/visit-program.ts';
import { isSuperglobal } from '../evaluator/variables.ts';
import { isEquality } from '../values/operators.ts';

type Node = Statement | Expression;

/** What a statement does with names, which are written as `$page`, `$_GET[page]`, `->page`, or as that of a constant or a function. */
export interface Step {
  /** It stands for the include itself, or for a call that leads there, and reads the path or the arguments. */
  isGoal: boolean;
  assigned: string[];
  /** The names and the strings of which it makes their values. */
  read: string[];
  texts: string[];
  /** Those values may have alternatives: it has a test, or takes the result of other code. */
  chooses: boolean;
  tested: string[];
  /** The tested variables that the evaluator narrows exactly, in either branch. */
  narrowed: string[];
  /** The arguments of a call that is made for its effect, which may be to end the run. */
  handedOver: string[];
  /** Its tests may decide whether the code that follows runs. */
  isOnTheWay: boolean;
  /** It includes a file, or calls a function that is not built in. */
  runsOtherCode: boolean;
}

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

export function stepAt(facts: FileFacts, goal: Node): Step {
  return { ...stepOf(facts, inputsOf(goal), inputsOf(goal)), isGoal: true };
}

function stepOf(facts: FileFacts, roots: readonly Node[], given: readonly Expression[] = []): Step {
  const nodes = nodesIn(roots);
  const assignments = nodes.filter((node) => node.op === 'assign');
  const calls = nodes.flatMap((node) => (node.op === 'expression' && 'end' in node.value ? node.value : []));
  const definitions = calls.filter((call) => calleeOf(call, facts.references) === 'define');
  const values = [...given, ...assignments.map(({ value }) => value), ...definitions.flatMap(inputsOf)];
  const branching = nodes.filter((node) => testsOf(node).length > 0);
  const runsOtherCode = (node: Node): boolean => node.op === 'include' || ('end' in node && !builtin('function', calleeOf(node, facts.references), ALL_VERSIONS));
  return {
    isGoal: false,
    assigned: [
      ...assignments.flatMap(({ target }) => targetsOf(facts, target)),
      ...definitions.flatMap((call) => textsIn(inputsOf(call).slice(0, 1))).map((name) => name.toLowerCase()),
    ],
    read: namesIn(facts, values),
    texts: textsIn(values),
    chooses: branching.length > 0 || nodesIn(values).some(runsOtherCode),
    tested: namesIn(facts, branching.flatMap(testsOf)),
    narrowed: branching.length === 1 ? branching.flatMap((node) => narrowedBy(facts, node)) : [],
    handedOver: namesIn(facts, calls.filter((call) => !definitions.includes(call)).flatMap(inputsOf)),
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
