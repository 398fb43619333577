import type { Expression, Statement } from '../load-program.ts';
import { globalName } from '../name-scope.ts';
import { ownString } from '../own-string.ts';
import { comparesWithFalse, leaves, stops } from './checks.ts';
import type { FileBuilder } from './file-builder.ts';
import { textOf } from './scalars.ts';

/** If a statement ends a request that was made straight to its file: the constant that it asks for, or `*`. */
export function accessGuardOf(file: FileBuilder, statement: Statement): string | undefined {
  if (statement.op === 'if') {
    if (leaves(statement.then)) return demandOf(file, statement.test, false);
    return leaves(statement.otherwise) ? demandOf(file, statement.test, true) : undefined;
  }
  if (statement.op !== 'expression') return undefined;
  const { value } = statement;
  if (value.op === 'ternary') return stops(value.otherwise) ? demandOf(file, value.test, true) : undefined;
  return (value.op === 'or' || value.op === 'and') && stops(value.right) ? demandOf(file, value.left, value.op === 'or') : undefined;
}

/** The lower-case name of the function that an expression calls, else empty. */
export function calleeOf(file: FileBuilder, expression: Expression): string {
  const reference = expression.op === 'call' && typeof expression.callee === 'number' && file.facts.references[expression.callee];
  return reference ? globalName(reference) : '';
}

/** How a script asks whether PHP was started on it. */
const OWN_SCRIPT = /"(?:PHP_SELF|SCRIPT_FILENAME|SCRIPT_NAME)"/;
/** The functions that WordPress plugins ask for. */
const HOST_FUNCTION = /^(?:add_action|add_filter|do_action)$/;

/** What a test demands, given the outcome on which the file goes on. */
function demandOf(file: FileBuilder, test: Expression, passes: boolean): string | undefined {
  switch (test.op) {
    case 'unary':
      return demandOf(file, test.value, test.operator === '!' ? !passes : passes);
    case 'and': case 'or':
      return demandOf(file, test.left, passes) ?? demandOf(file, test.right, passes);
    case 'binary': {
      if (asksForOwnScript(test)) return passes === test.operator.startsWith('!') ? '*' : undefined;
      const operand = test.left.op === 'literal' ? test.right : test.left;
      if (operand.op === 'call' && operand.args?.some(({ value }) => calleeOf(file, value) === 'get_included_files')) return '*';
      return demandOf(file, operand, comparesWithFalse(test) ? !passes : passes);
    }
    case 'isset':
      return passes && test.values.some(isIncludersVariable) ? '*' : undefined;
    case 'empty':
      return !passes && isIncludersVariable(test.value) ? '*' : undefined;
    case 'call': {
      if (asksForOwnScript(test)) return passes ? undefined : '*';
      const name = passes ? textOf(test.args?.[0]?.value) : undefined;
      if (name === undefined) return undefined;
      if (calleeOf(file, test) === 'defined') return name.startsWith('PHP_') ? undefined : ownString(name);
      return calleeOf(file, test) === 'function_exists' && HOST_FUNCTION.test(name) ? '*' : undefined;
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
