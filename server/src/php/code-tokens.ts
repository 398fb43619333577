import type { Span } from './facts.ts';
import { tokenize } from './tokens/tokenize.ts';
import { opensBrace, type ReadOptions, type Tokens } from './tokens/tokens.ts';

/** A token as an edit sees it: comments count, and a string is one token with all that it interpolates. */
export interface CodeToken extends Span {
  /** Backticks and `b'…'` count as heredocs. A `word` is a name, a keyword or a number. `?>` and `<?=` are symbols. */
  kind: 'markup' | 'comment' | 'string' | 'heredoc' | 'variable' | 'word' | 'symbol';
  text: string;
  /** What a string interpolates, with any braces. */
  holes?: Span[];
}

export function readCodeTokens(text: string, options: ReadOptions): CodeToken[] {
  const tokens = tokenize(text, options);
  const code: CodeToken[] = [];
  for (let index = 0; index < tokens.count; index++) {
    const first = index;
    const holes: Span[] = [];
    if (tokens.type(index) === '"') index = readTemplate(tokens, index, holes);
    const [start, end] = [tokens.start(first), tokens.end(index)];
    const written = text.slice(start, end);
    code.push({ start, end, kind: kindOf(tokens.type(first), written), text: written, holes: holes.length > 0 ? holes : undefined });
  }
  const templates = code.filter((token) => token.holes);
  const comments = tokens.comments.filter(({ start }) => !templates.some((token) => token.start < start && start < token.end))
    .map((span): CodeToken => ({ ...span, kind: 'comment', text: text.slice(span.start, span.end) }));
  return [...code, ...comments].sort((a, b) => a.start - b.start);
}

/** Returns the index of the closing delimiter. */
function readTemplate(tokens: Tokens, opening: number, holes: Span[]): number {
  let braces = 0;
  for (let index = opening + 1; index < tokens.count; index++) {
    const type = tokens.type(index);
    if (braces === 0 && type === '"') return index;
    if (braces === 0 && type === 'chunk') continue;
    const last = holes.at(-1);
    if (last && (braces > 0 || last.end === tokens.start(index))) last.end = tokens.end(index);
    else holes.push(tokens.span(index));
    braces += Number(opensBrace(tokens.at(index))) - Number(type === '}');
  }
  return tokens.count;
}

function kindOf(type: string, text: string): CodeToken['kind'] {
  if (type === 'inline') return 'markup';
  if (type === 'variable') return type;
  if (type === 'string' || type === '"') return /^['"]/.test(text) ? 'string' : 'heredoc';
  return /^\\?[\w\x80-\uffff]/.test(text) ? 'word' : 'symbol';
}
