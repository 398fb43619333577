import type { Span } from '../../php/facts.ts';
import { opensBrace, type Tokens } from '../../php/tokens/tokens.ts';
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
  const { types } = tokens;
  const bodies: Body[] = [];
  for (let index = types.indexOf('function'); index >= 0; index = types.indexOf('function', index + 1)) {
    const named = index + (types[index + 1] === '&' ? 2 : 1);
    if (types[index - 1] === 'use') continue;
    while (index < types.length && types[index] !== '{' && types[index] !== ';') index++;
    if (types[index] === ';') continue;
    const start = tokens.end(index);
    for (let depth = 1; depth > 0 && index < types.length;) {
      const type = tokens.type(++index);
      depth += opensBrace(type) ? 1 : -Number(type === '}');
    }
    if (index === types.length) return [];
    bodies.push({ name: types[named] === 'name' ? tokens.text(named).toLowerCase() : '', start, end: tokens.start(index) });
  }
  return bodies;
}
