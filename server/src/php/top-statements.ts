import type { CodeToken } from './code-tokens.ts';
import type { Span } from './facts.ts';

/** A statement outside every function, class and branch. The head of a braced namespace counts as one, its members as others. */
export interface TopStatement extends Span {
  /** Its first token, in lower case. */
  keyword: string;
  /** False where a closing tag stands in for its `;`. */
  terminated: boolean;
}

const ENDS_WITH_BRACE = new Set([
  'if', 'while', 'for', 'foreach', 'switch', 'declare', 'try', '{',
  'function', 'class', 'interface', 'trait', 'enum', 'abstract', 'final', 'readonly', '#[',
]);
const TAKES_COLON = /^(?:if|while|for|foreach|switch|declare)$/;
const CLOSES_COLON = /^end(?:if|while|for|foreach|switch|declare)$/;
const CONTINUES = /^(?:else|elseif|catch|finally)$/;

export function readTopStatements(allTokens: readonly CodeToken[]): TopStatement[] {
  const tokens = allTokens.filter((token) => token.kind !== 'comment');
  const statements: TopStatement[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const first = tokens[index];
    if (!first || first.kind === 'markup' || first.text === '}' || first.text === '?>') continue;
    const keyword = first.text.toLowerCase();
    index = lastTokenOf(tokens, index, keyword);
    const terminated = tokens[index]?.text !== '?>';
    statements.push({ start: first.start, end: (tokens[terminated ? index : index - 1] ?? first).end, keyword, terminated });
  }
  return statements;
}

function lastTokenOf(tokens: readonly CodeToken[], first: number, keyword: string): number {
  const wordAt = (index: number): string => (tokens[index]?.kind === 'markup' ? '' : tokens[index]?.text.toLowerCase() ?? '');
  const brackets: number[] = [];
  let colons = 0;
  let awaitsWhile = keyword === 'do';
  for (let index = first; index < tokens.length; index++) {
    const word = wordAt(index);
    if (word === '{' && keyword === 'namespace') return index;
    if (['(', '[', '{', '#['].includes(word)) brackets.push(index);
    const opening = [')', ']', '}'].includes(word) ? brackets.pop() : undefined;
    if (brackets.length > 0) continue;
    if (word === ')' && wordAt(index + 1) === ':' && TAKES_COLON.test(wordAt((opening ?? 0) - 1))) colons++;
    if (CLOSES_COLON.test(word)) colons--;
    if (word === 'while') awaitsWhile = false;
    const ends = word === ';' || word === '?>' || (word === '}' && ENDS_WITH_BRACE.has(keyword));
    if (ends && colons <= 0 && !awaitsWhile && !CONTINUES.test(wordAt(index + 1))) return index;
  }
  return tokens.length - 1;
}
