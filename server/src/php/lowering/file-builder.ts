import type { Declaration, FileFacts, FunctionFacts, Span, SymbolKind, Use } from '../facts.ts';
import { MAX_CHAIN, MAX_GUARDS } from '../limits.ts';
import type { Expression, Statement, Variable } from '../load-program.ts';
import { NameScope, type ResolvedName } from '../name-scope.ts';
import { ownString } from '../own-string.ts';
import { ProgramPacker } from '../packing.ts';
import type { ExpressionNode, StatementNode } from '../syntax.ts';
import type { ImportItem } from '../tokens/imports.ts';
import { asUtf8 } from '../tokens/literals.ts';
import { type Checks, EXTENSION } from './checks.ts';
import { emptyFacts } from './empty-facts.ts';

/** What is known while one function's body, or the top level, is read. */
export interface Frame {
  index: number;
  facts: FunctionFacts;
  /** The variables that it writes, some more than once; `*` for one with a computed name. */
  written: string[];
  /** Where each variable first stands; null if it is assigned there. */
  firstUses: Map<string, Variable | null>;
  /** A branch or loop is being read. */
  conditional: boolean;
  /** A `return` has been passed. */
  mayHaveReturned: boolean;
  /** PHP would hoist a declaration here. */
  hoists: boolean;
  /** A default is being read, which PHP evaluates on demand. */
  onDemand: boolean;
  silenced: boolean;
}

export function newFrame(index: number, facts: FunctionFacts): Frame {
  const isFile = index === 0;
  return {
    index, facts, written: [], firstUses: new Map(),
    conditional: !isFile, mayHaveReturned: false, hoists: isFile, onDemand: false, silenced: false,
  };
}

/** The two ends of the recursion over the tree, handed in so that their modules need not import each other. */
export interface Lowering {
  expression(file: FileBuilder, node: ExpressionNode): Expression;
  statement(file: FileBuilder, node: StatementNode, into: Statement[]): void;
}

const TOO_DEEP = 'Nested too deeply.';
const DEFERRED_USES: ReadonlySet<Use> = new Set(['new', 'static', 'call', 'read']);

/** The state of the one pass that turns a syntax tree into facts. */
export class FileBuilder {
  readonly facts: FileFacts = emptyFacts();
  readonly programs = new ProgramPacker();
  /** The expressions that are existence checks. */
  readonly checks = new Map<Expression, Checks>();
  /** Each statement of the top level that stands in no other, with its program. */
  readonly topLevel: { node: StatementNode; program: Statement[] }[] = [];
  names = new NameScope('');
  frame: Frame;
  /** The class whose members are being read. */
  owner: { index: number; name: string; isTrait: boolean } | undefined;
  guards: readonly string[] = [];
  /** Where `__LINE__` was last counted. */
  line = { offset: 0, number: 1 };
  private resolved = noNames();
  private depth = 0;

  constructor(readonly text: string, private readonly lowering: Lowering, readonly isBytes = false) {
    const [top] = this.facts.functions as [FunctionFacts];
    top.end = text.length;
    this.frame = newFrame(0, top);
  }

  expression(node: ExpressionNode): Expression {
    if (++this.depth > MAX_CHAIN) throw new RangeError(TOO_DEEP);
    const expression = this.lowering.expression(this, node);
    this.depth--;
    return expression;
  }

  expressions(nodes: ExpressionNode[]): Expression[] {
    return nodes.map((node) => this.expression(node));
  }

  statement(node: StatementNode | null, into: Statement[] = []): Statement[] {
    if (++this.depth > MAX_CHAIN) throw new RangeError(TOO_DEEP);
    if (node) this.lowering.statement(this, node, into);
    this.depth--;
    return into;
  }

  source({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  /** A name or a string, as any other file would have the same bytes. */
  spelled(text: string): string {
    return this.isBytes ? asUtf8(text) : text;
  }

  enterNamespace(name: string): void {
    this.names = new NameScope(name);
    this.resolved = noNames();
  }

  addImport(item: ImportItem): void {
    this.names.addImport(item);
    if (this.resolved.class.size + this.resolved.function.size + this.resolved.constant.size > 0) this.resolved = noNames();
  }

  /** Returns the index of the new reference. */
  refer(kind: SymbolKind, written: Span & { name: string }, use: Use): number {
    const { name, fallback } = use === 'import' ? { name: ownString(this.spelled(written.name)), fallback: undefined } : this.resolve(kind, written.name);
    const { frame, guards } = this;
    return this.facts.references.push({
      kind, name, fallback, use: frame.onDemand && DEFERRED_USES.has(use) ? 'default' : use,
      within: frame.index, start: written.start, end: written.end, guards: guards.length > 0 ? guards : undefined,
    }) - 1;
  }

  /** Returns the new declaration, after its index. */
  declare(kind: SymbolKind, keyword: Declaration['keyword'], name: string, { start, end }: Span, statement: Span): [number, Declaration] {
    const { frame } = this;
    const conditional = frame.conditional || frame.mayHaveReturned;
    const declaration: Declaration = {
      kind, keyword, name: ownString(this.spelled(name)), start, end, hoisted: 'never', conditional, within: frame.index, statement,
      definition: undefined, value: undefined,
    };
    frame.facts.loads = true;
    return [this.facts.declarations.push(declaration) - 1, declaration];
  }

  noteLoading(): void {
    this.frame.facts.loads = this.frame.facts.loadsOthers = true;
  }

  /** Guards the rest of the block. */
  addGuards(names: readonly string[]): void {
    for (const name of names) {
      const guard = name === EXTENSION || this.guards.length >= MAX_GUARDS ? '*' : name;
      if (!this.guards.includes(guard)) this.guards = [...this.guards, guard];
    }
  }

  /** Reads code that PHP compiles as an inner statement, behind more guards. */
  nested<T>(names: readonly string[], read: () => T, conditional = this.frame.conditional): T {
    const { frame, guards } = this;
    const { conditional: wasConditional, hoists } = frame;
    this.addGuards(names);
    frame.conditional = conditional;
    frame.hoists = false;
    const result = read();
    frame.conditional = wasConditional;
    frame.hoists = hoists;
    this.guards = guards;
    return result;
  }

  /** The same, for code that may not run. */
  branch<T>(names: readonly string[], read: () => T): T {
    return this.nested(names, read, true);
  }

  /** Reads with one of the frame's switches on. */
  during<T>(flag: 'onDemand' | 'silenced', read: () => T): T {
    const { frame } = this;
    const before = frame[flag];
    frame[flag] = true;
    const result = read();
    frame[flag] = before;
    return result;
  }

  /** A file uses most of its names several times. */
  private resolve(kind: SymbolKind, written: string): ResolvedName {
    const known = kind === 'class' ? this.resolved.class : kind === 'function' ? this.resolved.function : this.resolved.constant;
    let resolved = known.get(written);
    if (!resolved) {
      const { name, fallback } = this.names.resolve(kind, written);
      known.set(written, (resolved = { name: ownString(this.spelled(name)), fallback: fallback && ownString(this.spelled(fallback)) }));
    }
    return resolved;
  }
}

function noNames(): Record<SymbolKind, Map<string, ResolvedName>> {
  return { class: new Map(), function: new Map(), constant: new Map() };
}
