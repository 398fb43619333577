import { withoutLeadingBackslash } from '../names.ts';
import { stringValue } from '../tokens/literals.ts';
import type { Tokens } from '../tokens/tokens.ts';
import type { NameSite } from './name-site.ts';

const WORD = '[A-Za-z_\\u0080-\\uffff][\\w\\u0080-\\uffff]*';
const CLASS_STRING = new RegExp(`^(['"])(\\\\{0,2}${WORD}(?:\\\\{1,2}${WORD})*)(?:(?:::\\$?|@)${WORD})?\\1$`);

/** The strings that could be a class's name, alone or before `::member` or a router's `@method`. PHP takes such a name as fully qualified. */
export function stringSites(tokens: Tokens): NameSite[] {
  return Array.from({ length: tokens.count }, (_, index) => index).flatMap((index): NameSite[] => {
    const [, mark, text] = (tokens.type(index) === 'string' && CLASS_STRING.exec(tokens.text(index))) || [];
    if (text === undefined) return [];
    const quote = mark === '"' ? '"' : '\'';
    const value = stringValue(quote + text + quote);
    // In double quotes, the `\n` of `"App\name"` is a line end.
    if (value !== text.replaceAll('\\\\', '\\')) return [];
    const start = tokens.start(index) + 1;
    return [{ kind: 'class', origin: 'string', text, name: withoutLeadingBackslash(value), quote, start, end: start + text.length }];
  });
}
