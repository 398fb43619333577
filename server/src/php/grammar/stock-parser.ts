import type {
  ArgumentNode, Attributes, Block, Entry, ExpressionNode, FunctionNode, MemberNode, Namespace, New, ParameterNode, StatementNode, TypeNode,
} from '../syntax.ts';

/** php-parser's list of a member's modifiers. Loadstone needs only whether it is static, which is in place 1. */
export type Flags = [visibility: [number, number], isStatic: number, abstractOrFinal: number, isReadonly: number];

/** The methods of php-parser's `Parser` that Loadstone calls or overrides; its own typings leave them out. */
export interface StockParser {
  token: string;
  version: number;
  lexer: object;
  ast: Record<string, new (...fields: unknown[]) => { kind: string; start: number; end: number }>;
  expect(token: string): boolean;
  read_top_statement(): StatementNode | null;
  read_statement(): StatementNode | null;
  read_namespace(): Namespace;
  read_code_block(): Block;
  read_attr_list(): Attributes;
  read_expr_item(): ExpressionNode;
  read_new_expr(): New;
  read_match_arms(): unknown;
  read_array(): ExpressionNode;
  read_array_pair(isShort: boolean): Entry | undefined;
  read_variable(isClassName: boolean, isInString: boolean): ExpressionNode;
  read_what(isStatic: boolean): unknown;
  recursive_variable_chain_scan(base: ExpressionNode, isClassName: boolean, isInString: boolean): ExpressionNode;
  read_argument(): ArgumentNode;
  read_argument_list(): ArgumentNode[];
  read_inline_function(flags: number[] | undefined, attributes: Attributes): FunctionNode<'closure' | 'arrowfunc'>;
  read_function_declaration(type: number, isStatic: boolean, attributes: Attributes): FunctionNode<'method'>;
  read_parameter(isConstructor: boolean): ParameterNode;
  read_type(): TypeNode | null;
  read_trait_use_statement(): MemberNode;
  read_enum_case(): MemberNode;
  read_constant_list(flags: Flags): MemberNode;
  read_variable_list(flags: Flags): MemberNode;
}
