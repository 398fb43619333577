import { bisect } from '../bisect.ts';
import type { Span } from '../facts.ts';
import { indentAt } from './characters.ts';
import { Token, TYPES } from './token.ts';

export interface ReadOptions {
  shortOpenTag: boolean;
  /** The file is not UTF-8 throughout, so an editor may hand each of its bytes over as a character. */
  isBytes?: boolean;
}

/** A file's tokens, without white space and comments. */
export class Tokens {
  count = 0;
  readonly comments: Span[] = [];
  /** The first `<?php` or `<?`. */
  openTag: Span | undefined;
  /** A string or comment is not closed, or a character belongs to no token. */
  isBroken = false;

  /** @param fields the type, start and end of each token */
  constructor(readonly source: string, public fields: Int32Array = new Int32Array(FIELDS * Math.ceil(source.length / CHARACTERS_PER_TOKEN + 1))) {}

  at(index: number): Token {
    // One read outside the list would slow all later ones.
    return index >= 0 && index < this.count ? this.fields[FIELDS * index] as Token : Token.end;
  }

  /** The same by name. */
  type(index: number): string {
    return TYPES[this.at(index)] as string;
  }

  start(index: number): number {
    return index < 0 ? 0 : index < this.count ? this.fields[FIELDS * index + 1] as number : this.source.length;
  }

  end(index: number): number {
    return index < 0 ? 0 : index < this.count ? this.fields[FIELDS * index + 2] as number : this.source.length;
  }

  span(index: number): Span {
    return { start: this.start(index), end: this.end(index) };
  }

  text(index: number): string {
    return this.source.slice(this.start(index), this.end(index));
  }

  /** The indentation of a token that starts a line of code, else -1. */
  indent(index: number): number {
    const type = this.type(index);
    return type === 'chunk' || type === 'inline' || this.type(index - 1) === 'chunk' ? -1 : indentAt(this.source, this.start(index));
  }

  /** Returns `end`. */
  push(token: Token, start: number, end: number): number {
    const at = FIELDS * this.count++;
    if (at === this.fields.length) this.grow();
    const { fields } = this;
    fields[at] = token;
    fields[at + 1] = start;
    return (fields[at + 2] = end);
  }

  /** The first token of a type from an index on; `count` if there is none. */
  find(token: Token, from: number): number {
    let index = from;
    while (index < this.count && this.fields[FIELDS * index] !== token) index++;
    return index;
  }

  /** The first token that starts at or after an offset. */
  indexAt(offset: number): number {
    return bisect(this.count, (index) => this.start(index) >= offset);
  }

  /** Forgets all from an offset on. */
  dropFrom(offset: number): void {
    this.count = this.indexAt(offset);
    while ((this.comments.at(-1)?.start ?? -1) >= offset) this.comments.pop();
  }

  /** The `)` that closes the `(` at an index; that index itself if there is none. */
  closingParenthesis(open: number): number {
    let parentheses = 0;
    let braces = 0;
    const limit = Math.min(this.count, open + LOOK_AHEAD);
    for (let index = open; index < limit; index++) {
      const token = this.at(index);
      if (token === Token['(']) parentheses++;
      else if (token === Token[')'] && --parentheses === 0) return index;
      else if (opensBrace(token)) braces++;
      else if ((token === Token['}'] && --braces < 0) || (token === Token[';'] && braces === 0)) break;
    }
    return open;
  }

  /** The comma after the list item that starts at an index, or else the bracket or semicolon that ends the list. */
  endOfItem(first: number): number {
    const limit = Math.min(this.count, first + LOOK_AHEAD);
    for (let index = first, depth = 0; index < limit; index++) {
      const token = this.at(index);
      if (opensBrace(token) || token === Token['('] || token === Token['['] || token === Token['#[']) depth++;
      else if (token === Token['}'] || token === Token[')'] || token === Token[']']) depth--;
      if (depth < 0 || (depth === 0 && (token === Token[','] || token === Token[';']))) return index;
    }
    return this.count;
  }

  /** The `}` that closes the `{` at an index; `count` if there is none. */
  closingBrace(open: number): number {
    const { fields, count } = this;
    let index = open + 1;
    for (let depth = 1; index < count; index++) {
      const token = fields[FIELDS * index] as Token;
      if (opensBrace(token)) depth++;
      else if (token === Token['}'] && --depth === 0) break;
    }
    return index;
  }

  private grow(): void {
    const larger = new Int32Array(2 * this.fields.length);
    larger.set(this.fields);
    this.fields = larger;
  }
}

export const FIELDS = 3;
const CHARACTERS_PER_TOKEN = 8;

/** Keeps text with thousands of open parentheses from taking quadratic time. */
const LOOK_AHEAD = 5000;

export function opensBrace(token: Token): boolean {
  return token === Token['{'] || token === Token['{$'] || token === Token['${'];
}
