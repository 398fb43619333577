import { OperatorParser } from './grammar/operators.ts';
import type { Flags } from './grammar/stock-parser.ts';
import type {
  Attributes, Block, ExpressionNode, FunctionNode, MemberNode, Namespace, New, ParameterNode, StatementNode,
} from './syntax.ts';
import { readImport } from './tokens/imports.ts';

/** The grammar's numbers for kinds of function. */
const CLOSURE = 1;
const METHOD = 2;

const MODIFIERS: ReadonlySet<string> = new Set(['public', 'protected', 'private', 'static', 'abstract', 'final', 'readonly', 'var']);

/**
 * Mends what php-parser 3.7's grammar gets wrong or leaves out. The faults of its lexer go with the lexer, and those of its
 * operators with `OperatorParser`. test/unit/php/parser-faults.test.js tells when a fault is gone.
 */
export class MendedParser extends OperatorParser {
  protected hasSyntaxError = false;

  /** In a block it drops the attributes of a class, and refuses a `readonly` one. */
  read_inner_statement(): StatementNode | null {
    return this.read_top_statement();
  }

  /** It drops the attributes of a constant, and takes a closure at the start of a statement for a declaration. */
  override read_top_statement(): StatementNode | null {
    const start = this.start;
    const attrGroups = this.token === '#[' ? this.read_attr_list() : undefined;
    const isExpression = this.token === 'variable' || (this.token === 'name' && this.peek() !== ':') || this.startsClosure();
    const statement = isExpression ? this.readExpressionStatement() : super.read_top_statement();
    return statement && attrGroups ? Object.assign(statement, { attrGroups, start }) : statement;
  }

  private startsClosure(): boolean {
    if (this.token === 'static') return this.peek() === 'function' || this.peek() === 'fn';
    return this.token === 'function' && this.afterFunctionKeyword() === '(';
  }

  private afterFunctionKeyword(): string {
    return this.tokens.type(this.index + (this.peek() === '&' ? 2 : 1));
  }

  private readExpressionStatement(): StatementNode {
    const start = this.start;
    const expression = this.read_expr();
    this.take(';');
    return { kind: 'expressionstatement', expression, start, end: this.end };
  }

  /** It has no limit but the stack's, which differs between threads. */
  override read_code_block(): Block {
    this.enter();
    return this.leave(super.read_code_block());
  }

  /** It keeps no position for the name, and takes a namespace inside a block. */
  override read_namespace(): Namespace {
    if (this.nesting > 0) this.error();
    const { tokens, index } = this;
    const nameSpan = this.peek() === 'name' ? tokens.span(index + 1) : undefined;
    const head = { start: tokens.start(index), end: tokens.end(index + (nameSpan ? 2 : 1)) };
    return Object.assign(super.read_namespace(), { nameSpan, head });
  }

  /** It keeps no position for the names. */
  read_use_statement(): StatementNode {
    const { statement, next, isComplete } = readImport(this.tokens, this.index);
    if (!isComplete) this.hasSyntaxError = true;
    this.rewind(next);
    return { kind: 'import', statement, start: statement.start, end: statement.end };
  }

  /** It refuses properties of an interface or with a type in parentheses, and lets a constant's attributes leak to the next member. */
  read_class_body(): MemberNode[] {
    const members: MemberNode[] = [];
    while (this.token !== '}' && this.token !== 'end') members.push(this.readMember());
    this.take('}');
    return members;
  }

  read_interface_body(): MemberNode[] {
    return this.read_class_body();
  }

  protected readMember(): MemberNode {
    const start = this.start;
    const attrGroups = this.read_attr_list();
    const modifiers = this.readModifiers();
    const member = this.readBareMember(modifiers.length > 0);
    member.start = start;
    member.attrGroups = attrGroups;
    member.isStatic = modifiers.includes('static');
    member.isPrivate = modifiers.includes('private');
    return member;
  }

  private readBareMember(hasModifiers: boolean): MemberNode {
    const flags: Flags = [[-1, -1], 0, 0, 0];
    if (this.token === 'use') return this.read_trait_use_statement();
    if (this.token === 'function') {
      const method = this.read_function_declaration(METHOD, false, []);
      if (!this.accept(';')) method.body = this.read_code_block();
      return method;
    }
    if (this.token !== 'const' && this.token !== 'case') return hasModifiers ? this.read_variable_list(flags) : this.error();
    const member = this.token === 'case' ? this.read_enum_case() : this.read_constant_list(flags);
    this.take(';');
    return member;
  }

  private readModifiers(): string[] {
    const modifiers: string[] = [];
    while (MODIFIERS.has(this.token)) {
      modifiers.push(this.token);
      if (this.next().token === '(' && this.tokens.type(this.index + 2) === ')') this.rewind(this.index + 3);
    }
    return modifiers;
  }

  /** It refuses `final`, and all but one order of the modifiers. */
  read_promoted(): [number, number] {
    return [Number(this.readModifiers().length > 0 || this.tokens.type(this.index - 1) === 'readonly'), 0];
  }

  /** It refuses `readonly` unless `__construct` is in lower case. */
  override read_parameter(): ParameterNode {
    return super.read_parameter(true);
  }

  /** It takes the constant in `new (NAME)` for a class. */
  override read_new_expr(): New {
    const isComputed = this.peek() === '(';
    const node = super.read_new_expr();
    const inner = node.what;
    if (isComputed && inner.kind === 'name') node.what = { kind: 'group', inner, start: inner.start, end: inner.end };
    return node;
  }

  /** It accepts a function or method without a name. */
  override read_function_declaration(type: number, isStatic: boolean, attributes: Attributes): FunctionNode<'method'> {
    if (type !== CLOSURE && this.afterFunctionKeyword() !== 'name') this.error();
    return super.read_function_declaration(type, isStatic, attributes);
  }

  /** It accepts a comma before the first arm. */
  override read_match_arms(): unknown {
    return this.token === ',' ? this.error() : super.read_match_arms();
  }

  /** It refuses `a()::B->c`. */
  override read_what(): unknown {
    return super.read_what(false);
  }

  /** It takes the hooks in `public $a = B { get; }` for a PHP 5 string offset. */
  override recursive_variable_chain_scan(base: ExpressionNode, isClassName: boolean, isInString: boolean): ExpressionNode {
    const opensHooks = this.token === '{' && (base.kind !== 'staticlookup' || base.offset.kind === 'identifier');
    return opensHooks ? base : super.recursive_variable_chain_scan(base, isClassName, isInString);
  }
}
