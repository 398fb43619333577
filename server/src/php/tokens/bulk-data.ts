import { MAX_DATA_LENGTH } from '../limits.ts';
import { Token } from './token.ts';
import { Tokens } from './tokens.ts';

const DATA = new Set(['string', 'number', ',', '=>', '-', '.', 'array']);
const KEYWORD_VALUE = /^(?:true|false|null)$/i;

/** Replaces each huge array of nothing but literals by one `data` token, so that it is never parsed. */
export function withoutBulkData(tokens: Tokens): Tokens {
  if (tokens.source.length <= MAX_DATA_LENGTH) return tokens;
  const ends = findBulkData(tokens);
  if (ends.size === 0) return tokens;
  const kept = new Tokens(tokens.source);
  for (let index = 0; index < tokens.count; index++) {
    const last = ends.get(index);
    kept.push(last === undefined ? tokens.at(index) : Token.data, tokens.start(index), tokens.end(last ?? index));
    index = last ?? index;
  }
  return kept;
}

/** The last token of each such array, by its first. */
function findBulkData(tokens: Tokens): Map<number, number> {
  const ends = new Map<number, number>();
  const open: number[] = [];
  for (let index = 0; index < tokens.count; index++) {
    const type = tokens.type(index);
    if (type === '[') {
      open.push(index);
    } else if (type === '(' && tokens.type(index - 1) === 'array') {
      open.push(index - 1);
    } else if (type === ']' || type === ')') {
      const first = open.pop();
      if (first !== undefined && tokens.end(index) - tokens.start(first) > MAX_DATA_LENGTH) ends.set(first, index);
    } else if (!isData(tokens, index)) {
      open.length = 0;
    }
  }
  return ends;
}

/** A PHP file's name is no mere data: the array may be a class map. */
function isData(tokens: Tokens, index: number): boolean {
  const type = tokens.type(index);
  if (type === 'name') return KEYWORD_VALUE.test(tokens.text(index));
  return DATA.has(type) && !tokens.source.endsWith('.php', tokens.end(index) - 1);
}
