import { withoutLeadingBackslash } from './names.ts';
import { stringValue } from './tokens/literals.ts';
import type { Tokens } from './tokens/tokens.ts';

export const INDIRECT_CALLERS: readonly string[] = ['call_user_func', 'call_user_func_array'];

/**
 * The function that a call comes to, in lower case: its own, or the one whose name `call_user_func` is given as a string.
 * @param open the index of the call's opening parenthesis
 */
export function reachedBy(tokens: Tokens, name: string, open: number): string {
  const isIndirect = INDIRECT_CALLERS.includes(name) && tokens.type(open + 1) === 'string' && [',', ')'].includes(tokens.type(open + 2));
  return isIndirect ? withoutLeadingBackslash(stringValue(tokens.text(open + 1))).toLowerCase() : name;
}
