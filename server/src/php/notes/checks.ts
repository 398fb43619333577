import { ALL_VERSIONS, builtin } from '../builtins/builtins.ts';
import type { Reference } from '../facts.ts';
import { textOf } from '../folding.ts';
import type { Argument, Expression, Statement } from '../load-program.ts';
import { calleeOf } from '../name-scope.ts';
import { lowerCase, withoutLeadingBackslash } from '../names.ts';
import { ownString } from '../own-string.ts';
import { type Checks, join, negate, NO_CHECKS, SOME_VERSION } from './outcomes.ts';
import { bareTestOf, callAskedBy } from './truth-tests.ts';
import { checksAgainst, checksOfComparison, checksOfVersionCompare } from './version-checks.ts';

/** Stands for `*` while it matters that `extension_loaded` is the cause. */
export const EXTENSION = '*extension';
/** A name that nothing declares, so it guards as any foreign one does. */
const ADD_ON = 'an add-on';

export const NAME_CHECKS: ReadonlySet<string> = new Set([
  'class_exists', 'interface_exists', 'trait_exists', 'enum_exists', 'function_exists', 'defined',
]);
/** These mostly ask about an object in hand, which says nothing of any name. */
const VALUE_CHECKS: ReadonlySet<string> = new Set(['is_callable', 'method_exists', 'property_exists']);

/** They give false since PHP 5.4. */
const QUOTE_CHECKS = ['get_magic_quotes_gpc', 'get_magic_quotes_runtime'];
/** CodeIgniter's and WordPress's way to ask for at least a version of PHP. */
const VERSION_WRAPPERS = ['is_php', 'is_php_version_compatible'];

/** Given an extension's name, they give false without it. */
const EXTENSION_QUESTIONS = ['phpversion', 'get_extension_funcs'];

export const CHECKING_FUNCTIONS = [
  ...NAME_CHECKS, ...VALUE_CHECKS, ...QUOTE_CHECKS, ...VERSION_WRAPPERS, ...EXTENSION_QUESTIONS,
  'extension_loaded', 'version_compare', 'ini_get',
];
export const EXTENSION_LIST = 'get_loaded_extensions';
/** `ini_get` gives false for these since PHP 5.4. */
const DROPPED_SETTING = /^(magic_quotes_\w+|register_globals|register_long_arrays|safe_mode)$/;
const COMPARISON = /^(?:[=!]==?|[<>]=?)$/;

/** What an expression checks, if it is itself a check. */
export function ownChecksOf(test: Expression, references: Reference[]): Checks | undefined {
  switch (test.op) {
    case 'binary': return COMPARISON.test(test.operator) ? checksOfComparison(test, references) : undefined;
    case 'methodCall': case 'staticCall': return checksOfAddOn(textOf(test.name) ?? '', test.args);
    case 'call': {
      const name = calleeOf(test, references);
      const [first, second] = test.args ?? [];
      if (name === 'in_array' && second && calleeOf(second.value, references) === EXTENSION_LIST) return checksOfCall('extension_loaded', []);
      if (VERSION_WRAPPERS.includes(name)) return first && checksAgainst(first.value, '>=');
      return test.args && (name === 'version_compare' ? checksOfVersionCompare(test.args.map(({ value }) => value), references) : checksOfCall(name, test.args));
    }
    default: return undefined;
  }
}

function checksOfCall(name: string, args: Argument[]): Checks | undefined {
  if (name === 'extension_loaded') return { whenTrue: [EXTENSION], whenFalse: [] };
  if (EXTENSION_QUESTIONS.includes(name)) return args.length > 0 ? { whenTrue: [ADD_ON], whenFalse: [] } : undefined;
  if (QUOTE_CHECKS.includes(name)) return { whenTrue: [SOME_VERSION], whenFalse: [] };
  if (name === 'ini_get') return DROPPED_SETTING.test(textOf(args[0]?.value) ?? '') ? { whenTrue: [SOME_VERSION], whenFalse: [] } : undefined;
  if (!NAME_CHECKS.has(name) && !VALUE_CHECKS.has(name)) return checksOfAddOn(name, args);
  const argument = args[0]?.value;
  const subject = argument?.op === 'array' ? argument.items[0]?.value : argument;
  if (subject?.op !== 'literal') return NAME_CHECKS.has(name) ? { whenTrue: ['*'], whenFalse: [] } : undefined;
  const checked = lowerCase(withoutLeadingBackslash(String(subject.value)));
  // What runs without a namespaced class or one of PHP's functions is a fallback for other versions.
  const hasFallback = name === 'function_exists' || name === 'is_callable'
    ? builtin('function', checked, ALL_VERSIONS)?.byPrefix === false
    : /_exists$/.test(name) && NAME_CHECKS.has(name) && checked.includes('\\');
  return { whenTrue: [ownString(checked.replace(/::.*/, ''))], whenFalse: hasFallback ? [ownString(`not:${checked}`)] : [] };
}

/** The constants that must be on for a condition to come out so, as `on:DEBUG`. */
export function switchesOf(test: Expression, references: Reference[], outcome = true): string[] {
  if (test.op === 'unary' && test.operator === '!') return switchesOf(test.value, references, !outcome);
  if (test.op === (outcome ? 'and' : 'or')) return [test.left, test.right].flatMap((side) => switchesOf(side, references, outcome));
  if (!outcome) return [];
  if (test.op === 'binary') {
    return /^(===?|>=?)$/.test(test.operator) && test.right.op === 'literal' && test.right.value ? switchesOf(test.left, references) : [];
  }
  const reference = test.op === 'constant' ? references[test.reference] : undefined;
  // A version is no switch.
  return reference && !/^PHP_\w*VERSION/.test(reference.fallback ?? reference.name) ? [`on:${reference.fallback ?? reference.name}`] : [];
}

/** How applications ask whether one of their add-ons is there, as `extension_loaded` does for PHP's. */
export const ADD_ON_CHECKS = String.raw`is_?loaded|is_?installed|\w*(?:plugin|module|extension|addon)_?(?:is_?)?(?:active|enabled|installed|loaded|exists)`
  + '|is_?(?:active|enabled)_?(?:plugin|module|extension|addon)';
const ADD_ON_CHECK = new RegExp(`^(?:${ADD_ON_CHECKS})$`, 'i');

export function isAddOnCheck(name: string): boolean {
  return name.length >= 'isloaded'.length && ADD_ON_CHECK.test(name);
}

function checksOfAddOn(name: string, args: Argument[] | undefined): Checks | undefined {
  return args?.[0]?.value.op === 'literal' && isAddOnCheck(name) ? { whenTrue: [ADD_ON], whenFalse: [] } : undefined;
}

/**
 * Follows the checks in a condition through its operators. One side of `||` counts too: what may exist is not reported.
 * @param behind gives those that an operand stands for, as a call of a function that returns one
 */
export function checksOf(test: Expression, references: Reference[], behind?: (operand: Expression) => Checks): Checks {
  const of = (part: Expression): Checks => checksOf(part, references, behind);
  switch (test.op) {
    case 'and': case 'or': case 'coalesce':
      return join(of(test.left), of(test.right));
    case 'ternary': {
      const bare = bareTestOf(test);
      if (bare.test === test) return join(of(test.then ?? test.test), of(test.otherwise));
      return bare.isNegated ? negate(of(bare.test)) : of(bare.test);
    }
    case 'unary':
      return test.operator === '!' ? negate(of(test.value)) : of(test.value);
    case 'empty':
      return negate(of(test.value));
    case 'assign':
      return of(test.value);
    case 'binary': {
      const operands = join(of(test.left), of(test.right));
      return ownChecksOf(test, references) ?? (comparesWithFalse(test) ? negate(operands) : operands);
    }
    default:
      return ownChecksOf(test, references) ?? behind?.(test) ?? NO_CHECKS;
  }
}

/** What holds after a statement such as `check() or die`. */
export function guardsAfter(value: Expression, references: Reference[]): readonly string[] {
  if ((value.op === 'or' || value.op === 'and') && stops(value.right)) return checksOf(value.left, references)[value.op === 'or' ? 'whenTrue' : 'whenFalse'];
  return value.op === 'ternary' && stops(value.otherwise) ? checksOf(value.test, references).whenTrue : [];
}

/** Whether a comparison holds when its other operand is false: `=== false`, `!= true`. */
export function comparesWithFalse({ operator, left, right }: Expression & { op: 'binary' }): boolean {
  const literal = left.op === 'literal' ? left : right;
  if (literal.op !== 'literal') return false;
  return operator.startsWith('==') ? !literal.value : operator.startsWith('!=') && Boolean(literal.value);
}

/** The test if it is one call, or else the checks of literal names among the operands of its `&&`. */
export function checksThatDecide(test: Expression, references: Reference[]): Expression[] {
  if (bareTestOf(test).test.op === 'call') return [test];
  const isNamed = (check: Expression): boolean =>
    NAME_CHECKS.has(calleeOf(callAskedBy(check) ?? check, references)) && !checksOf(check, references).whenTrue.includes('*');
  return test.op === 'and' ? [test.left, test.right].flatMap((side) => checksThatDecide(side, references)).filter(isNamed) : [];
}

/**
 * Whether a branch keeps the outcome of its test in a property, as `$this->hasHook = true` or `= false` does.
 * @param mayName it may as well name what has been found, as `$this->driver = 'apc'` does
 */
export function raisesFlag(branch: readonly Statement[], mayName: boolean): boolean {
  const isFlag = (value: Expression): boolean => (value.op === 'literal' ? mayName || typeof value.value === 'boolean' : mayName && value.op === 'classConstant');
  return branch.some((statement) => statement.op === 'expression' && statement.value.op === 'assign'
    && ['property', 'staticProperty'].includes(statement.value.target.op) && isFlag(statement.value.value));
}

/** PHPUnit's methods that always throw. */
export const SKIPS_TEST = /^markTest(?:Skipped|Incomplete)$/;

/** Whether the code after these statements is never reached from them. */
export function leaves(statements: readonly Statement[]): boolean {
  return statements.some((statement) => {
    if (statement.op === 'if') return leaves(statement.then) && leaves(statement.otherwise);
    if (statement.op === 'expression') return stops(statement.value);
    return statement.op === 'return' || statement.op === 'break' || statement.op === 'continue';
  });
}

export function stops(expression: Expression): boolean {
  if (expression.op === 'methodCall' || expression.op === 'staticCall') {
    return expression.name.op === 'literal' && SKIPS_TEST.test(String(expression.name.value));
  }
  return expression.op === 'exit' || expression.op === 'throw';
}
