import type { Span } from '../facts.ts';
import { BACKSLASH, DOLLAR, isDigit, isLineEnd, isWordStart, matchEnd, wordEnd } from './characters.ts';
import { Token } from './token.ts';
import { opensBrace, type Tokens } from './tokens.ts';

/** A double-quoted string, a command in backticks, a heredoc or a nowdoc that is being read. */
export interface Template {
  start: number;
  /** The closing character, or a heredoc's label. */
  closer: string;
  isHeredoc: boolean;
  interpolates: boolean;
  /** The braces that are open in the code inside it. */
  braces: number;
}

const BLANKS = /[ \t]*/y;

/**
 * Reads a template's text and simple variables, up to and with its closing delimiter or a brace that opens code.
 * Returns the offset after that, or -1 if the file ends first.
 */
export function readTemplate(tokens: Tokens, units: Uint16Array, template: Template, from: number): number {
  const text = tokens.source;
  const quote = template.isHeredoc ? -1 : template.closer.charCodeAt(0);
  let chunk = from;
  const emit = (token: Token, start: number, end: number): number => {
    if (start > chunk) tokens.push(Token.chunk, chunk, start);
    return tokens.push(token, start, end);
  };
  for (let at = from; at < text.length;) {
    const code = units[at] as number;
    if (code === quote) return emit(Token['"'], at, at + 1);
    if (template.isHeredoc && isLineEnd(units[at - 1] as number)) {
      const label = matchEnd(BLANKS, text, at);
      const end = label + template.closer.length;
      if (text.startsWith(template.closer, label) && wordEnd(units, label) === end) return emit(Token['"'], at, end);
    }
    if (!template.interpolates) {
      at++;
    } else if (code === DOLLAR && isWordStart(text.charCodeAt(at + 1))) {
      chunk = at = readAccess(tokens, units, emit(Token.variable, at, wordEnd(units, at + 1)));
    } else if (code === DOLLAR && text[at + 1] === '{') {
      template.braces = 1;
      return readBracedName(tokens, units, emit(Token['${'], at, at + 2));
    } else if (code === 123 && text[at + 1] === '$') {
      template.braces = 1;
      return emit(Token['{$'], at, at + 1);
    } else {
      at += code === BACKSLASH ? 2 : 1;
    }
  }
  return -1;
}

/** The strings from a token on that stand in no other. */
export function stringsIn(tokens: Tokens, first: number): Span[] {
  const strings: Span[] = [];
  for (let index = first; index < tokens.count; index++) {
    const [token, start] = [tokens.at(index), tokens.start(index)];
    if (token === Token['"']) index = closerOfTemplate(tokens, index);
    if (token === Token['"'] || token === Token.string) strings.push({ start, end: tokens.end(index) });
  }
  return strings;
}

export function closerOfTemplate(tokens: Tokens, opener: number): number {
  let index = opener + 1;
  for (; index < tokens.count && tokens.at(index) !== Token['"']; index++) if (opensBrace(tokens.at(index))) index = tokens.closingBrace(index);
  return index;
}

/** The one key or property that may follow a variable without braces. */
function readAccess(tokens: Tokens, units: Uint16Array, at: number): number {
  const text = tokens.source;
  if (text[at] === '[') {
    const first = text.charCodeAt(at + 1);
    const end = wordEnd(units, at + 2);
    if (text[end] !== ']') return at;
    tokens.push(Token['['], at, at + 1);
    tokens.push(first === DOLLAR ? Token.variable : isDigit(first) || first === 45 ? Token.number : Token.name, at + 1, end);
    tokens.push(Token[']'], end, end + 1);
    return end + 1;
  }
  const arrow = text[at] === '?' ? at + 1 : at;
  if (!text.startsWith('->', arrow) || !isWordStart(text.charCodeAt(arrow + 2))) return at;
  const end = wordEnd(units, arrow + 2);
  tokens.push(Token['->'], at, arrow + 2);
  tokens.push(Token.name, arrow + 2, end);
  return end;
}

/** In `${name}` and `${name[…]}` the word is a variable's name; anything else there is an expression. */
function readBracedName(tokens: Tokens, units: Uint16Array, at: number): number {
  const text = tokens.source;
  const end = wordEnd(units, at);
  if (!isWordStart(text.charCodeAt(at)) || (text[end] !== '}' && text[end] !== '[')) return at;
  tokens.push(Token.varname, at, end);
  return end;
}
