import type { Suppression } from './facts.ts';
import { ownString } from './own-string.ts';
import { lineEnd, lineStart } from './tokens/characters.ts';
import type { Tokens } from './tokens/tokens.ts';

const MARK = '@loadstone-ignore';
const DIRECTIVE = /^[ \t/*#]*@loadstone-ignore(-file)?(?![\w-])[ \t]*((?:[a-z][\w-]*(?:[ \t]*,[ \t]*)?)*)/gim;

/** A comment stands alone if its lines hold nothing else but PHP's tags. */
const NOTHING_BEFORE = /^\s*(?:<\?(?:php)?\s*)?$/i;
const NOTHING_AFTER = /^\s*(?:\?>\s*)?$/;

export function readSuppressions({ source, comments }: Tokens): Suppression[] {
  if (!source.includes(MARK)) return [];
  return comments.flatMap(({ start, end }) => [...source.slice(start, end).matchAll(DIRECTIVE)].map(([, wholeFile, list = '']) => {
    const standsAlone = NOTHING_BEFORE.test(source.slice(lineStart(source, start), start))
      && NOTHING_AFTER.test(source.slice(end, lineEnd(source, end)));
    const codes = list.split(/[\s,]+/).filter((code) => code !== '').map(ownString);
    return { start, end, codes, reach: wholeFile ? 'file' : standsAlone ? 'next-line' : 'line' };
  }));
}
