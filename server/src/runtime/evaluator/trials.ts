import type { Expression } from '../../php/load-program.ts';
import { globalName } from '../../php/name-scope.ts';
import { SUBSTRING_FUNCTIONS } from '../functions/substrings.ts';
import { shadowsBuiltin } from '../loading/presence.ts';
import type { Run } from '../run.ts';
import { keepOptions } from '../values/choice.ts';
import { truthOf } from '../values/conversions.ts';
import { convert, operate } from '../values/operators.ts';
import { isScalar, type Option, UNKNOWN, type Value } from '../values/value.ts';
import { narrowVariable, valueOfVariable } from './variables.ts';

/** A test that looks into strings, as `substr($name, 0, 4) == 'View'` does, is tried on each alternative of its variables. Those that fail it go. */
export function narrowByTrial(run: Run, test: Expression, outcome: boolean, part = test, isInCall = false): void {
  switch (part.op) {
    case 'variable': return isInCall ? narrow(run, test, outcome, part.name) : undefined;
    case 'unary': return narrowByTrial(run, test, outcome, part.value, isInCall);
    case 'binary':
      narrowByTrial(run, test, outcome, part.left, isInCall);
      return narrowByTrial(run, test, outcome, part.right, isInCall);
    case 'call':
      if (nameOf(run, part) !== undefined) for (const { value } of part.args ?? []) narrowByTrial(run, test, outcome, value, true);
      return;
    default:
  }
}

function narrow(run: Run, test: Expression, outcome: boolean, name: string): void {
  narrowVariable(run, name, (value) => keepOptions(value, (option) => !isScalar(option) || truthOf(trial(run, test, name, option)) !== !outcome));
}

/** What the expression would give if the variable held the option. Whatever could have an effect is not run, and is unknown. */
function trial(run: Run, expression: Expression, name: string, option: Option): Value {
  const of = (part: Expression): Value => trial(run, part, name, option);
  switch (expression.op) {
    case 'literal': return expression.value;
    case 'variable': return expression.name === name ? option : valueOfVariable(run, expression.name);
    case 'unary': return convert(expression.operator, of(expression.value));
    case 'binary': return operate(expression.operator, of(expression.left), of(expression.right));
    case 'call': {
      const model = SUBSTRING_FUNCTIONS[nameOf(run, expression) ?? ''];
      return model?.((expression.args ?? []).map(({ value }) => of(value)), { run, at: run.locate(expression) }) ?? UNKNOWN;
    }
    default: return UNKNOWN;
  }
}

/** Only for one of `SUBSTRING_FUNCTIONS` with plain arguments. */
function nameOf(run: Run, { callee, args }: Extract<Expression, { op: 'call' }>): string | undefined {
  const reference = typeof callee === 'number' ? run.frame.facts.references[callee] : undefined;
  const name = reference && globalName(reference);
  if (!reference || name === undefined || !Object.hasOwn(SUBSTRING_FUNCTIONS, name) || !args?.every((one) => one.name === undefined && !one.spread)) return undefined;
  return shadowsBuiltin(run, reference.name, reference.fallback) ? undefined : name;
}
