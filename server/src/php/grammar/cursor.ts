import { MAX_CHAIN, MAX_NESTING } from '../limits.ts';
import { codeUnitsOf } from '../tokens/characters.ts';
import { Token } from '../tokens/token.ts';
import { FIELDS, type Tokens } from '../tokens/tokens.ts';

/** Thrown for every syntax error: one object, since nobody reads a message or a stack. */
export const SYNTAX_ERROR = new SyntaxError('The text is not PHP.');

const TOO_DEEP = 'Nested too deeply.';

/** The grammar's place in the tokens, and how deep it is. The limits are its own, since the stack's differs between threads. */
export class Cursor {
  readonly text: string;
  readonly units: Uint16Array;
  index = 0;
  token = Token.end;
  /** Of the present token. */
  start = 0;
  stop = 0;
  /** The end of the last token that was taken. */
  end = 0;
  /** The blocks and expressions that are open. */
  nesting = 0;
  /** The statements that are open. */
  depth = 0;
  /** How far down the present expression's deepest part lies. A chain grows upwards from its first link. */
  private deepest = 0;

  constructor(readonly tokens: Tokens) {
    this.text = tokens.source;
    this.units = codeUnitsOf(tokens.source);
    this.seek(0);
  }

  seek(index: number): void {
    this.index = index - 1;
    this.stop = this.tokens.end(index - 1);
    this.next();
  }

  next(): void {
    const { fields, count } = this.tokens;
    const index = ++this.index;
    this.end = this.stop;
    if (index < count) {
      this.token = fields[FIELDS * index] as Token;
      this.start = fields[FIELDS * index + 1] as number;
      this.stop = fields[FIELDS * index + 2] as number;
    } else {
      this.token = Token.end;
      this.start = this.stop = this.text.length;
    }
  }

  peek(distance = 1): Token {
    return this.tokens.at(this.index + distance);
  }

  /** Unlike a comparison, it does not make the compiler believe that it still knows the token after a call. */
  isAt(token: Token): boolean {
    return this.token === token;
  }

  accept(token: Token): boolean {
    if (this.token !== token) return false;
    this.next();
    return true;
  }

  take(token: Token): void {
    if (this.token !== token) throw SYNTAX_ERROR;
    this.next();
  }

  /** The present token's text. */
  written(): string {
    return this.text.slice(this.start, this.stop);
  }

  /** Opens an expression or a block. Returns what `leave` needs. */
  enter(): number {
    if (++this.nesting > MAX_NESTING) throw new RangeError(TOO_DEEP);
    const { deepest } = this;
    this.deepest = this.depth;
    return deepest;
  }

  leave(outer: number): void {
    this.nesting--;
    if (outer > this.deepest) this.deepest = outer;
  }

  /** All that has been read of the expression becomes a part of a new node. */
  link(): void {
    if (++this.deepest > MAX_CHAIN) throw new RangeError(TOO_DEEP);
  }

  descend(): void {
    if (++this.depth > MAX_CHAIN) throw new RangeError(TOO_DEEP);
  }
}
