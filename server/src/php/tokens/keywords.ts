import { lowerCase } from '../names.ts';
import type { Tokens } from './tokens.ts';

const PLAIN = [
  '__halt_compiler', 'abstract', 'and', 'array', 'as', 'break', 'callable', 'case', 'catch', 'class', 'clone', 'const', 'continue',
  'declare', 'default', 'do', 'echo', 'else', 'elseif', 'empty', 'enddeclare', 'endfor', 'endforeach', 'endif', 'endswitch',
  'endwhile', 'enum', 'eval', 'exit', 'extends', 'final', 'finally', 'fn', 'for', 'foreach', 'function', 'global', 'goto', 'if',
  'implements', 'include', 'include_once', 'instanceof', 'insteadof', 'interface', 'isset', 'match', 'namespace', 'new', 'or',
  'print', 'private', 'protected', 'public', 'readonly', 'require', 'require_once', 'return', 'static', 'switch', 'throw', 'trait',
  'try', 'unset', 'use', 'var', 'while', 'xor', 'yield',
];
const MAGIC = ['__class__', '__dir__', '__file__', '__function__', '__line__', '__method__', '__namespace__', '__property__', '__trait__'];

/** Each keyword with the type of its token. */
const KEYWORDS: ReadonlyMap<string, string> = new Map([
  ...PLAIN.map((word): [string, string] => [word, word]),
  ...MAGIC.map((word): [string, string] => [word, 'magic']),
  ['die', 'exit'],
  ['list', 'array'],
]);

interface Keyword {
  units: Uint8Array;
  type: string;
  /** Another one with the same fingerprint. */
  next: Keyword | undefined;
}

const fingerprint = (first: number, length: number): number => ((first & 31) << 4) | (length & 15);
const BY_FINGERPRINT = Array.from<Keyword | undefined>({ length: 1 << 9 });
for (const [word, type] of KEYWORDS) {
  const place = fingerprint(word.charCodeAt(0), word.length);
  BY_FINGERPRINT[place] = { units: Uint8Array.from(Buffer.from(word)), type, next: BY_FINGERPRINT[place] };
}

/** The token type of a word, whatever stands around it. */
export function wordType(word: string): string {
  return KEYWORDS.get(lowerCase(word)) ?? 'name';
}

/** The same without making a string of it. */
export function wordTypeAt(units: Uint16Array, start: number, end: number): string {
  for (let keyword = BY_FINGERPRINT[fingerprint(units[start] as number, end - start)]; keyword; keyword = keyword.next) {
    const wanted = keyword.units;
    let same = 0;
    for (; same < wanted.length; same++) {
      const code = units[start + same] as number;
      if ((code >= 65 && code <= 90 ? code + 32 : code) !== wanted[same]) break;
    }
    if (same === wanted.length && same === end - start) return keyword.type;
  }
  return 'name';
}

/** Whether any word after a token of this type is a name. */
export function precedesName(type: string): boolean {
  return type === '->' || type === '::' || type === '?->' || type === 'function';
}

/** Whether a keyword stands as a name: a member, a named argument, or a word that only later versions of PHP reserve. */
export function standsAsName(tokens: Tokens, index: number): boolean {
  const before = tokens.type(index - 1);
  const after = tokens.type(index + 1);
  if (after === '=' || after === 'as' || after === 'insteadof' || before === 'namespace') return true;
  if (after === ':' && (before === '(' || before === ',')) return true;
  if (after === ';' && before === 'case') return true;
  if (before === '&' && tokens.type(index - 2) === 'function') return true;
  switch (tokens.type(index)) {
    case 'enum':
      return after !== 'name';
    case 'match':
      return before === 'new' || after !== '(' || afterParentheses(tokens, index + 1) !== '{';
    case 'fn':
      return after !== '&' && (before === 'new' || after !== '(' || !['=>', ':'].includes(afterParentheses(tokens, index + 1)));
    case 'readonly':
      return after === '(' ? tokens.type(index + 3) !== '&' : ['class', 'new'].includes(before) && after !== 'class';
    case 'public': case 'protected': case 'private':
      return false;
    default:
      return after === ';' && (before === 'as' || tokens.type(index - 2) === 'as');
  }
}

function afterParentheses(tokens: Tokens, open: number): string {
  return tokens.type(tokens.closingParenthesis(open) + 1);
}
