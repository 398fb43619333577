import type { FileFacts, Span } from './facts.ts';
import { NameScope } from './name-scope.ts';
import { factsOfTokens } from './read-facts.ts';
import { docblockSites, localTypeNames } from './sites/docblocks.ts';
import { findImports, namespaceOffsetOf } from './sites/header.ts';
import type { NameSite } from './sites/name-site.ts';
import { stringSites } from './sites/strings.ts';
import type { ImportStatement } from './tokens/imports.ts';
import { tokenize } from './tokens/tokenize.ts';
import type { ReadOptions, Tokens } from './tokens/tokens.ts';

export type { NameSite } from './sites/name-site.ts';
export type { ImportItem, ImportStatement } from './tokens/imports.ts';

/** Every place where a file writes a name, for fixes that rename, move or import. */
export interface NameSites {
  /** In order, and never empty: a file without `namespace` has one block, with an empty name and no `statement`. */
  blocks: NamespaceBlock[];
  /**
   * Where a missing `namespace` statement would go: the end of `<?php`, of the last leading `declare` or of the file's
   * docblock, before any line end. Absent if the file has no opening tag.
   */
  namespaceOffset?: number;
  /** Names in code that does not parse, or is past a limit, are missing. */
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
  /** Where a new `use` line would go: the end of the last leading import, else of `statement`, else `namespaceOffset`. */
  importOffset: number;
  imports: ImportStatement[];
  /** In order. The names in `imports` are not among them. */
  names: NameSite[];
}

export function readNameSites(text: string, options: ReadOptions): NameSites {
  const tokens = tokenize(text, options);
  const facts = factsOfTokens(tokens);
  const namespaceOffset = namespaceOffsetOf(tokens);
  const blocks = blocksOf(facts, text, namespaceOffset);
  const imports = findImports(tokens, facts);
  const sites = [...codeSites(facts, text), ...stringSites(tokens)];
  const localTypes = localTypeNames(tokens);
  blocks.forEach((block, index) => {
    // What stands between two blocks, such as the file's docblock, counts to the later one.
    const from = blocks[index - 1]?.body.end ?? 0;
    const holds = ({ start }: Span): boolean => start >= from && (start < block.body.end || index === blocks.length - 1);
    const scope = new NameScope(block.name);
    block.imports = imports.filter(holds);
    for (const item of block.imports.flatMap((statement) => statement.items)) scope.addImport(item);
    block.importOffset = afterLeadingImports(tokens, block);
    const documented = tokens.comments.filter(holds).flatMap((comment) => docblockSites(text, comment, scope, localTypes));
    block.names = [...sites.filter(holds), ...documented].sort((a, b) => a.start - b.start);
  });
  return { blocks, namespaceOffset, hasSyntaxError: facts.hasSyntaxError || facts.skipped !== undefined };
}

function blocksOf({ namespaces }: FileFacts, text: string, namespaceOffset = 0): NamespaceBlock[] {
  if (namespaces.length === 0) {
    return [{ name: '', braced: false, body: { start: 0, end: text.length }, importOffset: namespaceOffset, imports: [], names: [] }];
  }
  return namespaces.map(({ name, start, end, body }) => ({
    name,
    ...name !== '' && { nameSpan: { start: end - name.length, end } },
    statement: { start, end: body.start },
    braced: text[body.start - 1] === '{',
    body,
    importOffset: body.start,
    imports: [],
    names: [],
  }));
}

function afterLeadingImports(tokens: Tokens, { imports, importOffset }: NamespaceBlock): number {
  let offset = importOffset;
  for (const statement of imports) {
    let next = tokens.indexAt(offset);
    if (tokens.type(next) === 'declare') next = tokens.closingParenthesis(next + 1) + 2;
    if (tokens.start(next) !== statement.start) break;
    offset = statement.end;
  }
  // A closing tag ends a statement too, but nothing can follow it.
  return tokens.source.endsWith('?>', offset) ? importOffset : offset;
}

function codeSites({ references, declarations }: FileFacts, text: string): NameSite[] {
  const used = references.filter(({ use }) => use !== 'import').map(({ kind, name, fallback, use, start, end }): NameSite => (
    { kind, origin: 'code', text: text.slice(start, end), name, ...fallback !== undefined && { fallback }, use, start, end }));
  const declared = declarations.filter(({ keyword }) => keyword !== 'define' && keyword !== 'class_alias')
    .map(({ kind, name, start, end }): NameSite => ({ kind, origin: 'declaration', text: text.slice(start, end), name, start, end }));
  return [...used, ...declared];
}
