import type { Span } from './facts.ts';

/** A coarse token with exact offsets. php-parser's lexer drops characters inside attributes, so edits cannot rest on it. */
export interface CodeToken extends Span {
  /** A `string` is whole, with its quotes and all that it interpolates. A `word` is a name, with its backslashes, or a number. */
  kind: 'markup' | 'open' | 'close' | 'comment' | 'string' | 'heredoc' | 'variable' | 'word' | 'symbol';
  text: string;
  /** What a double-quoted string interpolates, with any braces. */
  holes?: Span[];
}

const OPEN_TAG = /<\?(?:php(?=\s|$)|=)/gi;
const ANY_OPEN_TAG = /<\?(?:php(?=\s|$)|=|(?!xml))/gi;
const SPACE = /[ \t\r\n]*/y;
const HEREDOC_START = /<<<[ \t]*(["']?)([\w\x80-\uffff]+)\1(?=[\r\n])/y;
const INTERPOLATED_VARIABLE = /\$[a-z_\x80-\uffff][\w\x80-\uffff]*(?:\[[^\]"]*\]|\??->[a-z_\x80-\uffff][\w\x80-\uffff]*)?/iy;
const PATTERNS: readonly [CodeToken['kind'], RegExp][] = [
  ['close', /\?>/y],
  ['comment', /\/\*[^]*?(?:\*\/|$)|(?:\/\/|#(?!\[)).*?(?=\?>|[\r\n]|$)/sy],
  ['variable', /\$[\w\x80-\uffff]+/y],
  ['word', /\d+\.\d+|[\w\\\x80-\uffff]+/y],
  ['symbol', /\??->|::|=>|\.\.\.|[.?]?\??=+|#\[|[^]/y],
];

/** The tokens of any text, broken or not, without the white space between them. */
export function readCodeTokens(text: string, { shortOpenTag }: { shortOpenTag: boolean }): CodeToken[] {
  const tokens: CodeToken[] = [];
  const openTag = shortOpenTag ? ANY_OPEN_TAG : OPEN_TAG;
  for (let offset = 0; offset < text.length;) {
    openTag.lastIndex = offset;
    const start = openTag.exec(text)?.index ?? text.length;
    if (start > offset) tokens.push(tokenOf(text, 'markup', offset, start));
    if (start === text.length) break;
    offset = openTag.lastIndex;
    tokens.push(tokenOf(text, 'open', start, offset));
    while ((offset = endOf(SPACE, text, offset) ?? offset) < text.length) {
      const token = codeTokenAt(text, offset);
      tokens.push(token);
      offset = token.end;
      if (token.kind === 'close') break;
    }
  }
  return tokens;
}

function codeTokenAt(text: string, start: number): CodeToken {
  if ('\'"`'.includes(text.charAt(start))) return stringAt(text, start);
  HEREDOC_START.lastIndex = start;
  const label = HEREDOC_START.exec(text)?.[2];
  if (label !== undefined) {
    const closing = new RegExp(`[^]*?[\\r\\n][ \\t]*${label}(?![\\w\\x80-\\uffff])`, 'y');
    return tokenOf(text, 'heredoc', start, endOf(closing, text, start) ?? text.length);
  }
  for (const [kind, pattern] of PATTERNS) {
    const end = endOf(pattern, text, start);
    if (end !== undefined) return tokenOf(text, kind, start, end);
  }
  return tokenOf(text, 'symbol', start, text.length);
}

function stringAt(text: string, start: number): CodeToken {
  const quote = text.charAt(start);
  const holes: Span[] = [];
  let offset = start + 1;
  while (offset < text.length && text[offset] !== quote) {
    const end = quote === '\'' ? undefined : holeEnd(text, offset);
    if (end !== undefined) holes.push({ start: offset, end });
    offset = end ?? offset + (text[offset] === '\\' ? 2 : 1);
  }
  return { ...tokenOf(text, 'string', start, Math.min(offset + 1, text.length)), holes };
}

function holeEnd(text: string, start: number): number | undefined {
  if (!text.startsWith('{$', start) && !text.startsWith('${', start)) return endOf(INTERPOLATED_VARIABLE, text, start);
  let offset = start + 2;
  for (let depth = 1; depth > 0 && offset < text.length;) {
    const token = codeTokenAt(text, offset);
    depth += Number(token.text === '{') - Number(token.text === '}');
    offset = token.end;
  }
  return offset;
}

function endOf(pattern: RegExp, text: string, start: number): number | undefined {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

function tokenOf(text: string, kind: CodeToken['kind'], start: number, end: number): CodeToken {
  return { kind, start, end, text: text.slice(start, end) };
}
