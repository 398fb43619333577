import {
  afterLineEnd, BACKSLASH, BACKTICK, CHARACTER_KINDS, codeUnitsOf, DOLLAR, DOUBLE_QUOTE, isDigit, isLineEnd, isWordStart, LETTER, lineEnd, matchEnd,
  PUNCTUATION, QUOTE, SPACE, wordEnd,
} from './characters.ts';
import { readTemplate, stringsIn, type Template } from './interpolation.ts';
import { nameKeywords, precedesName, wordTypeAt } from './keywords.ts';
import { OPERATORS, Token } from './token.ts';
import { FIELDS, type ReadOptions, Tokens } from './tokens.ts';

/** Splits any text into PHP's tokens, for the scanner and the parser alike. */
export function tokenize(text: string, options: ReadOptions): Tokens {
  const tokens = tokenizeBriefly(text, options);
  tokens.fields = tokens.fields.slice(0, FIELDS * (tokens.count + 1));
  return tokens;
}

/** The same in a list that the next call overwrites. */
export function tokenizeBriefly(text: string, options: ReadOptions): Tokens {
  return new Tokenizer(text, options).run();
}

/** Serves all but the largest files, which saves a buffer for each. */
const scratch = new Int32Array(FIELDS << 15);

interface Operator {
  token: Token;
  length: number;
  second: number;
  third: number;
}

const OPERATORS_BY_START = Array.from({ length: 128 }, (): Operator[] => []);
/** By code unit, the token that it is by itself. */
const SINGLES = new Uint8Array(128);
for (const token of OPERATORS) {
  const text = Token[token];
  OPERATORS_BY_START[text.charCodeAt(0)]?.push({ token, length: text.length, second: text.charCodeAt(1) || -1, third: text.charCodeAt(2) || -1 });
  if (text.length === 1) SINGLES[text.charCodeAt(0)] = token;
}

const OPEN_TAG = /<\?(?:php(?=[ \t\r\n]|$)|=)/gi;
const ANY_OPEN_TAG = /<\?(?:php(?=[ \t\r\n]|$)|=|(?!xml))/gi;
const NUMBER = /0[xX][\da-fA-F_]+|0[bBoO][\d_]+|[\d_]*(?:\.(?!\.\.)[\d_]*)?(?:[eE][+-]?\d[\d_]*)?/y;
const CAST = /\([ \t]*(?:int|integer|bool|boolean|float|double|real|string|binary|array|object|unset|void)[ \t]*\)/iy;
const CAST_STARTS = Uint8Array.from({ length: 128 }, (_, code) => Number(/[ \tibfdrsaouv]/i.test(String.fromCharCode(code))));
const HEREDOC = /[bB]?<<<[ \t]*(['"]?)([\w\u0080-\uffff]+)\1(?:\r\n?|\n)/y;
const FROM = /(?:\s|\/\*[^*]*\*+(?:[^*/][^*]*\*+)*\/|(?:\/\/|#(?!\[))[^\n]*\n)+from(?![\w\u0080-\uffff\\])/iy;
const WORD_OPERATOR = /(?:and|or|xor|as|instanceof)\b/iy;

/** Each open string that is cut costs another look at the rest of the text. */
const MAX_CUTS = 50;

class Tokenizer {
  private readonly tokens: Tokens;
  private readonly templates: Template[] = [];
  /** The first token since the last cut. */
  private firstUncut = 0;
  private readonly units: Uint16Array;
  private cuts = 0;

  constructor(private readonly text: string, private readonly options: ReadOptions) {
    this.tokens = new Tokens(text, scratch);
    this.units = codeUnitsOf(text);
  }

  run(): Tokens {
    const { text, tokens } = this;
    this.readCode(this.readInline(text.startsWith('#!') ? afterLineEnd(text, lineEnd(text, 0)) : 0));
    for (let open = this.templates[0]; open; open = this.templates[0]) this.readCode(this.cut(open.start));
    nameKeywords(tokens);
    return tokens;
  }

  private readCode(from: number): void {
    const { text: { length }, tokens, units } = this;
    for (let at = from; at < length;) {
      const code = units[at] as number;
      const kind = CHARACTER_KINDS[code];
      if (kind === SPACE) at++;
      else if (kind === LETTER) at = this.readWord(at);
      else if (kind === PUNCTUATION) at = tokens.push(SINGLES[code] as Token, at, at + 1);
      else if (code === DOLLAR && CHARACTER_KINDS[units[at + 1] as number] === LETTER) at = tokens.push(Token.variable, at, wordEnd(units, at + 2));
      else at = this.readSymbol(at, code, units[at + 1] as number);
    }
  }

  private readInline(from: number): number {
    const pattern = this.options.shortOpenTag ? ANY_OPEN_TAG : OPEN_TAG;
    pattern.lastIndex = from;
    const tag = pattern.exec(this.text);
    const end = tag?.index ?? this.text.length;
    if (end > from) this.tokens.push(Token.inline, from, end);
    if (!tag) return end;
    if (tag[0] === '<?=') this.tokens.push(Token.echo, end, pattern.lastIndex);
    else this.tokens.openTag ??= { start: end, end: pattern.lastIndex };
    return pattern.lastIndex;
  }

  private readWord(start: number): number {
    const { text, tokens, units } = this;
    let end = wordEnd(units, start + 1);
    if (end === start + 1 && (text[start] === 'b' || text[start] === 'B')) {
      if (text[end] === '"' || text[end] === '\'') return this.readQuoted(start, end);
      if (matchEnd(HEREDOC, text, start) > 0) return this.readHeredoc(start);
    }
    const first = end;
    while (units[end] === BACKSLASH && isWordStart(units[end + 1] as number)) end = wordEnd(units, end + 1);
    const token = end > first || units[end] === BACKSLASH ? Token.name : wordTypeAt(units, start, end);
    if (token === Token.name || precedesName(tokens.at(tokens.count - 1))) return tokens.push(Token.name, start, end);
    if (token === Token.__halt_compiler) return text.length;
    if (token === Token.yield && matchEnd(FROM, text, end) > 0) return tokens.push(Token['yield from'], start, FROM.lastIndex);
    return tokens.push(token, start, end);
  }

  private readSymbol(at: number, code: number, next: number): number {
    const { text, tokens } = this;
    if (code === QUOTE || code === DOUBLE_QUOTE || code === BACKTICK) return this.readQuoted(at, at);
    switch (SINGLES[code]) {
      case Token['(']:
        return next < 128 && CAST_STARTS[next] === 1 && matchEnd(CAST, text, at) > 0 ? tokens.push(Token.cast, at, CAST.lastIndex) : tokens.push(Token['('], at, at + 1);
      case Token['{']: case Token['}']:
        return this.readBrace(at, code === 123);
      case Token['/']:
        if (next === 47 || next === 42) return this.readComment(at);
        break;
      case Token['<']:
        if (next === code && matchEnd(HEREDOC, text, at) > 0) return this.readHeredoc(at);
        break;
      case Token['?']:
        if (next === 62) return this.readInline(afterLineEnd(text, tokens.push(Token[';'], at, at + 2)));
        break;
      case Token['\\']:
        if (isWordStart(next)) return this.readWord(at);
        break;
      default:
        if (code === 35 && next !== 91) return this.readComment(at);
        if (isDigit(code) || (code === 46 && isDigit(next))) return tokens.push(Token.number, at, matchEnd(NUMBER, text, at));
    }
    const operators = OPERATORS_BY_START[code] as Operator[];
    for (let index = 0; index < operators.length; index++) {
      const { token, length, second, third } = operators[index] as Operator;
      if (length === 1 || (second === next && (length === 2 || third === this.units[at + 2]))) return tokens.push(token, at, at + length);
    }
    tokens.isBroken = true;
    return tokens.push(Token.bad, at, at + 1);
  }

  private readBrace(at: number, opens: boolean): number {
    this.tokens.push(opens ? Token['{'] : Token['}'], at, at + 1);
    if (this.templates.length === 0) return at + 1;
    const template = this.templates.at(-1) as Template;
    template.braces += opens ? 1 : -1;
    return template.braces === 0 ? this.continueTemplate(template, at + 1) : at + 1;
  }

  private readComment(start: number): number {
    const { text, units } = this;
    let end = start;
    if (units[start] === 47 && units[start + 1] === 42) {
      // A docblock has a star on each line, and hardly a slash.
      for (end = text.indexOf('/', start + 3) + 1; end > 0 && units[end - 2] !== 42;) end = text.indexOf('/', end) + 1;
      if (end === 0) return this.cut(start);
    } else {
      while (end < text.length && !isLineEnd(units[end] as number) && (units[end] !== 63 || units[end + 1] !== 62)) end++;
    }
    this.tokens.comments.push({ start, end });
    return end;
  }

  private readQuoted(start: number, open: number): number {
    const { text, text: { length }, units } = this;
    const quote = units[open];
    for (let at = open + 1; at < length; at++) {
      const code = units[at];
      if (quote === BACKTICK || (code === DOLLAR && quote === DOUBLE_QUOTE)) {
        return this.openTemplate({ start, closer: text.charAt(open), isHeredoc: false, interpolates: true, braces: 0 }, open + 1);
      }
      if (code === quote) return this.closeString(start, this.tokens.push(Token.string, start, at + 1));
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
    return this.continueTemplate(template, this.tokens.push(Token['"'], template.start, body));
  }

  private continueTemplate(template: Template, from: number): number {
    const end = readTemplate(this.tokens, this.units, template, from);
    if (end < 0) return this.cut(template.start);
    if (template.braces > 0) return end;
    this.templates.pop();
    return this.closeString(template.start, end);
  }

  /** A word straight after a closing quote shows that the quote was meant to open a string, and that an earlier one is open. */
  private closeString(start: number, end: number): number {
    const next = this.units[end] as number;
    if ((CHARACTER_KINDS[next] === LETTER || next === DOLLAR) && matchEnd(WORD_OPERATOR, this.text, end) < 0) return this.cut(start);
    return end;
  }

  /** Ends an open string or comment with its line, so that the code below it stays code. */
  private cut(suspect: number): number {
    const { text, tokens } = this;
    let start = this.templates[0]?.start ?? suspect;
    // What follows an open string is read inside out, each "string" starting on the line where the last one ended.
    tokens.dropFrom(start);
    const strings = stringsIn(tokens, this.firstUncut);
    for (let last = strings.pop(); last && lineEnd(text, last.end) > start; last = strings.pop()) start = last.start;
    this.templates.length = 0;
    tokens.dropFrom(start);
    tokens.isBroken = true;
    this.firstUncut = tokens.count;
    return this.tokens.push(Token.bad, start, ++this.cuts > MAX_CUTS ? text.length : lineEnd(text, start));
  }
}
