import { remembered } from '../host/lazy.ts';
import { ALL_VERSIONS, builtin } from '../php/builtins/builtins.ts';
import type { FileFacts, IncludeSite, Reference } from '../php/facts.ts';
import { textOf } from '../php/folding.ts';
import type { Expression, Statement } from '../php/load-program.ts';
import { calledBy, calleeOf, globalName } from '../php/name-scope.ts';
import { lowerCase, namesTried, withoutLeadingBackslash } from '../php/names.ts';
import { checksOf, guardsAfter, stops } from '../php/notes/checks.ts';
import { type Checks, join, negate, NO_CHECKS, SOME_VERSION } from '../php/notes/outcomes.ts';
import { programToRead } from '../php/packing.ts';
import { visitProgram } from '../php/visit-program.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { type Callee, calleesOf, helpersOf, isOwnClass } from './callees.ts';
import { checksThatTurnOn, valuesKeptIn } from './kept-values.ts';
import { type Learner, Ways } from './ways.ts';

/** Through so many helpers a check or an `exit` is looked for. */
const DEEPEST_HELPER = 2;
/** Of the checks on one way. */
const MOST_CHECKS = 50;
/** An excerpt lacks the code that would tell. */
const UNSEEN = '?';
/** Before the name of a class that an object has been found to be of. It vouches for no other. */
const INSTANCE = 'is:';
const CLASS_TESTS = ['is_a', 'is_subclass_of'];
/** As `wp_die` and `abort`, which a host or a package declares. */
const ENDS_REQUEST = /(^|_)(die|abort)$/;

/**
 * Existence checks that the facts do not tie to the code which they guard: a helper, a constant, a variable or a property gives the result, a helper throws unless
 * they hold, or the branch in which they fail ends in a call that exits. A test of an object's class shows that this class is loaded.
 */
export class IndirectChecks {
  private readonly ways = new WeakMap<FileFacts, Ways<readonly string[]>>();

  constructor(private readonly workspace: Workspace) {}

  /**
   * @param names in lower case, those that the code needs
   * @param vouches whether a check of something else will do
   */
  cover(file: string, place: Reference | IncludeSite, names: readonly string[], vouches: (checked: string) => boolean): boolean {
    const facts = this.workspace.facts(file);
    return remembered(this.ways, facts, () => new Ways(facts, (within) => this.learnerFor({ file, within }))).to(place).some((checked) =>
      (checked.startsWith(INSTANCE) ? names.includes(checked.slice(INSTANCE.length)) : checked === UNSEEN || names.includes(checked) || vouches(checked)));
  }

  private learnerFor(code: Callee): Learner<readonly string[]> {
    const read = new Map<Expression, Checks>();
    const checksIn = (test: Expression): Checks => remembered(read, test, () => this.checksIn(code, test, DEEPEST_HELPER));
    return {
      start: [],
      tested: (known, test, outcome) => withChecks(known, checksIn(test)[outcome ? 'whenTrue' : 'whenFalse']),
      // A forecast could not tell what the calls into other files demand.
      passed: (known, value) => withChecks(known, helpersOf(this.workspace, code, value).filter(({ file }) => file === code.file).flatMap((helper) => this.demandsOf(helper))),
      endsRun: (branch, test) => checksIn(test) !== NO_CHECKS && this.exits(code, branch, DEEPEST_HELPER),
    };
  }

  private checksIn(code: Callee, test: Expression, depth: number): Checks {
    const { workspace } = this;
    const { references } = workspace.facts(code.file);
    return checksOf(test, references, (operand) => {
      const className = classTestedBy(operand, references);
      if (className !== undefined) return depth === DEEPEST_HELPER ? { whenTrue: [INSTANCE + lowerCase(className)], whenFalse: [] } : NO_CHECKS;
      if (depth === 0) return NO_CHECKS;
      if (this.isUnseen(code, operand)) return { whenTrue: [UNSEEN], whenFalse: [UNSEEN] };
      const constant = operand.op === 'constant' ? references[operand.reference] : undefined;
      const definitions = constant ? namesTried(constant).flatMap((name) => workspace.declarationsOf('constant', name)) : [];
      const switching = checksThatTurnOn(workspace, definitions);
      return [
        switching.length > 0 ? { whenTrue: switching, whenFalse: [] } : NO_CHECKS,
        ...definitions.map(({ file, declaration: { value, within } }) => (value ? this.checksIn({ file, within }, value, depth - 1) : NO_CHECKS)),
        ...valuesKeptIn(workspace, code, operand).map(({ value, within }) => this.checksIn({ file: code.file, within }, value, 0)),
        ...helpersOf(workspace, code, operand).map((helper) => this.resultOf(helper, depth - 1)),
      ].reduce(join, NO_CHECKS);
    });
  }

  /** It returns a check, or `true` or `false` behind one. */
  private resultOf(helper: Callee, depth: number): Checks {
    let checks = NO_CHECKS;
    visitProgram(this.bodyOf(helper), (node) => {
      if (node.op === 'return' && node.value) checks = join(checks, this.checksIn(helper, node.value, depth));
      const last = node.op === 'if' ? node.then.at(-1) : undefined;
      if (node.op !== 'if' || last?.op !== 'return' || last.value?.op !== 'literal' || typeof last.value.value !== 'boolean') return;
      const tested = this.checksIn(helper, node.test, depth);
      checks = join(checks, last.value.value ? tested : negate(tested));
    });
    return checks;
  }

  /** What holds if it returns at all. */
  private demandsOf(helper: Callee): readonly string[] {
    return this.bodyOf(helper).flatMap((statement) => {
      if (statement.op === 'expression') return guardsAfter(statement.value, this.workspace.facts(helper.file).references);
      if (statement.op !== 'if') return [];
      const { whenTrue, whenFalse } = this.checksIn(helper, statement.test, 0);
      const isFatal = (branch: readonly Statement[]): boolean => branch.some((one) => one.op === 'expression' && stops(one.value));
      return isFatal(statement.then) ? whenFalse : isFatal(statement.otherwise) ? whenTrue : [];
    });
  }

  private exits(code: Callee, statements: readonly Statement[], depth: number): boolean {
    const last = statements.at(-1);
    if (last?.op !== 'expression') return false;
    const { value } = last;
    const { references } = this.workspace.facts(code.file);
    if (stops(value) || this.isUnseen(code, value) || ENDS_REQUEST.test(calleeOf(value, references)) || raisesFatalError(value, references)) return true;
    return depth > 0 && 'args' in value && calleesOf(this.workspace, code, value).some((callee) => {
      const body = this.bodyOf(callee);
      return !mayReturn(body) && this.exits(callee, body, depth - 1);
    });
  }

  private isUnseen(code: Callee, value: Expression): boolean {
    const { workspace } = this;
    if (workspace.listsAll) return false;
    const { references, classes, functions } = workspace.facts(code.file);
    const named = value.op === 'constant' ? references[value.reference] : calledBy(value, references);
    if (named) return !builtin(named.kind, named.fallback ?? named.name, ALL_VERSIONS);
    if (value.op !== 'staticCall' && value.op !== 'methodCall') return false;
    if (!isOwnClass(value.op === 'staticCall' ? value.owner : value.receiver)) return value.op === 'staticCall';
    const { parent, traits = [] } = classes[functions[code.within]?.owner ?? -1] ?? {};
    return (parent !== undefined || traits.length > 0) && !calleesOf(workspace, code, value).some(({ file }) => file === code.file);
  }

  private bodyOf({ file, within }: Callee): readonly Statement[] {
    return programToRead(this.workspace.facts(file), within);
  }
}

/** A computed name or some version says too little once it is out of sight. */
function withChecks(known: readonly string[], checks: readonly string[]): readonly string[] {
  const added = checks.filter((checked) => checked !== '*' && checked !== SOME_VERSION && !known.includes(checked));
  return added.length === 0 ? known : [...known, ...added].slice(-MOST_CHECKS);
}

function mayReturn(body: readonly Statement[]): boolean {
  let returns = false;
  visitProgram(body, ({ op }) => (returns ||= op === 'return'));
  return returns;
}

function classTestedBy(test: Expression, references: readonly Reference[]): string | undefined {
  if (test.op === 'instanceof') return typeof test.owner === 'number' ? references[test.owner]?.name : undefined;
  const name = test.op === 'call' && CLASS_TESTS.includes(calleeOf(test, references)) ? textOf(test.args?.[1]?.value) : undefined;
  return name && withoutLeadingBackslash(name);
}

function raisesFatalError(value: Expression, references: readonly Reference[]): boolean {
  const level = value.op === 'call' && calleeOf(value, references) === 'trigger_error' ? value.args?.[1]?.value : undefined;
  const constant = level?.op === 'constant' ? references[level.reference] : undefined;
  return constant !== undefined && globalName(constant) === 'e_user_error';
}
