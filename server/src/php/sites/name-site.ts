import type { Span, SymbolKind, Use } from '../facts.ts';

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
