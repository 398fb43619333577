import engine from 'php-parser';
import type { Span } from './facts.ts';
import { PLAIN_NODES } from './grammar/plain-nodes.ts';
import type { StockParser } from './grammar/stock-parser.ts';
import { MAX_NESTING } from './limits.ts';
import { Tokens } from './tokens/tokens.ts';

const stock = engine as unknown as {
  parser: new (lexer: object, ast: object) => StockParser;
  AST: new () => object;
  tokens: { names: Record<string, number> };
};

/** Our types for php-parser's token names. For a keyword it is the rest of the name, in lower case. */
const TOKEN_TYPES = Object.fromEntries([
  ...Object.keys(stock.tokens.names).map((name) => [name, name.slice(2).toLowerCase()]),
  ...Object.entries({
    T_STRING: 'name', T_STRING_VARNAME: 'varname', T_CONSTANT_ENCAPSED_STRING: 'string', T_ENCAPSED_AND_WHITESPACE: 'chunk',
    T_LNUMBER: 'number', T_NUM_STRING: 'number', T_FILE: 'magic', T_INLINE_HTML: 'inline', T_INT_CAST: 'cast', T_READ_ONLY: 'readonly',
    T_OBJECT_OPERATOR: '->', T_NULLSAFE_OBJECT_OPERATOR: '?->', T_DOUBLE_COLON: '::', T_DOUBLE_ARROW: '=>', T_ELLIPSIS: '...',
    T_LIST: 'array', T_INC: '++', T_DEC: '--', T_ATTRIBUTE: '#[', T_CURLY_OPEN: '{$', T_DOLLAR_OPEN_CURLY_BRACES: '${',
  }),
]) as Record<string, string>;

/** Thrown for every syntax error: one object, since nobody reads a message or a stack. */
export const SYNTAX_ERROR = new SyntaxError('The text is not PHP.');

type NodeBuilder = ((...fields: unknown[]) => unknown) & { destroy?: () => void };

/** The grammar starts these nodes after their first operand, or, having stepped back from a label, before it. */
const START_WITH_OPERAND: ReadonlySet<string> = new Set([
  'call', 'offsetlookup', 'propertylookup', 'nullsafepropertylookup', 'staticlookup', 'expressionstatement',
]);

const ignore = (): void => undefined;

/**
 * php-parser's grammar, fed with the scanner's tokens and keeping two offsets for each node. Its own lexer and its line and
 * column objects take most of its time.
 */
export class Parser extends stock.parser {
  protected tokens = new Tokens('');
  protected index = 0;
  /** Of the present token. */
  protected start = 0;
  /** The end of the last token that was taken. */
  protected end = 0;
  private depth = 0;

  constructor() {
    super({ tok: { ...TOKEN_TYPES }, EOF: 'end' }, new stock.AST());
    this.version = 805;
    // What the grammar asks of its lexer directly. It steps back by queueing a saved state and calling `next`.
    this.lexer = {
      getState: () => this.index,
      tokens: { push: ([, index]: [string, number]) => (this.index = index - 1) },
      keywords: {},
      yylloc: { first_offset: 0, prev_offset: 0 },
      heredoc_label: { finished: true },
      _input: '',
    };
  }

  protected load(tokens: Tokens): void {
    this.tokens = tokens;
    this.rewind(0, 0);
  }

  protected rewind(index: number, depth = this.depth): void {
    this.index = index - 1;
    this.depth = depth;
    this.next();
  }

  protected get nesting(): number {
    return this.depth;
  }

  protected enter(): void {
    if (++this.depth > MAX_NESTING) throw new RangeError('Nested too deeply.');
  }

  protected leave<T>(result: T): T {
    this.depth--;
    return result;
  }

  protected accept(type: string): boolean {
    if (this.token !== type) return false;
    this.next();
    return true;
  }

  protected take(type: string): void {
    if (!this.accept(type)) this.error();
  }

  next(): this {
    const { tokens } = this;
    const { types, offsets } = tokens;
    const index = ++this.index;
    const isInside = index > 0 && index < types.length;
    this.token = isInside ? types[index] as string : tokens.type(index);
    this.start = isInside ? offsets[2 * index] as number : tokens.start(index);
    this.end = isInside ? offsets[2 * index - 1] as number : tokens.end(index - 1);
    return this;
  }

  peek(): string {
    return this.tokens.type(this.index + 1);
  }

  peekSkipComments(): string {
    return this.peek();
  }

  text(): string {
    return this.tokens.text(this.index);
  }

  error(): never {
    throw SYNTAX_ERROR;
  }

  raiseError(): never {
    throw SYNTAX_ERROR;
  }

  expectEndOfStatement(): boolean {
    this.take(';');
    return true;
  }

  /** Strings are decoded later, from their source text. */
  resolve_special_chars(text: string): string {
    return text;
  }

  /** Starts a node. The grammar names its kind either here or as the builder's first argument. */
  node(kind?: string): NodeBuilder {
    const { start } = this;
    const plain = kind === undefined ? undefined : PLAIN_NODES.get(kind);
    const builder: NodeBuilder = plain ? (...fields) => plain(start, this.end, ...fields as never[])
      : kind === undefined ? this.build.bind(this, start) : this.build.bind(this, start, kind);
    // The grammar gives up only on these.
    if (!plain || kind === 'identifier') builder.destroy = ignore;
    return builder;
  }

  private build(start: number, kind: unknown, ...fields: unknown[]): unknown {
    const plain = PLAIN_NODES.get(kind as string);
    if (plain) return plain(start, this.end, ...fields as never[]);
    const node = new (this.ast[kind as string] ?? this.error())(...fields);
    node.start = START_WITH_OPERAND.has(node.kind) ? (fields[0] as Span).start : start;
    node.end = this.end;
    return node;
  }
}
