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

const fingerprint = (text: string, start: number, end: number): number =>
  ((text.charCodeAt(start) & 31) << 10) | ((text.charCodeAt(end - 1) & 31) << 5) | ((end - start) & 31);

/** Rules out most names without making a string of them. */
const FINGERPRINTS = new Uint8Array(1 << 15);
for (const word of KEYWORDS.keys()) FINGERPRINTS[fingerprint(word, 0, word.length)] = 1;

/** The token type of a word, whatever stands around it. */
export function wordType(text: string, start: number, end: number): string {
  if (FINGERPRINTS[fingerprint(text, start, end)] === 0) return 'name';
  return KEYWORDS.get(text.slice(start, end).toLowerCase()) ?? 'name';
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
