import type { Span } from '../facts.ts';
import {
  afterLineEnd, BACKSLASH, CHARACTER_KINDS, DOLLAR, isDigit, isWordStart, LETTER, lineEnd, matchEnd, PUNCTUATION, SPACE, wordEnd,
} from './characters.ts';
import { readTemplate, type Template } from './interpolation.ts';
import { precedesName, standsAsName, wordType } from './keywords.ts';
import { type ReadOptions, Tokens } from './tokens.ts';

/** Splits any text into PHP's tokens, for the scanner and the parser alike. */
export function tokenize(text: string, options: ReadOptions): Tokens {
  return new Tokenizer(text, options).run();
}

const OPERATORS = [
  '===', '!==', '<=>', '<<=', '>>=', '**=', '??=', '?->', '...', '->', '=>', '::', '==', '!=', '<>', '<=', '>=', '&&', '||', '??', '++',
  '--', '+=', '-=', '*=', '/=', '.=', '%=', '&=', '|=', '^=', '<<', '>>', '**', '|>', '#[', ...'()[]{},;:?=+-*/%.!~@&|^<>$\\',
];
const OPERATORS_BY_START = Array.from({ length: 128 }, (_, code) => OPERATORS.filter((operator) => operator.charCodeAt(0) === code));

const OPEN_TAG = /<\?(?:php(?=[ \t\r\n]|$)|=)/gi;
const ANY_OPEN_TAG = /<\?(?:php(?=[ \t\r\n]|$)|=|(?!xml))/gi;
const LINE_COMMENT_END = /(?=[\r\n]|\?>)/g;
const NUMBER = /0[xX][\da-fA-F_]+|0[bBoO][\d_]+|[\d_]*(?:\.(?!\.\.)[\d_]*)?(?:[eE][+-]?\d[\d_]*)?/y;
const CAST = /\([ \t]*(?:int|integer|bool|boolean|float|double|real|string|binary|array|object|unset|void)[ \t]*\)/iy;
const CAST_STARTS = Uint8Array.from({ length: 128 }, (_, code) => Number(/[ \tibfdrsaouv]/i.test(String.fromCharCode(code))));
const HEREDOC = /[bB]?<<<[ \t]*(['"]?)([\w\u0080-\uffff]+)\1(?:\r\n?|\n)/y;
const FROM = /\s+from(?![\w\u0080-\uffff\\])/iy;
const WORD_OPERATOR = /(?:and|or|xor|as|instanceof)\b/iy;

/** Each open string that is cut costs another look at the rest of the text. */
const MAX_CUTS = 50;

class Tokenizer {
  private readonly tokens: Tokens;
  private readonly templates: Template[] = [];
  private readonly keywords: number[] = [];
  private readonly strings: Span[] = [];
  private cuts = 0;

  constructor(private readonly text: string, private readonly options: ReadOptions) {
    this.tokens = new Tokens(text);
  }

  run(): Tokens {
    const { text, tokens } = this;
    this.readCode(this.readInline(text.startsWith('#!') ? afterLineEnd(text, lineEnd(text, 0)) : 0));
    for (let open = this.templates[0]; open; open = this.templates[0]) this.readCode(this.cut(open.start));
    for (const index of this.keywords) if (standsAsName(tokens, index)) tokens.types[index] = 'name';
    return tokens;
  }

  private readCode(from: number): void {
    const { text, tokens } = this;
    for (let at = from; at < text.length;) {
      const code = text.charCodeAt(at);
      const kind = code < 128 ? CHARACTER_KINDS[code] : LETTER;
      if (kind === SPACE) at++;
      else if (kind === LETTER) at = this.readWord(at);
      else if (kind === PUNCTUATION) tokens.push(text.charAt(at), at, ++at);
      else at = this.readSymbol(at, code, at + 1 < text.length ? text.charCodeAt(at + 1) : 0);
    }
  }

  private emit(type: string, start: number, end: number): number {
    this.tokens.push(type, start, end);
    return end;
  }

  private readInline(from: number): number {
    const pattern = this.options.shortOpenTag ? ANY_OPEN_TAG : OPEN_TAG;
    pattern.lastIndex = from;
    const tag = pattern.exec(this.text);
    const end = tag?.index ?? this.text.length;
    if (end > from) this.emit('inline', from, end);
    if (!tag) return end;
    if (tag[0] === '<?=') this.emit('echo', end, pattern.lastIndex);
    else this.tokens.openTag ??= { start: end, end: pattern.lastIndex };
    return pattern.lastIndex;
  }

  private readWord(start: number): number {
    const { text, tokens } = this;
    let end = wordEnd(text, start + 1);
    if (end === start + 1 && (text[start] === 'b' || text[start] === 'B')) {
      if (text[end] === '"' || text[end] === '\'') return this.readQuoted(start, end);
      if (matchEnd(HEREDOC, text, start) > 0) return this.readHeredoc(start);
    }
    const first = end;
    while (text.charCodeAt(end) === BACKSLASH && isWordStart(text.charCodeAt(end + 1))) end = wordEnd(text, end + 1);
    const type = end > first || text.charCodeAt(end) === BACKSLASH ? 'name' : wordType(text, start, end);
    if (type === 'name' || precedesName(tokens.type(tokens.count - 1))) return this.emit('name', start, end);
    if (type === '__halt_compiler') return text.length;
    if (type === 'yield' && matchEnd(FROM, text, end) > 0) return this.emit('yield from', start, FROM.lastIndex);
    this.keywords.push(tokens.count);
    return this.emit(type, start, end);
  }

  private readSymbol(at: number, code: number, next: number): number {
    const { text } = this;
    if (code === DOLLAR && isWordStart(next)) return this.emit('variable', at, wordEnd(text, at + 2));
    if (code === BACKSLASH && isWordStart(next)) return this.readWord(at);
    if (isDigit(code) || (code === 46 && isDigit(next))) return this.emit('number', at, matchEnd(NUMBER, text, at));
    switch (text[at]) {
      case '\'': case '"': case '`':
        return this.readQuoted(at, at);
      case '/': case '#':
        if (code === 35 ? next !== 91 : next === 47 || next === 42) return this.readComment(at);
        break;
      case '(':
        if (CAST_STARTS[next] === 1 && matchEnd(CAST, text, at) > 0) return this.emit('cast', at, CAST.lastIndex);
        break;
      case '<':
        if (next === code && matchEnd(HEREDOC, text, at) > 0) return this.readHeredoc(at);
        break;
      case '?':
        if (next === 62) return this.readInline(afterLineEnd(text, this.emit(';', at, at + 2)));
        break;
      case '{': case '}':
        return this.readBrace(at, code === 123);
    }
    for (const operator of OPERATORS_BY_START[code] ?? []) {
      if (operator.length === 1 || (operator.charCodeAt(1) === next && (operator.length === 2 || text.startsWith(operator, at)))) {
        return this.emit(operator, at, at + operator.length);
      }
    }
    this.tokens.isBroken = true;
    return this.emit('bad', at, at + 1);
  }

  private readBrace(at: number, opens: boolean): number {
    this.emit(opens ? '{' : '}', at, at + 1);
    const template = this.templates.at(-1);
    if (!template) return at + 1;
    template.braces += opens ? 1 : -1;
    return template.braces === 0 ? this.continueTemplate(template, at + 1) : at + 1;
  }

  private readComment(start: number): number {
    const { text } = this;
    let end: number;
    if (text.charCodeAt(start) === 47 && text.charCodeAt(start + 1) === 42) {
      const close = text.indexOf('*/', start + 2);
      if (close < 0) return this.cut(start);
      end = close + 2;
    } else {
      LINE_COMMENT_END.lastIndex = start;
      end = LINE_COMMENT_END.test(text) ? LINE_COMMENT_END.lastIndex : text.length;
    }
    this.tokens.comments.push({ start, end });
    return end;
  }

  private readQuoted(start: number, open: number): number {
    const { text } = this;
    const quote = text.charCodeAt(open);
    for (let at = open + 1; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (quote === 96 || (code === DOLLAR && quote === 34)) {
        return this.openTemplate({ start, closer: text.charAt(open), isHeredoc: false, interpolates: true, braces: 0 }, open + 1);
      }
      if (code === quote) return this.closeString(start, this.emit('string', start, at + 1));
      if (code === BACKSLASH) at++;
    }
    return this.cut(start);
  }

  private readHeredoc(start: number): number {
    HEREDOC.lastIndex = start;
    const [, quote, closer = ''] = HEREDOC.exec(this.text) ?? [];
    return this.openTemplate({ start, closer, isHeredoc: true, interpolates: quote !== '\'', braces: 0 }, HEREDOC.lastIndex);
  }

  private openTemplate(template: Template, body: number): number {
    this.templates.push(template);
    return this.continueTemplate(template, this.emit('"', template.start, body));
  }

  private continueTemplate(template: Template, from: number): number {
    const end = readTemplate(this.tokens, template, from);
    if (end < 0) return this.cut(template.start);
    if (template.braces > 0) return end;
    this.templates.pop();
    return this.closeString(template.start, end);
  }

  /** A word straight after a closing quote shows that the quote was meant to open a string, and that an earlier one is open. */
  private closeString(start: number, end: number): number {
    const next = this.text.charCodeAt(end);
    if ((isWordStart(next) || next === DOLLAR) && matchEnd(WORD_OPERATOR, this.text, end) < 0) return this.cut(start);
    if (this.templates.length === 0) this.strings.push({ start, end });
    return end;
  }

  /** Ends an open string or comment with its line, so that the code below it stays code. */
  private cut(suspect: number): number {
    const { text, tokens } = this;
    let start = this.templates[0]?.start ?? suspect;
    // What follows an open string is read inside out, each "string" starting on the line where the last one ended.
    for (let last = this.strings.pop(); last && lineEnd(text, last.end) > start; last = this.strings.pop()) start = last.start;
    this.templates.length = this.strings.length = 0;
    tokens.dropFrom(start);
    tokens.isBroken = true;
    while ((this.keywords.at(-1) ?? -1) >= tokens.count) this.keywords.pop();
    return this.emit('bad', start, ++this.cuts > MAX_CUTS ? text.length : lineEnd(text, start));
  }
}
