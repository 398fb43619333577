import type { Span } from './facts.ts';

/**
 * The load program: a function's code, reduced to what can decide which files load and which variables are set.
 * Numbers named `reference`, `declaration`, `site`, `function` and `definition` index the lists of the file's facts.
 */
export type Statement =
  | { op: 'expression'; value: Expression }
  /** `echo`, and text outside the PHP tags, which has no values. */
  | { op: 'output'; values: Expression[] }
  /** `elseif` nests in `otherwise`. */
  | { op: 'if'; test: Expression; then: Statement[]; otherwise: Statement[] }
  | { op: 'switch'; subject: Expression; cases: { test?: Expression; body: Statement[] }[] }
  /** `while`, `do` and `for`, whose first part comes before it as statements. No test means for ever. */
  | { op: 'loop'; test?: Expression; step: Expression[]; body: Statement[]; testsLast: boolean }
  | { op: 'foreach'; subject: Expression; key?: Expression; value: Expression; byReference: boolean; body: Statement[] }
  | { op: 'try'; body: Statement[]; catches: { variable?: Variable; body: Statement[] }[]; always: Statement[] }
  | { op: 'return'; value?: Expression }
  | { op: 'break' | 'continue'; levels: number }
  /** A `goto` or its label, or code that did not parse: anything may have happened. */
  | { op: 'lost' }
  | { op: 'global'; variables: (Variable | DynamicVariable)[] }
  | { op: 'static'; variable: Variable; value?: Expression }
  | { op: 'unset'; targets: Expression[] }
  /** A class, function or `const` statement, hoisted or not. `define` and `class_alias` stay calls. */
  | { op: 'declare'; declaration: number };

export type Expression =
  /** Also `__NAMESPACE__`, `__CLASS__`, `__FUNCTION__`, `__METHOD__`, `__LINE__` and `Name::class`. */
  | { op: 'literal'; value: Scalar }
  | { op: 'file' | 'dir' }
  | { op: 'constant'; reference: number }
  | Variable
  | DynamicVariable
  /** No key is `$list[]`. */
  | { op: 'index'; base: Expression; key?: Expression }
  | { op: 'property'; base: Expression; name: Expression }
  | { op: 'staticProperty'; owner: ClassName; name: Expression }
  /** The name `class` is `self::class`, `static::class` or `$object::class`. */
  | { op: 'classConstant'; owner: ClassName; name: string }
  /** Also `list()` as a target, where a skipped place is an `unknown` with no parts. */
  | { op: 'array'; items: Item[] }
  /** A whole chain of `.`, or an interpolated string. */
  | { op: 'concat'; parts: Expression[] }
  /** `<>` is `!=`. */
  | { op: 'binary'; operator: string; left: Expression; right: Expression }
  | { op: 'and' | 'or' | 'coalesce'; left: Expression; right: Expression }
  | { op: 'unary'; operator: UnaryOperator; value: Expression }
  | { op: 'ternary'; test: Expression; then?: Expression; otherwise: Expression }
  /** An arm with no tests is the default. */
  | { op: 'match'; subject: Expression; arms: { tests: Expression[]; value: Expression }[] }
  /** `.=` has the operator `.`, `??=` has `??`. `$i++` is `+` of 1 with `yieldsOld`. */
  | { op: 'assign'; target: Expression; value: Expression; operator?: string; byReference?: true; yieldsOld?: true }
  | { op: 'isset'; values: Expression[] }
  | { op: 'empty'; value: Expression }
  | { op: 'instanceof'; value: Expression; owner: ClassName }
  | Call
  | { op: 'closure'; function: number }
  | { op: 'include'; site: number; path: Expression }
  | { op: 'eval'; code: Expression }
  | { op: 'exit' | 'throw'; value?: Expression }
  /** Anything else. Its parts still run, in order, for what they read, write and load. */
  | { op: 'unknown'; parts: Expression[] };

export type Scalar = string | number | boolean | null;
export type UnaryOperator = '!' | '-' | '@' | 'clone' | 'string' | 'int' | 'bool' | 'array' | 'object';

/** The name has no `$`. Covers `$this` and the superglobals. */
export interface Variable {
  op: 'variable';
  name: string;
  start: number;
}

export interface DynamicVariable {
  op: 'dynamicVariable';
  name: Expression;
}

/** An index into `references`, a keyword, or an expression that gives a name or an object. */
export type ClassName = number | 'self' | 'static' | 'parent' | Expression;

export interface Item {
  key?: Expression;
  value: Expression;
  spread?: true;
  byReference?: true;
}

export interface Argument {
  name?: string;
  value: Expression;
  spread?: true;
}

/** No `args` is the first-class callable `f(...)`. `$x |> $f` is a call of `$f`. */
export type Call = Span & { args?: Argument[] } & (
  /** A number indexes `references`. `declaration` is set on a `define` or `class_alias` that has one. */
  | { op: 'call'; callee: number | Expression; declaration?: number }
  | { op: 'methodCall'; receiver: Expression; name: Expression }
  | { op: 'staticCall'; owner: ClassName; name: Expression }
  | { op: 'new'; owner: ClassName }
  | { op: 'newAnonymous'; definition: number }
);
