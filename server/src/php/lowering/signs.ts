import type { Expression, Statement } from '../load-program.ts';
import type { Tokens } from '../tokens/tokens.ts';
import { accessGuardOf, calleeOf } from './access-guard.ts';
import { checksOf, NO_CHECKS, stops } from './checks.ts';
import type { FileBuilder } from './file-builder.ts';
import { isBlank } from './statements.ts';

/** Completes the signs, once the whole top level has been read. */
export function readSigns(file: FileBuilder, tokens: Tokens): void {
  const { signs } = file.facts;
  signs.shebang = file.text.startsWith('#!');
  signs.pluginHeader = hasPluginHeader(tokens);
  let hasIncluded = false;
  for (const { node, program } of file.topLevel) {
    const [first] = program;
    if (node.kind === 'inline' ? isBlank(file, node) : node.kind === 'lost' || program.every(({ op }) => op === 'declare')) continue;
    const span = { start: node.start, end: node.end };
    const guard = first && accessGuardOf(file, first);
    signs.firstStatement ??= span;
    // After an include, the test is of what that include brought.
    if (guard !== undefined && !hasIncluded) signs.accessGuard ??= guard;
    hasIncluded ||= (file.facts.includes[0]?.start ?? Infinity) < node.end;
    if (guard === undefined && (node.kind === 'inline' || !onlyLoads(file, program, false))) {
      signs.firstSideEffect = span;
      return;
    }
  }
}

/** `mayStop` holds in the branches of an existence check. */
function onlyLoads(file: FileBuilder, program: Statement[], mayStop: boolean): boolean {
  return program.every((statement) => {
    switch (statement.op) {
      case 'declare': case 'lost':
        return true;
      case 'return':
        return !statement.value || isLoading(file, statement.value, mayStop);
      case 'expression':
        return isLoading(file, statement.value, mayStop);
      case 'if':
        return onlyLoads(file, [...statement.then, ...statement.otherwise], mayStop || isCheck(file, statement.test));
      default:
        return false;
    }
  });
}

const LOADING_CALL = /^(?:define|class_alias|trigger_error)$|deprecat/;

function isLoading(file: FileBuilder, value: Expression, mayStop: boolean): boolean {
  switch (value.op) {
    case 'include': case 'literal':
      return true;
    case 'unary':
      return isLoading(file, value.value, mayStop);
    case 'and': case 'or':
      return isLoading(file, value.right, mayStop || isCheck(file, value.left));
    default:
      return file.checks.has(value) || LOADING_CALL.test(calleeOf(file, value)) || (mayStop && stops(value));
  }
}

function isCheck(file: FileBuilder, test: Expression): boolean {
  return checksOf(test, file.checks) !== NO_CHECKS;
}

/** WordPress looks at this many bytes. */
const HEADER_LENGTH = 8192;

function hasPluginHeader({ source, comments }: Tokens): boolean {
  if (!/Plugin Name:/i.test(source.slice(0, HEADER_LENGTH))) return false;
  return comments.some(({ start, end }, index) => start < HEADER_LENGTH
    && /^[ \t/*#@]*Plugin Name:/im.test(source.slice(start, end))
    && (index === 0 || !/^\s*function\b/.test(source.slice(end, end + HEADER_LENGTH))));
}
