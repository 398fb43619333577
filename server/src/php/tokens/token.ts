/**
 * The types of tokens. An operator's is named by its text, and a keyword's by its lower-case text. A closing tag is `;`, `<?=` is
 * `echo`, `die` is `exit` and `list` is `array`. They are numbers so that the grammar can look them up in tables.
 */
export enum Token {
  end, name, variable, number, string, magic, cast, inline, bad,
  /** A huge array of literals. */
  data,
  /** Any delimiter of a string with variables, of a heredoc or of a command in backticks. */
  '"',
  chunk, varname, '{$', '${',

  '===', '!==', '<=>', '<<=', '>>=', '**=', '??=', '?->', '...', '->', '=>', '::', '==', '!=', '<>', '<=', '>=', '&&', '||', '??', '++',
  '--', '+=', '-=', '*=', '/=', '.=', '%=', '&=', '|=', '^=', '<<', '>>', '**', '|>', '#[',
  '(', ')', '[', ']', '{', '}', ',', ';', ':', '?', '=', '+', '-', '*', '/', '%', '.', '!', '~', '@', '&', '|', '^', '<', '>', '$', '\\',

  __halt_compiler, abstract, and, array, as, break, callable, case, catch, class, clone, const, continue, declare, default, do, echo, else,
  elseif, empty, enddeclare, endfor, endforeach, endif, endswitch, endwhile, enum, eval, exit, extends, final, finally, fn, for, foreach,
  function, global, goto, if, implements, include, include_once, instanceof, insteadof, interface, isset, match, namespace, new, or, print,
  private, protected, public, readonly, require, require_once, return, static, switch, throw, trait, try, unset, use, var, while, xor, yield,
  'yield from',
}

export type TokenType = keyof typeof Token;

const range = (first: Token, last: Token): Token[] => Array.from({ length: last - first + 1 }, (_, index) => first + index);

/** By token, its name. */
export const TYPES = range(Token.end, Token['yield from']).map((token) => Token[token] as TokenType);
/** The longest first. */
export const OPERATORS = range(Token['==='], Token['\\']);
export const KEYWORDS = range(Token.__halt_compiler, Token.yield);

/** By token, the number of the group that has it, counting from 1; else 0. */
export function tableOf(...groups: (readonly TokenType[])[]): Uint8Array {
  const table = new Uint8Array(TYPES.length);
  groups.forEach((types, index) => types.forEach((type) => (table[Token[type]] = index + 1)));
  return table;
}
