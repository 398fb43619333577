import type { Span } from '../../php/facts.ts';
import { lowerCase } from '../../php/names.ts';
import { Token } from '../../php/tokens/token.ts';
import type { Tokens } from '../../php/tokens/tokens.ts';
import type { Sign } from './text-signs.ts';

/** What lies between the braces of a function, a method or a closure that stands in no other. */
export interface Body extends Span {
  /** In lower case, and empty for a closure. */
  name: string;
}

/** Where a sign stands. `none` is a comment, a string or a method's name. */
export type Level = 'top' | 'function' | 'none';

/** Where a file's functions are, by its tokens. In a file whose braces or strings are not closed, all is top level. */
export class TextLayout {
  readonly bodies: readonly Body[];

  constructor(private readonly tokens: Tokens) {
    this.bodies = tokens.isBroken ? [] : bodiesIn(tokens);
  }

  get text(): string {
    return this.tokens.source;
  }

  bodyAt(offset: number): Body | undefined {
    return this.bodies.find(({ start, end }) => start <= offset && offset < end);
  }

  levelOf({ word, start, end }: Sign): Level {
    const { tokens } = this;
    const index = tokens.indexAt(end) - 1;
    const type = tokens.type(index);
    const isCode = word === 'include' ? /^(include|require)/.test(type)
      : !['inline', 'chunk'].includes(type) && (type !== 'string' || word === 'include_path') && (tokens.type(index - 1) !== 'function' || word === '__autoload');
    if (!tokens.isBroken && (!isCode || tokens.end(index) <= start)) return 'none';
    return this.bodyAt(start) ? 'function' : 'top';
  }

  /** The names, and the strings that could be one. */
  namesIn({ start, end }: Span): string[] {
    const { tokens } = this;
    const names: string[] = [];
    for (let index = tokens.indexAt(start); index < tokens.count && tokens.start(index) < end; index++) {
      const type = tokens.type(index);
      if (type === 'name') names.push(tokens.text(index));
      else if (type === 'string') names.push(.../^.([\w\\]+)(?:::(\w+))?.$/.exec(tokens.text(index))?.slice(1).filter(Boolean) ?? []);
    }
    return names;
  }
}

function bodiesIn(tokens: Tokens): Body[] {
  const bodies: Body[] = [];
  for (let index = tokens.find(Token.function, 0); index < tokens.count; index = tokens.find(Token.function, index + 1)) {
    const named = index + (tokens.at(index + 1) === Token['&'] ? 2 : 1);
    if (tokens.at(index - 1) === Token.use) continue;
    while (index < tokens.count && tokens.at(index) !== Token['{'] && tokens.at(index) !== Token[';']) index++;
    if (tokens.at(index) === Token[';']) continue;
    const start = tokens.end(index);
    index = tokens.closingBrace(index);
    if (index >= tokens.count) return [];
    bodies.push({ name: tokens.at(named) === Token.name ? lowerCase(tokens.text(named)) : '', start, end: tokens.start(index) });
  }
  return bodies;
}
