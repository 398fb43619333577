import { emptyFacts } from '../empty-facts.ts';
import type { ClassFacts, Declaration, FileFacts, FunctionFacts, Span, SymbolKind, Use } from '../facts.ts';
import { MAX_GUARDS } from '../limits.ts';
import { NameScope } from '../name-scope.ts';
import { checksOf, EXTENSION } from '../notes/checks.ts';
import { type Checks, NO_CHECKS } from '../notes/outcomes.ts';
import { ownString } from '../own-string.ts';
import { ProgramWriter } from '../packing/writer.ts';
import type { ImportItem } from '../tokens/imports.ts';
import { asUtf8 } from '../tokens/literals.ts';
import { Token } from '../tokens/token.ts';
import type { Tokens } from '../tokens/tokens.ts';
import { Cursor } from './cursor.ts';
import { roleOf } from './roles.ts';
import { Feature } from './features.ts';
import { Variables } from './variables.ts';
import { type Meaning, type Word, wordAt } from './words.ts';

/** What is known while one function's body, or the top level, is read. */
export interface Frame {
  index: number;
  facts: FunctionFacts;
  /** The branches and loops around this point. */
  branches: number;
  /** The statements around it that keep PHP from hoisting a declaration. */
  blocks: number;
  /** The defaults around it, which PHP evaluates on demand. */
  defaults: number;
  /** The `@` before it. */
  silencers: number;
  /** A `return` has been passed. */
  mayHaveReturned: boolean;
  /** It writes a variable with a computed name. */
  writesAny: boolean;
}

export function newFrame(index: number, facts: FunctionFacts): Frame {
  const depth = Number(index > 0);
  return { index, facts, branches: depth, blocks: depth, defaults: 0, silencers: 0, mayHaveReturned: false, writesAny: false };
}

/** The ends of the grammar's recursion, handed in so that its modules need not import each other. */
export interface Grammar {
  /** With no operator that binds more loosely than the level. */
  expression(file: FileBuilder, level: number): Feature;
  /** Without operators. */
  operand(file: FileBuilder): Feature;
  /** The body of an `if` or a loop. */
  statement(file: FileBuilder): Feature;
  /** One in a list, which may be a declaration. */
  listed(file: FileBuilder): Feature;
}

/** All files without a namespace or an import share this one, and with it what their names stand for. */
const GLOBAL_SCOPE = 0;
let scopes = GLOBAL_SCOPE;

/** The state of the one pass that turns tokens into facts. `attempt` has to restore whatever a statement can change in it. */
export class FileBuilder extends Cursor {
  readonly facts: FileFacts = emptyFacts();
  readonly out = new ProgramWriter();
  readonly variables = new Variables();
  names = new NameScope('');
  frame: Frame;
  /** The class whose members are being read. */
  owner: { index: number; facts: ClassFacts; isTrait: boolean } | undefined = undefined;
  guards: readonly string[] = [];
  /** A second result of `expression`, for `require 'a.php' or die()`: where its last operators that give a boolean begin, or 0 if it ends in none. */
  beforeTests = 0;
  /** By depth, where a branch has last ended. */
  readonly branchEnds: number[] = [0, 0];
  /** Where `__LINE__` was last counted. */
  line = { offset: 0, number: 1 };
  /** So far, where the grammar `recovers` from them. */
  errors = 0;
  private scope: number;

  constructor(tokens: Tokens, readonly grammar: Grammar, readonly isBytes: boolean, readonly recovers: boolean) {
    super(tokens);
    const [top] = this.facts.functions as [FunctionFacts];
    top.end = this.text.length;
    this.frame = newFrame(0, top);
    this.scope = isBytes ? ++scopes : GLOBAL_SCOPE;
  }

  expression(): Feature {
    return this.grammar.expression(this, 0);
  }

  parenthesized(): Feature {
    this.take(Token['(']);
    const features = this.grammar.expression(this, 0);
    this.take(Token[')']);
    return features;
  }

  operand(): Feature {
    const outer = this.enter();
    const features = this.grammar.operand(this);
    this.leave(outer);
    return features;
  }

  /** The present token, without so many characters at its start. */
  word(skipped = 0): Word {
    return wordAt(this.text, this.units, this.start + skipped, this.stop);
  }

  /** Takes it as a field of the last code. */
  takeText(skipped: number): void {
    const { out, start, stop } = this;
    if (!out.plainText(this.units, start + skipped, stop)) out.text(this.text.slice(start + skipped, stop));
    this.next();
  }

  /** A name or a string, as any other file would have the same bytes. */
  spelled(text: string): string {
    return this.isBytes ? asUtf8(text) : text;
  }

  enterNamespace(name: string): void {
    this.names = new NameScope(name);
    this.scope = ++scopes;
  }

  addImport(item: ImportItem): void {
    this.names.addImport(item);
    this.scope = ++scopes;
    this.addReference(item.kind, { name: ownString(this.spelled(item.name)), fallback: undefined }, item.nameSpan.start, item.nameSpan.end, 'import');
  }

  meaningOf(kind: SymbolKind, word: Word): Meaning {
    const known = kind === 'class' ? word.class : kind === 'function' ? word.function : word.constant;
    return known?.scope === this.scope ? known : (word[kind] = this.resolve(kind, word));
  }

  /** Takes the present token. Returns the index of the new reference. */
  refer(kind: SymbolKind, meaning: Meaning, use: Use): number {
    const { start, stop } = this;
    const isDeferred = this.frame.defaults > 0 && (use === 'new' || use === 'static' || use === 'call' || use === 'read');
    this.next();
    return this.addReference(kind, meaning, start, stop, isDeferred ? 'default' : use);
  }

  /** Returns the new declaration, after its index. */
  declare(kind: SymbolKind, keyword: Declaration['keyword'], name: string, { start, end }: Span, statement: Span): [number, Declaration] {
    const { frame } = this;
    const conditional = frame.branches > 0 || frame.mayHaveReturned;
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

  /** What the expression that was written since the mark vouches for. */
  checksSince(mark: number, features: Feature): Checks {
    return features & Feature.check ? checksOf(this.out.readBack(mark), this.facts.references) : NO_CHECKS;
  }

  /** Guards the rest of the block. */
  addGuards(names: readonly string[]): void {
    for (let index = 0; index < names.length; index++) {
      const guard = names[index] === EXTENSION || this.guards.length >= MAX_GUARDS ? '*' : names[index] as string;
      if (!this.guards.includes(guard)) this.guards = [...this.guards, guard];
    }
  }

  /** For code that may not run, behind more guards. Returns what `leaveBranch` needs. */
  enterBranch(names: readonly string[]): readonly string[] {
    const { frame, guards } = this;
    this.addGuards(names);
    frame.branches++;
    frame.blocks++;
    return guards;
  }

  /** Returns the guards that held at its end. */
  leaveBranch(outer: readonly string[]): readonly string[] {
    const { frame, guards } = this;
    while (this.branchEnds.length < frame.branches) this.branchEnds.push(0);
    this.branchEnds[frame.branches--] = this.end;
    frame.blocks--;
    this.guards = outer;
    return guards;
  }

  private addReference(kind: SymbolKind, { name, fallback }: Pick<Meaning, 'name' | 'fallback'>, start: number, end: number, use: Use): number {
    const { guards } = this;
    return this.facts.references.push({ kind, name, fallback, use, within: this.frame.index, start, end, guards: guards.length > 0 ? guards : undefined }) - 1;
  }

  private resolve(kind: SymbolKind, word: Word): Meaning {
    const { name, fallback } = this.names.resolve(kind, word.text);
    const role = kind === 'class' || (fallback ?? name) === word.text ? word.role : roleOf(name);
    return { name: ownString(this.spelled(name)), fallback: fallback && ownString(this.spelled(fallback)), scope: this.scope, role };
  }
}
