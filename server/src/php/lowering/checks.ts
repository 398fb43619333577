import { ALL_VERSIONS, builtin } from '../builtins/builtins.ts';
import type { Reference } from '../facts.ts';
import type { Argument, Expression, Statement } from '../load-program.ts';
import { lowerCase, withoutLeadingBackslash } from '../names.ts';
import { ownString } from '../own-string.ts';

/** The names that a condition vouches for, by its outcome. */
export interface Checks {
  whenTrue: readonly string[];
  whenFalse: readonly string[];
}

/** Stands for `*` while it matters that `extension_loaded` is the cause. */
export const EXTENSION = '*extension';
/** A name that nothing declares, so it guards as any foreign one does. */
const ADD_ON = 'an add-on';
export const NO_CHECKS: Checks = { whenTrue: [], whenFalse: [] };
/** A comparison of versions that gives no range of PHP's. */
export const SOME_VERSION = 'php<>';
export const VERSION_CHECK: Checks = { whenTrue: [SOME_VERSION], whenFalse: [SOME_VERSION] };

const NAME_CHECKS: ReadonlySet<string> = new Set([
  'class_exists', 'interface_exists', 'trait_exists', 'enum_exists', 'function_exists', 'defined',
]);
/** These mostly ask about an object in hand, which says nothing of any name. */
const VALUE_CHECKS: ReadonlySet<string> = new Set(['is_callable', 'method_exists', 'property_exists']);

/** What a call of one of PHP's functions checks, if anything. */
export function checksOfCall(name: string, args: Argument[]): Checks | undefined {
  if (name === 'extension_loaded') return { whenTrue: [EXTENSION], whenFalse: [] };
  if (!NAME_CHECKS.has(name) && !VALUE_CHECKS.has(name)) return checksOfAddOn(name, args);
  const argument = args[0]?.value;
  const subject = argument?.op === 'array' ? argument.items[0]?.value : argument;
  if (subject?.op !== 'literal') return NAME_CHECKS.has(name) ? { whenTrue: ['*'], whenFalse: [] } : undefined;
  const checked = lowerCase(withoutLeadingBackslash(String(subject.value)));
  // What runs without a namespaced class or one of PHP's functions is a fallback for other versions.
  const hasFallback = name === 'function_exists'
    ? builtin('function', checked, ALL_VERSIONS)?.byPrefix === false
    : /_exists$/.test(name) && NAME_CHECKS.has(name) && checked.includes('\\');
  return { whenTrue: [ownString(checked.replace(/::.*/, ''))], whenFalse: hasFallback ? [ownString(`not:${checked}`)] : [] };
}

/** The constants that must be on for a condition to hold, as `on:DEBUG`. */
export function switchesOf(test: Expression, references: Reference[]): string[] {
  if (test.op === 'and') return [test.left, test.right].flatMap((side) => switchesOf(side, references));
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

export function checksOfAddOn(name: string, args: Argument[] | undefined): Checks | undefined {
  return args?.[0]?.value.op === 'literal' && ADD_ON_CHECK.test(name) ? { whenTrue: [ADD_ON], whenFalse: [] } : undefined;
}

/** Follows the checks in a condition through its operators. One side of `||` counts too: what may exist is not reported. */
export function checksOf(test: Expression, known: ReadonlyMap<Expression, Checks>): Checks {
  if (known.size === 0) return NO_CHECKS;
  switch (test.op) {
    case 'and': case 'or': case 'coalesce':
      return join(checksOf(test.left, known), checksOf(test.right, known));
    case 'ternary':
      return join(checksOf(test.then ?? test.test, known), checksOf(test.otherwise, known));
    case 'unary':
      return test.operator === '!' ? negate(checksOf(test.value, known)) : checksOf(test.value, known);
    case 'empty':
      return negate(checksOf(test.value, known));
    case 'assign':
      return checksOf(test.value, known);
    case 'binary': {
      const operands = join(checksOf(test.left, known), checksOf(test.right, known));
      return known.get(test) ?? (comparesWithFalse(test) ? negate(operands) : operands);
    }
    default:
      return known.get(test) ?? NO_CHECKS;
  }
}

/** Whether a comparison holds when its other operand is false: `=== false`, `!= true`. */
export function comparesWithFalse({ operator, left, right }: Expression & { op: 'binary' }): boolean {
  const literal = left.op === 'literal' ? left : right;
  if (literal.op !== 'literal') return false;
  return operator.startsWith('==') ? !literal.value : operator.startsWith('!=') && Boolean(literal.value);
}

export function negate(checks: Checks): Checks {
  return checks === NO_CHECKS ? checks : { whenTrue: checks.whenFalse, whenFalse: checks.whenTrue };
}

export function join(a: Checks, b: Checks): Checks {
  if (a === NO_CHECKS || b === NO_CHECKS) return a === NO_CHECKS ? b : a;
  return { whenTrue: [...a.whenTrue, ...b.whenTrue], whenFalse: [...a.whenFalse, ...b.whenFalse] };
}

/** Whether a branch keeps the outcome of its test in a property, as `$this->hasHook = true` does. */
export function raisesFlag(branch: readonly Statement[]): boolean {
  return branch.some((statement) => statement.op === 'expression' && statement.value.op === 'assign'
    && ['property', 'staticProperty'].includes(statement.value.target.op)
    && statement.value.value.op === 'literal' && statement.value.value.value === true);
}

/** PHPUnit's methods that always throw. */
const SKIPS_TEST = /^markTest(?:Skipped|Incomplete)$/;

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
