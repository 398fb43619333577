import type { FileFacts, Reference, Span } from '../facts.ts';
import type { Expression, Statement } from '../load-program.ts';
import { calleeOf } from '../name-scope.ts';
import type { Tokens } from '../tokens/tokens.ts';
import { accessGuardOf } from './access-guard.ts';
import { checksOf, ownChecksOf, stops } from './checks.ts';
import { NO_CHECKS } from './outcomes.ts';

/**
 * Takes each statement of the top level that stands in no other, up to the first side effect.
 * @param program absent where it surely is one
 */
export function noteTopStatement({ signs, includes, references }: FileFacts, span: Span, program: Statement[] | undefined): void {
  if (program?.every(({ op }) => op === 'declare')) return;
  const guard = program?.[0] && accessGuardOf(references, program[0]);
  signs.firstStatement ??= span;
  // After an include, the test is of what that include brought.
  if (guard !== undefined && (includes[0]?.start ?? Infinity) >= span.start) signs.accessGuard ??= guard;
  if (guard === undefined && !(program && onlyLoads(references, program, false))) signs.firstSideEffect = span;
}

/** `mayStop` holds in the branches of an existence check. */
function onlyLoads(references: Reference[], program: Statement[], mayStop: boolean): boolean {
  return program.every((statement) => {
    switch (statement.op) {
      case 'declare': case 'lost':
        return true;
      case 'return':
        return !statement.value || isLoading(references, statement.value, mayStop);
      case 'expression':
        return isLoading(references, statement.value, mayStop);
      case 'if':
        return onlyLoads(references, [...statement.then, ...statement.otherwise], mayStop || isCheck(references, statement.test));
      default:
        return false;
    }
  });
}

const LOADING_CALL = /^(?:define|class_alias|trigger_error)$|deprecat/;

function isLoading(references: Reference[], value: Expression, mayStop: boolean): boolean {
  switch (value.op) {
    case 'include': case 'literal':
      return true;
    case 'unary':
      return isLoading(references, value.value, mayStop);
    case 'and': case 'or':
      return isLoading(references, value.right, mayStop || isCheck(references, value.left));
    default:
      return ownChecksOf(value, references) !== undefined || LOADING_CALL.test(calleeOf(value, references)) || (mayStop && stops(value));
  }
}

function isCheck(references: Reference[], test: Expression): boolean {
  return checksOf(test, references) !== NO_CHECKS;
}

/** WordPress looks at this many bytes. */
const HEADER_LENGTH = 8192;

export function hasPluginHeader({ source, comments }: Tokens): boolean {
  if (!/Plugin Name:/i.test(source.slice(0, HEADER_LENGTH))) return false;
  return comments.some(({ start, end }, index) => start < HEADER_LENGTH
    && /^[ \t/*#@]*Plugin Name:/im.test(source.slice(start, end))
    && (index === 0 || !/^\s*function\b/.test(source.slice(end, end + HEADER_LENGTH))));
}
