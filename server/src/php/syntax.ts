import type { Span } from './facts.ts';
import type { ImportStatement } from './tokens/imports.ts';

/** The parts of php-parser's tree that Loadstone reads, with offsets in place of its locations. */
type Node<Kind extends string, Fields = unknown> = Span & { kind: Kind } & Fields;

export type Identifier = Node<'identifier', { name: string }>;
/** The name is as written. */
export type Name = Node<'name', { name: string }>;
export type VariableNode = Node<'variable', { name: string | ExpressionNode; byref?: boolean }>;
export type Block = Node<'block', { children: (StatementNode | null)[] }>;
export type Attributes = Node<'attrgroup', { attrs: Node<'attribute', { name: string; args: ArgumentNode[] }>[] }>[];
export type ClassKeyword = Node<'selfreference' | 'parentreference' | 'staticreference'>;
export type TypeNode =
  | Name | ClassKeyword | Node<'typereference'> | Node<'uniontype' | 'intersectiontype', { types: (TypeNode | null)[] }>;

export type ArgumentNode =
  | ExpressionNode
  | Node<'variadic', { what: ExpressionNode }>
  | Node<'namedargument', { name: string; value: ExpressionNode }>
  | Node<'variadicplaceholder'>;

export type Entry = Node<'entry', { key: ExpressionNode | null; value: ExpressionNode; byRef: boolean; unpack: boolean }> | Node<'noop'>;
/** `literal` and `encapsedpart` are a name in braces. */
export type MemberName =
  | Identifier | VariableNode | Node<'literal', { value: ExpressionNode }> | Node<'encapsedpart', { expression: ExpressionNode }>;
export type Lookup = Node<'propertylookup' | 'nullsafepropertylookup' | 'staticlookup', { what: ExpressionNode; offset: MemberName }>;
export type Binary = Node<'bin', { type: string; left: ExpressionNode; right: ExpressionNode }>;
export type Include = Node<'include', { once: boolean; require: boolean; target: ExpressionNode }>;
export type CallNode = Node<'call', { what: ExpressionNode; arguments: ArgumentNode[] }>;
export type New = Node<'new', { what: ExpressionNode | ClassNode; arguments: ArgumentNode[] }>;
export type Match = Node<'match', { cond: ExpressionNode; arms: { conds: ExpressionNode[] | null; body: ExpressionNode }[] }>;
export type Interpolation = Node<'encapsed', { value: { expression: ExpressionNode }[] }>;
export type Assignment = Node<'assign', { operator: string; left: ExpressionNode; right: ExpressionNode }>;
/** Every prefix operator. The type of a cast is the lower-case word in its parentheses. */
export type Unary = Node<'unary', { type: string; what: ExpressionNode }>;

export type ExpressionNode =
  | Name | Identifier | ClassKeyword | VariableNode | Lookup | Binary | Unary | Assignment | Include | CallNode | New | Match
  | Interpolation
  | Node<'string' | 'number' | 'magic' | 'nullkeyword' | 'data'>
  | Node<'boolean', { value: boolean }>
  | Node<'group', { inner: ExpressionNode }>
  | Node<'array' | 'list', { items: Entry[] }>
  | Node<'offsetlookup', { what: ExpressionNode; offset: ExpressionNode | false }>
  | Node<'pre' | 'post', { type: string; what: ExpressionNode }>
  | Node<'retif', { test: ExpressionNode; trueExpr: ExpressionNode | null; falseExpr: ExpressionNode }>
  | Node<'isset', { variables: ExpressionNode[] }>
  | Node<'empty', { expression: ExpressionNode }>
  | Node<'eval', { source: ExpressionNode }>
  | Node<'exit' | 'clone', { arguments: ArgumentNode[] }>
  | Node<'throw', { what: ExpressionNode }>
  | Node<'yield', { key: ExpressionNode | null; value: ExpressionNode | null }>
  | FunctionNode<'closure' | 'arrowfunc'>;

export type FunctionNode<Kind extends string = 'function' | 'method' | 'closure' | 'arrowfunc' | 'propertyhook'> =
  Node<Kind, FunctionFields>;

interface FunctionFields {
  name?: Identifier | string;
  arguments?: ParameterNode[];
  /** A property hook's. */
  parameter?: ParameterNode | null;
  uses?: VariableNode[];
  type?: TypeNode | null;
  isStatic?: boolean;
  isPrivate?: boolean;
  attrGroups?: Attributes;
  body?: Block | ExpressionNode | null;
}

export interface Property {
  name: Identifier;
  type: TypeNode | null;
  value: ExpressionNode | null;
  hooks?: FunctionNode[];
}
export type ParameterNode = Property & { byref: boolean; variadic: boolean; flags: number; attrGroups?: Attributes };
export type Constant = Node<'constant', { name: Identifier; value: ExpressionNode }>;

export type ClassNode = Node<'class' | 'interface' | 'trait' | 'enum', {
  name: Identifier | null;
  extends?: Name | Name[] | null;
  implements?: Name[] | null;
  attrGroups?: Attributes;
  body: MemberNode[];
}>;

export type MemberNode = { attrGroups?: Attributes; isStatic?: boolean; isPrivate?: boolean } & (
  | FunctionNode<'method'>
  | Node<'classconstant', { type: TypeNode | null; constants: Constant[] }>
  | Node<'enumcase', { name: Identifier; value: ExpressionNode | null }>
  | Node<'propertystatement', { properties: Property[] }>
  | Node<'traituse', { traits: Name[]; adaptations: { trait: Name | null; instead?: Name[] }[] | null }>
  | Lost
);

/** Code that does not parse, and the block that follows it, read as what it seems to belong to. */
export type Lost = Node<'lost', { mayGuard: boolean; body?: Block | FunctionNode<'closure'> | ClassNode }>;
/** `head` runs from the keyword to just after the `;` or the opening brace. */
export type Namespace = Node<'namespace', { nameSpan?: Span; head: Span; withBrackets: boolean; children: StatementNode[] }>;
export type If = Node<'if', { test: ExpressionNode; body: StatementNode | null; alternate: StatementNode | null }>;
export type Switch = Node<'switch', { test: ExpressionNode; body: { children: { test: ExpressionNode | null; body: Block }[] } }>;
export type Try = Node<'try', {
  body: Block;
  catches: { what: Name[]; variable: VariableNode | null; body: Block }[];
  always: Block | null;
}>;
export type Loop =
  | Node<'while' | 'do', { test: ExpressionNode; body: StatementNode | null }>
  | Node<'for', { init: ExpressionNode[]; test: ExpressionNode[]; increment: ExpressionNode[]; body: StatementNode | null }>
  | Node<'foreach', { source: ExpressionNode; key: ExpressionNode | null; value: ExpressionNode; body: StatementNode | null }>;
export type Declare = Node<'declare', { directives: { key: Identifier }[]; children: (StatementNode | null)[] }>;

export type StatementNode = { attrGroups?: Attributes } & (
  | Block | Lost | Namespace | If | Switch | Try | Loop | Declare | ClassNode | FunctionNode<'function'>
  | Node<'expressionstatement', { expression: ExpressionNode }>
  | Node<'echo', { expressions: ExpressionNode[] }>
  | Node<'inline' | 'goto' | 'label'>
  | Node<'return', { expr: ExpressionNode | null }>
  | Node<'break' | 'continue', { level: ExpressionNode | null }>
  | Node<'throw', { what: ExpressionNode }>
  | Node<'global', { items: VariableNode[] }>
  | Node<'static', { variables: (VariableNode | Node<'staticvariable', { variable: VariableNode; defaultValue: ExpressionNode }>)[] }>
  | Node<'unset', { variables: ExpressionNode[] }>
  | Node<'constantstatement', { constants: Constant[] }>
  | Node<'import', { statement: ImportStatement }>
);
