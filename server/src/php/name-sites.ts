import type { Span, SymbolKind, Use } from './facts.ts';

/** Every place where a file writes a name, for fixes that rename, move or import. */
export interface NameSites {
  /** In order, and never empty: a file without `namespace` has one block, with an empty name and no `statement`. */
  blocks: NamespaceBlock[];
  /**
   * Where a missing `namespace` statement would go: the end of `<?php`, of the last leading `declare` or of the file's
   * docblock, before any line end. Absent if the file has no opening tag.
   */
  namespaceOffset?: number;
  /** Names in code that does not parse are missing. */
  hasSyntaxError: boolean;
}

export interface NamespaceBlock {
  name: string;
  nameSpan?: Span;
  /** From the keyword to just after the `;` or the opening brace. */
  statement?: Span;
  braced: boolean;
  /** From the end of `statement` to the closing brace, the next `namespace` or the end of the file. */
  body: Span;
  /** Where a new `use` line would go: the end of the last leading import, else of `statement`, else `namespaceOffset`; before any line end. */
  importOffset: number;
  imports: ImportStatement[];
  /** In order. The names in `imports` are not among them. */
  names: NameSite[];
}

/** The span runs from `use` to just after the `;`. */
export interface ImportStatement extends Span {
  /** As written after `use`; the items of a mixed group have their own. */
  kind: SymbolKind;
  /** `A\B` of `use A\B\{C, D}`: the name has no backslash at either end, the span lacks the last one. */
  prefix?: Span & { name: string };
  items: ImportItem[];
}

/** The span is the whole item, as `function c as d`, without a comma. */
export interface ImportItem extends Span {
  kind: SymbolKind;
  /** The name as written: in a group, without the prefix. */
  nameSpan: Span;
  /** Fully qualified, without a leading backslash. */
  name: string;
  /** The name that it goes by: the one after `as`, else its last part. */
  alias: string;
  /** Whether `as` is written. */
  aliased: boolean;
}

/** The span is that of `text`: in a string, without the quotes and without `::member`. */
export interface NameSite extends Span {
  kind: SymbolKind;
  origin: 'code' | 'docblock' | 'string' | 'declaration';
  /** As written, with any leading backslash, `namespace\` or doubled backslashes. */
  text: string;
  /** Fully qualified, without a leading backslash. */
  name: string;
  /** For an unqualified function or constant in a namespace, the global name that PHP tries second. */
  fallback?: string;
  /** For a name in code. */
  use?: Use;
  /** For a string. */
  quote?: '\'' | '"';
}
