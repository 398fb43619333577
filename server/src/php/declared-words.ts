import type { SymbolKind } from './facts.ts';
import { lowerCase } from './names.ts';
import { flatCopy } from './own-string.ts';

/** What a text may declare. It may hold more than the scanner would find, but never less. */
export interface DeclaredWords {
  /** The short names of classes and functions, in lower case. */
  words: string[];
  /** The kinds of which only the scanner can tell the names. */
  unclear: Set<SymbolKind>;
}

/** It does not take the name in, since that may be a keyword itself, after a comment that ends in one. */
const KEYWORD = /\b(?<!\$|::|->)(?:class_alias|class|interface|trait|enum|define|(?<!\b(?:public|private|protected) )(?:function|const))\b/gi;
/** A name, or the start of a comment. */
const FOLLOWER = /[ \t\r\n&]*(?:([\w\u0080-\uffff]+)|[/#])/y;
const KINDS: Record<string, SymbolKind | undefined> = { class_alias: 'class', define: 'constant', const: 'constant' };

/** Six times as fast as the scanner. */
export function declaredWordsIn(text: string): DeclaredWords {
  const found: DeclaredWords = { words: [], unclear: new Set() };
  for (let match = KEYWORD.exec(text); match; match = KEYWORD.exec(text)) {
    const keyword = match[0].toLowerCase();
    const kind = KINDS[keyword];
    FOLLOWER.lastIndex = KEYWORD.lastIndex;
    const follower = kind ? undefined : FOLLOWER.exec(text);
    if (follower?.[1] !== undefined) found.words.push(flatCopy(lowerCase(follower[1])));
    else if (follower !== null) found.unclear.add(kind ?? (keyword === 'function' ? 'function' : 'class'));
  }
  return found;
}
