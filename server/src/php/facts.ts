import type { Expression } from './load-program.ts';

/** All that Loadstone keeps of a file: plain data, and a pure function of its text. */
export interface FileFacts {
  declarations: Declaration[];
  references: Reference[];
  includes: IncludeSite[];
  classes: ClassFacts[];
  /** Entry 0 is the file's top level; then every function, method, property hook and closure. */
  functions: FunctionFacts[];
  namespaces: NamespaceStatement[];
  /** The load programs, packed. Read them with `programOf`. */
  programs: PackedPrograms;
  /** Lower-case names whose existence check guards the whole file: it ends a constructor, or its result is kept or returned. */
  checkedNames: readonly string[];
  /** The methods, in lower case, that are called behind an existence check. */
  guardedCalls: { method: string; start: number; guards: readonly string[] }[];
  suppressions: Suppression[];
  /** The names of PHP files that stand at the end of quoted text, with the offset of the quote or slash before each. */
  namedFiles: readonly { name: string; offset: number }[];
  signs: Signs;
  /** The text does not parse: declarations are the scanner's, the rest is what could be recovered. */
  hasSyntaxError: boolean;
  /** Why the file was not analysed; completes "The file …". All else is then empty, or the scanner's. */
  skipped?: string;
}

export type PackedPrograms = readonly Uint8Array[];

export interface Span {
  start: number;
  end: number;
}

/** PHP's three symbol tables. Interfaces, traits and enums are classes. */
export type SymbolKind = 'class' | 'function' | 'constant';

/** The span is that of the name. */
export interface Declaration extends Span {
  kind: SymbolKind;
  keyword: 'class' | 'interface' | 'trait' | 'enum' | 'class_alias' | 'function' | 'const' | 'define';
  /** Fully qualified, without a leading backslash. */
  name: string;
  /** Whether PHP declares it on compiling the file, before the first statement runs. */
  hoisted: 'always' | 'if-parent-exists' | 'never';
  /** It stands in a branch, a loop or a function, or after a conditional `return`. */
  conditional: boolean;
  /** Index into `functions` of the code that holds it. */
  within: number;
  /** Index into `classes` or `functions`; absent for constants, aliases and what only the scanner saw. */
  definition?: number;
  /** A constant's value, or the name of an alias's original. */
  value?: Expression;
  /** The whole statement, with its attributes and without its docblock. */
  statement: Span;
}

/** The span is that of the name as written. `self`, `static`, `parent`, scalar types, `true`, `false` and `null` are no references. */
export interface Reference extends Span {
  kind: SymbolKind;
  /** As PHP resolves it: fully qualified, without a leading backslash, in the letter case that an autoloader is given. */
  name: string;
  /** For an unqualified function or constant in a namespace, the global name that PHP tries second. */
  fallback?: string;
  use: Use;
  within: number;
  /**
   * What was found to exist before this runs: the lower-case arguments of `class_exists`, `function_exists`, `defined`
   * and their kin; `php>=80100` or `php<80100` for a test of `PHP_VERSION_ID`; `on:NAME` for a constant that is true;
   * `php<>` for another version check; `*` for `extension_loaded` or an argument that is not literal.
   */
  guards?: readonly string[];
}

/** `default` is a use in a constant, property or parameter default, which PHP evaluates only on demand. */
export type Use =
  | 'new' | 'static' | 'extends' | 'implements' | 'trait' | 'default' | 'call' | 'read'
  | 'type' | 'catch' | 'instanceof' | 'attribute' | 'class-name' | 'import';

/** The span runs from the keyword to the end of the operand. */
export interface IncludeSite extends Span {
  keyword: 'include' | 'include_once' | 'require' | 'require_once';
  /** The operand, without parentheses around it. */
  path: Span;
  /** For `require realpath(…)`: what that call is given. */
  innerPath?: Span;
  within: number;
  /** As `Reference.guards`. */
  guards?: readonly string[];
  /** Where the innermost `if` branch around it ends. */
  branchEnd?: number;
  /** Behind `@`. */
  silenced: boolean;
  /** Something takes the include's value: an assignment, an argument, a `return`. A mere truth test does not. */
  valueUsed: boolean;
  /** For an operand that is a variable: the assignment above that has given it its value, and that value. */
  assignment?: Span & { value: Span };
  /** The literal text that the operand ends in, as `/lib/db.php` of `ROOT . '/lib/db.php'`, or that value if it names a PHP file; else empty. */
  tail: string;
  /** Of the operand's tokens. It tells whether an edit has changed them. */
  digest: number;
  /** Where `or die()` or `== true` became part of the operand: the part that was meant as the path, with its parentheses. */
  intendedPath?: Span;
}

export interface ClassFacts {
  /** Empty for an anonymous class. */
  name: string;
  /** Indexes into `references`. */
  parent?: number;
  interfaces: number[];
  traits: number[];
  constants: Member[];
  properties: Member[];
  staticProperties: Member[];
  /** Indexes into `functions`. */
  methods: number[];
}

export interface Member {
  name: string;
  value?: Expression;
}

/** The span is the whole function. */
export interface FunctionFacts extends Span {
  kind: 'file' | 'function' | 'method' | 'closure' | 'arrow';
  /** Fully qualified for a function, bare for a method, else empty. */
  name: string;
  /** Index into `classes` of the class that it stands in. */
  owner?: number;
  isStatic: boolean;
  isPrivate: boolean;
  /** It has `yield`, so a call runs none of it. */
  isGenerator: boolean;
  parameters: readonly Parameter[];
  /** A closure's `use` list. */
  captures: readonly { name: string; byReference: boolean }[];
  /** The offset just after the body's opening brace; 0 for a file, an arrow function or a method with no body. */
  bodyStart: number;
  /** Its own body includes, declares, defines or evals, or calls one of `LOADING_FUNCTIONS`. */
  loads: boolean;
  /** The same, for a reason other than a class, function or `const` statement. */
  loadsOthers?: boolean;
  /** Its own body calls `spl_autoload_register`. */
  registersLoader: boolean;
  /** Globals that it names in `global` or as a literal key of `$GLOBALS`; `*` for `global $$name`. */
  globalsUsed: readonly string[];
  /** Of those, the ones that it assigns, unsets or writes an element of; `*` for a write under a computed name. */
  globalsWritten: readonly string[];
  /** The other variables, parameters aside, that are not plainly assigned where they first stand. Empty for the top level. */
  firstRead: readonly string[];
}

export interface Parameter {
  name: string;
  byReference?: true;
  variadic?: true;
  promoted?: true;
  value?: Expression;
}

/** The span runs from the keyword to the end of the name. */
export interface NamespaceStatement extends Span {
  name: string;
  /** The code that it governs. */
  body: Span;
}

/** The span is that of the comment. */
export interface Suppression extends Span {
  codes: string[];
  reach: 'line' | 'next-line' | 'file';
}

/** What tells a script from a fragment, and a library file from a page. */
export interface Signs {
  shebang: boolean;
  /** The first top-level statement that is no declaration, import, `declare`, or white space outside the PHP tags. */
  firstStatement?: Span;
  /** The same, also passing over includes, `define`, `class_alias`, access guards, deprecation notices, existence checks and branches that hold only those and declarations. */
  firstSideEffect?: Span;
  /** The constant that a leading `defined('X') or die` (in any spelling) asks for; `*` for another guard against direct access. */
  accessGuard?: string;
  usesThis: boolean;
  returnsValue: boolean;
  /** The leading comment has a WordPress `Plugin Name:` header. */
  pluginHeader: boolean;
  /** The top level prints more than white space outside the PHP tags. */
  hasMarkup: boolean;
  /** White space that PHP prints: before the first opening tag, or from a top-level closing tag on, with the tag. */
  strayOutput: Span[];
  /** A `namespace` or `declare(strict_types)` statement demands that nothing be printed before it. */
  mustComeFirst: boolean;
}

/** What the scanner tells of a file without parsing it. */
export interface Outline {
  /** Classes at any depth, functions outside classes, `const`, and `define` and `class_alias` with literal names. */
  declarations: Pick<Declaration, 'kind' | 'keyword' | 'name' | 'start' | 'end'>[];
  /** It holds an include, `eval`, `define`, or a call of one of `LOADING_FUNCTIONS`. */
  loads: boolean;
  /** The same, outside every function and class body. */
  loadsAtTopLevel: boolean;
  registersLoader: boolean;
}

export const LOADING_FUNCTIONS: ReadonlySet<string> = new Set([
  'define', 'class_alias', 'spl_autoload_register', 'spl_autoload_unregister', 'spl_autoload_extensions', 'spl_autoload',
  'set_include_path', 'chdir',
]);
