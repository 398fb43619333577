import type { Reference } from '../facts.ts';
import type { Expression } from '../load-program.ts';
import { calleeOf, globalName } from '../name-scope.ts';
import { type Checks, negate, SOME_VERSION, VERSION_CHECK } from './outcomes.ts';

type Comparison = Expression & { op: 'binary' };

export const VERSION_CONSTANTS: ReadonlySet<string> = new Set(['php_version_id', 'php_major_version', 'php_minor_version', 'php_version']);
const SIGNS: ReadonlyMap<unknown, string> = new Map([['lt', '<'], ['le', '<='], ['gt', '>'], ['ge', '>=']]);
/** What `version_compare(…) == -1` and its kin say of the first version. */
const OUTCOMES: ReadonlyMap<string, string> = new Map([['==-1', '<'], ['!=-1', '>='], ['>-1', '>='], ['==1', '>'], ['!=1', '<='], ['<1', '<=']]);

export function isVersion(expression: Expression, references: Reference[]): boolean {
  return VERSION_CONSTANTS.has(constantOf(expression, references));
}

/** What a comparison vouches for, if it is one with PHP's version. Against a number, that is the range of versions in which it holds. */
export function checksOfComparison({ operator, left, right }: Comparison, references: Reference[]): Checks | undefined {
  const outcome = numberIn(right);
  if (left.op === 'call' && outcome !== undefined && calleeOf(left, references) === 'version_compare' && left.args?.length === 2) {
    const sign = outcome === 0 ? operator : OUTCOMES.get(`${operator.slice(0, 2)}${outcome}`);
    return checksOfVersions(left.args.map(({ value }) => value), sign, references);
  }
  if (!isVersion(left, references) && !isVersion(right, references)) return undefined;
  const [version, other, sign] = isVersion(left, references) ? [left, right, operator] : [right, left, mirrored(operator)];
  const [name, number] = [constantOf(version, references), numberIn(other)];
  if (number === undefined || !/^[<>]=?$/.test(sign)) return VERSION_CHECK;
  if (name === 'php_major_version') return olderSide(sign, boundOf(sign, number) * 10_000);
  if (name !== 'php_version_id') return VERSION_CHECK;
  const checks = { whenTrue: [`php>=${boundOf(sign, number)}`], whenFalse: [`php<${boundOf(sign, number)}`] };
  return sign.startsWith('>') ? checks : negate(checks);
}

/** The same for a call of `version_compare`. */
export function checksOfVersionCompare(args: readonly Expression[], references: Reference[]): Checks {
  const operator = args[2]?.op === 'literal' ? args[2].value : undefined;
  return checksOfVersions(args, SIGNS.get(operator) ?? String(operator), references) ?? VERSION_CHECK;
}

function checksOfVersions([first, second]: readonly Expression[], operator: string | undefined, references: Reference[]): Checks | undefined {
  if (!first || !second || operator === undefined || !/^[<>]=?$/.test(operator)) return undefined;
  const isPhp = (side: Expression): boolean =>
    constantOf(side, references) === 'php_version' || (side.op === 'call' && calleeOf(side, references) === 'phpversion' && side.args?.length === 0);
  return isPhp(first) ? checksAgainst(second, operator) : isPhp(second) ? checksAgainst(first, mirrored(operator)) : undefined;
}

/** For a test that PHP's version stands so to another. */
export function checksAgainst(other: Expression, sign: string): Checks | undefined {
  const [, major, minor = 0, release = 0] = (other.op === 'literal' ? /^(\d+)(?:\.(\d+))?(?:\.(\d+))?/.exec(String(other.value)) : null) ?? [];
  return major === undefined ? undefined : olderSide(sign, boundOf(sign, Number(major) * 10_000 + Number(minor) * 100 + Number(release)));
}

/** Only the side for older versions gets a range. The other is often the whole of a script that has turned them away. */
function olderSide(sign: string, bound: number): Checks {
  const checks = { whenTrue: [SOME_VERSION], whenFalse: [SOME_VERSION, `php<${bound}`] };
  return sign.startsWith('>') ? checks : negate(checks);
}

/** The lowest number on the newer side. */
function boundOf(sign: string, number: number): number {
  return number + (sign === '>' || sign === '<=' ? 1 : 0);
}

function mirrored(operator: string): string {
  return operator.replace(/[<>]/, (arrow) => (arrow === '<' ? '>' : '<'));
}

function numberIn(expression: Expression): number | undefined {
  if (expression.op === 'unary' && expression.operator === '-') return numberIn(expression.value) === 1 ? -1 : undefined;
  return expression.op === 'literal' && typeof expression.value === 'number' ? expression.value : undefined;
}

function constantOf(expression: Expression, references: Reference[]): string {
  const reference = expression.op === 'constant' ? references[expression.reference] : undefined;
  return reference ? globalName(reference) : '';
}
