import type { Suppression } from './facts.ts';
import { ownString } from './own-string.ts';
import { matchEnd } from './tokens/characters.ts';
import type { Tokens } from './tokens/tokens.ts';

const MARK = '@loadstone-ignore';
const DIRECTIVE = /^[ \t/*#]*@loadstone-ignore(-file)?(?![\w-])[ \t]*((?:[a-z][\w-]*(?:[ \t]*,[ \t]*)?)*)/gim;

/** A comment stands alone if its lines hold nothing else but PHP's tags. */
const NOTHING_BEFORE = /(?<=^[ \t]*(?:<\?(?:php)?[ \t]*)?)/imy;
const NOTHING_AFTER = /[ \t]*(?:\?>[ \t]*)?$/my;

export function readSuppressions({ source, comments }: Tokens): Suppression[] {
  if (!source.includes(MARK)) return [];
  return comments.flatMap(({ start, end }) => [...source.slice(start, end).matchAll(DIRECTIVE)].map(([, wholeFile, list = '']) => {
    const standsAlone = matchEnd(NOTHING_BEFORE, source, start) >= 0 && matchEnd(NOTHING_AFTER, source, end) >= 0;
    const codes = list.split(/[\s,]+/).filter((code) => code !== '').map(ownString);
    return { start, end, codes, reach: wholeFile ? 'file' : standsAlone ? 'next-line' : 'line' };
  }));
}
