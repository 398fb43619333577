import { bisect } from '../bisect.ts';
import type { Span } from '../facts.ts';
import { indentAt } from './characters.ts';

export interface ReadOptions {
  shortOpenTag: boolean;
  /** The file is not UTF-8 throughout, so an editor may hand each of its bytes over as a character. */
  isBytes?: boolean;
}

/**
 * A file's tokens, without white space and comments. The type of an operator is its text, that of a keyword its lower-case
 * text. The others are `name`, `variable`, `number`, `string`, `magic`, `cast`, `inline`, `bad`, and for interpolation `"`
 * (any delimiter), `chunk` and `varname`. A closing tag is `;`, and `<?=` is `echo`.
 */
export class Tokens {
  readonly types: string[] = [];
  readonly comments: Span[] = [];
  /** The first `<?php` or `<?`. */
  openTag: Span | undefined;
  /** A string or comment is not closed, or a character belongs to no token. */
  isBroken = false;
  /** The start and end of each token. */
  offsets: Int32Array;

  constructor(readonly source: string) {
    this.offsets = new Int32Array(2 * Math.ceil(source.length / CHARACTERS_PER_TOKEN + 1));
  }

  get count(): number {
    return this.types.length;
  }

  type(index: number): string {
    // One read outside the list would slow all later ones.
    return index >= 0 && index < this.types.length ? this.types[index] as string : 'end';
  }

  start(index: number): number {
    return index < this.types.length ? this.offsets[2 * index] ?? 0 : this.source.length;
  }

  end(index: number): number {
    return index < this.types.length ? this.offsets[2 * index + 1] ?? 0 : this.source.length;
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
  push(type: string, start: number, end: number): number {
    const at = 2 * this.types.length;
    if (at === this.offsets.length) {
      const larger = new Int32Array(2 * at);
      larger.set(this.offsets);
      this.offsets = larger;
    }
    this.types[at >> 1] = type;
    this.offsets[at] = start;
    return (this.offsets[at + 1] = end);
  }

  /** The first token that starts at or after an offset. */
  indexAt(offset: number): number {
    return bisect(this.count, (index) => this.start(index) >= offset);
  }

  /** Forgets all from an offset on. */
  dropFrom(offset: number): void {
    this.types.length = this.indexAt(offset);
    while ((this.comments.at(-1)?.start ?? -1) >= offset) this.comments.pop();
  }

  /** The `)` that closes the `(` at an index; that index itself if there is none. */
  closingParenthesis(open: number): number {
    let parentheses = 0;
    let braces = 0;
    const limit = Math.min(this.count, open + LOOK_AHEAD);
    for (let index = open; index < limit; index++) {
      const type = this.type(index);
      if (type === '(') parentheses++;
      else if (type === ')' && --parentheses === 0) return index;
      else if (opensBrace(type)) braces++;
      else if ((type === '}' && --braces < 0) || (type === ';' && braces === 0)) break;
    }
    return open;
  }
}

const CHARACTERS_PER_TOKEN = 8;

/** Keeps text with thousands of open parentheses from taking quadratic time. */
const LOOK_AHEAD = 5000;

export function opensBrace(type: string): boolean {
  return type === '{' || type === '{$' || type === '${';
}
