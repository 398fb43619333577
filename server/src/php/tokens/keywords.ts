import { tableOf, KEYWORDS, Token } from './token.ts';
import { FIELDS, type Tokens } from './tokens.ts';

const MAGIC = ['__class__', '__dir__', '__file__', '__function__', '__line__', '__method__', '__namespace__', '__property__', '__trait__'];

/** Each keyword with the type of its token. */
const WORDS: ReadonlyMap<string, Token> = new Map([
  ...KEYWORDS.map((token): [string, Token] => [Token[token], token]),
  ...MAGIC.map((word): [string, Token] => [word, Token.magic]),
  ['die', Token.exit],
  ['list', Token.array],
]);

const ENDS_NAME = tableOf(['=', ';', '{']);

interface Keyword {
  units: Uint8Array;
  token: Token;
  /** Another one with the same fingerprint. */
  next: Keyword | undefined;
}

const fingerprint = (first: number, length: number): number => ((first & 31) << 4) | (length & 15);
const BY_FINGERPRINT = Array.from<Keyword | undefined>({ length: 1 << 9 });
for (const [word, token] of WORDS) {
  const place = fingerprint(word.charCodeAt(0), word.length);
  BY_FINGERPRINT[place] = { units: Uint8Array.from(Buffer.from(word)), token, next: BY_FINGERPRINT[place] };
}

/** The token type of a word, whatever stands around it. */
export function wordTypeAt(units: Uint16Array, start: number, end: number): Token {
  for (let keyword = BY_FINGERPRINT[fingerprint(units[start] as number, end - start)]; keyword; keyword = keyword.next) {
    const wanted = keyword.units;
    let same = 0;
    for (; same < wanted.length; same++) {
      const code = units[start + same] as number;
      if ((code >= 65 && code <= 90 ? code + 32 : code) !== wanted[same]) break;
    }
    if (same === wanted.length && same === end - start) return keyword.token;
  }
  return Token.name;
}

/** Whether any word after a token of this type is a name. */
export function precedesName(token: Token): boolean {
  return token === Token['->'] || token === Token['::'] || token === Token['?->'] || token === Token.function;
}

/** Makes names of the keywords that stand as such. */
export function nameKeywords(tokens: Tokens): void {
  const { fields, count } = tokens;
  for (let index = 0; index < count; index++) {
    const token = fields[FIELDS * index] as Token;
    if (((token >= Token.__halt_compiler && token <= Token.yield) || token === Token.magic) && standsAsName(tokens, index)) fields[FIELDS * index] = Token.name;
  }
}

/** A member, a named argument, or a word that only later versions of PHP reserve. */
function standsAsName(tokens: Tokens, index: number): boolean {
  const before = tokens.at(index - 1);
  const after = tokens.at(index + 1);
  if (after === Token['='] || before === Token.namespace) return true;
  // In `const AS = 1` and `case AS;` the name is the second word.
  if ((after === Token.as || after === Token.insteadof) && ENDS_NAME[tokens.at(index + 2)] === 0) return true;
  if (after === Token[':'] && (before === Token['('] || before === Token[','])) return true;
  if (after === Token[';'] && before === Token.case) return true;
  if (before === Token['&'] && tokens.at(index - 2) === Token.function) return true;
  switch (tokens.at(index)) {
    case Token.enum:
      return after !== Token.name && (after !== Token.enum || tokens.at(index + 2) === Token['=']);
    case Token.match:
      return before === Token.new || after !== Token['('] || afterParentheses(tokens, index + 1) !== Token['{'];
    case Token.fn:
      return after !== Token['&'] && (before === Token.new || after !== Token['('] || ![Token['=>'], Token[':']].includes(afterParentheses(tokens, index + 1)));
    case Token.readonly:
      return after === Token['('] ? tokens.at(index + 3) !== Token['&'] : [Token.class, Token.new].includes(before) && after !== Token.class;
    case Token.public: case Token.protected: case Token.private:
      return false;
    default:
      return after === Token[';'] && (before === Token.as || tokens.at(index - 2) === Token.as);
  }
}

function afterParentheses(tokens: Tokens, open: number): Token {
  return tokens.at(tokens.closingParenthesis(open) + 1);
}
