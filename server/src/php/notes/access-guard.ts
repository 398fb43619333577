import type { Reference } from '../facts.ts';
import { textOf } from '../folding.ts';
import type { Expression, Statement } from '../load-program.ts';
import { calleeOf } from '../name-scope.ts';
import { ownString } from '../own-string.ts';
import { comparesWithFalse, leaves, stops } from './checks.ts';
import { bareTestOf } from './truth-tests.ts';

/** If a statement ends a request that was made straight to its file: the constant that it asks for, or `*`. */
export function accessGuardOf(references: Reference[], statement: Statement): string | undefined {
  if (statement.op === 'if') {
    if (leaves(statement.then)) return demandOf(references, statement.test, false);
    return leaves(statement.otherwise) ? demandOf(references, statement.test, true) : undefined;
  }
  if (statement.op !== 'expression') return undefined;
  const { value } = statement;
  if (value.op === 'ternary') return stops(value.otherwise) ? demandOf(references, value.test, true) : undefined;
  return (value.op === 'or' || value.op === 'and') && stops(value.right) ? demandOf(references, value.left, value.op === 'or') : undefined;
}

/** How a script asks whether PHP was started on it. */
const OWN_SCRIPT = /"(?:PHP_SELF|SCRIPT_FILENAME|SCRIPT_NAME)"/;
/** The functions that WordPress plugins ask for. */
const HOST_FUNCTION = /^(?:add_action|add_filter|do_action)$/;

/** What a test demands, given the outcome on which the file goes on. */
function demandOf(references: Reference[], test: Expression, passes: boolean): string | undefined {
  switch (test.op) {
    case 'unary':
      return demandOf(references, test.value, test.operator === '!' ? !passes : passes);
    case 'ternary': {
      const bare = bareTestOf(test);
      return bare.test === test ? undefined : demandOf(references, bare.test, passes !== bare.isNegated);
    }
    case 'and': case 'or':
      return demandOf(references, test.left, passes) ?? demandOf(references, test.right, passes);
    case 'binary': {
      if (asksForOwnScript(test)) return passes === test.operator.startsWith('!') ? '*' : undefined;
      const operand = test.left.op === 'literal' ? test.right : test.left;
      if (operand.op === 'call' && operand.args?.some(({ value }) => calleeOf(value, references) === 'get_included_files')) return '*';
      return demandOf(references, operand, comparesWithFalse(test) ? !passes : passes);
    }
    case 'isset':
      return passes && test.values.some(isIncludersVariable) ? '*' : undefined;
    case 'empty':
      return !passes && isIncludersVariable(test.value) ? '*' : undefined;
    case 'call': {
      if (asksForOwnScript(test)) return passes ? undefined : '*';
      const name = passes ? textOf(test.args?.[0]?.value) : undefined;
      if (name === undefined) return undefined;
      if (calleeOf(test, references) === 'defined') return name.startsWith('PHP_') ? undefined : ownString(name);
      return calleeOf(test, references) === 'function_exists' && HOST_FUNCTION.test(name) ? '*' : undefined;
    }
    default:
      return undefined;
  }
}

function asksForOwnScript(test: Expression): boolean {
  const operands = test.op === 'binary' ? [test.left, test.right] : [];
  if (operands.some((operand) => operand.op === 'literal' && typeof operand.value !== 'string')) return false;
  return OWN_SCRIPT.test(JSON.stringify(test));
}

function isIncludersVariable(value: Expression): boolean {
  return value.op === 'variable' && !/^(?:_[A-Z]+|argv|argc)$/.test(value.name);
}
