import type { Span } from '../facts.ts';
import { matchEnd } from '../tokens/characters.ts';

const OPERATOR_AHEAD = /[ \t]*(?:\||&(?![ \t]*[$.]))[ \t]*/y;
const RETURN_TYPE_AHEAD = /[ \t]*:[ \t]*/y;

/** Where a docblock type ends: at white space outside its brackets, unless an operator joins what follows. */
export function typeEnd(text: string, start: number): number {
  let depth = 0;
  let firstSpace: number | undefined;
  for (let at = start; at < text.length;) {
    const character = text.charAt(at);
    const joined = matchEnd(text[at - 1] === ')' && character === ':' ? RETURN_TYPE_AHEAD : OPERATOR_AHEAD, text, at);
    if (joined > 0) {
      at = joined;
      continue;
    }
    if ('<({['.includes(character)) depth++;
    else if ('>)}]'.includes(character) && text[at - 1] !== '=' && --depth < 0) return at;
    else if (character === '@') break;
    else if (/\s/.test(character) || text.startsWith('*/', at)) firstSpace ??= at;
    if (depth === 0 && (/\s/.test(character) || text.startsWith('*/', at))) return at;
    at++;
  }
  // A bracket that never closes must not turn the description into a type.
  return firstSpace ?? start;
}

/** A quoted literal, a variable, a member, a default value or a number is matched only to be passed over. */
const PART = /'[^'\n]*'|"[^"\n]*"|(?:\$|::)[\w*]+|=\s*[A-Z_]+\b(?![:\\])|\d[\w.]*|(\\?[A-Za-z_\u0080-\uffff][\w\u0080-\uffff\\-]*)/g;
const KEY_AHEAD = /\??[ \t]*:(?!:)/y;

export function namesInType(text: string, start: number, end: number): Span[] {
  const type = text.slice(start, end);
  return [...type.matchAll(PART)].flatMap(({ 1: name, index }) => {
    if (name === undefined || name.includes('-') || name.endsWith('\\')) return [];
    const after = index + name.length;
    const isKey = matchEnd(KEY_AHEAD, type, after) > 0 && /[{,][\s*]*$/.test(type.slice(Math.max(0, index - 200), index));
    const isMethod = type[after] === '(' && !/^\\?Closure$/.test(name);
    return isKey || isMethod ? [] : [{ start: start + index, end: start + after }];
  });
}
