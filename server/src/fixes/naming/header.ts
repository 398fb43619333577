import type { Span } from '../../php/facts.ts';
import type { ImportStatement, NamespaceBlock } from '../../php/name-sites.ts';
import { FixRefused } from '../edit.ts';
import type { SourceFile } from '../source-file.ts';
import { insert, replace, type Change } from '../text/changes.ts';
import {
  indentAt, indentUnitOf, insertAbove, insertBelow, isBlankLineBelow, joinLines, matchAt, removeCode, startsLine,
} from '../text/layout.ts';
import { importLine, rewriteImport, type ImportFates } from './import-statement.ts';
import type { Binding } from './block-scope.ts';

/** What is to become of a block's `namespace` and `use` statements. */
export interface Header {
  namespace: string;
  items: ImportFates;
  added: Binding[];
}

const KIND_ORDER = ['class', 'function', 'constant'];

export function headerChanges({ text, names }: SourceFile, block: NamespaceBlock, header: Header): Change[] {
  const changes: Change[] = [];
  const removed: Span[] = [];
  const kept: ImportStatement[] = [];
  for (const statement of block.imports) {
    const isLeading = statement.start < block.importOffset;
    const rewritten = rewriteImport(text, statement, header.items);
    if (!rewritten) {
      removed.push(statement);
      continue;
    }
    changes.push(...rewritten.changes);
    if (rewritten.evicted.length > 0) {
      changes.push(insertBelow(text, statement.end, rewritten.evicted.map(importLine), indentAt(text, statement.start)));
    }
    if (isLeading) kept.push(statement);
  }
  const added = header.added.toSorted((a, b) => compare(sortKey(a), sortKey(b)));

  let namespaceLines: string[] = [];
  const { statement, nameSpan } = block;
  if (header.namespace !== block.name) {
    if (!statement) namespaceLines = [`namespace ${header.namespace};`];
    else if (!nameSpan) changes.push(insert(statement.start + 'namespace'.length, ` ${header.namespace}`));
    else if (header.namespace !== '') changes.push(replace(nameSpan, header.namespace));
    else if (block.braced) changes.push(replace({ start: statement.start + 'namespace'.length, end: nameSpan.end }, ''));
    else removed.unshift(statement);
  }

  if (kept.length > 0) {
    if (namespaceLines.length > 0) changes.push(paragraphBelow(text, block, names.namespaceOffset ?? 0, namespaceLines));
    return [...changes, ...added.map((binding) => amongImports(text, kept, binding)), ...removeCode(text, removed)];
  }
  const gap = namespaceLines.length > 0 && added.length > 0 && isBlankLineBelow(text, block.importOffset) ? [''] : [];
  const lines = [...namespaceLines, ...gap, ...added.map(importLine)];
  const [first, ...others] = removed;
  if (lines.length === 0) return [...changes, ...removeCode(text, removed)];
  if (!first || first.start >= block.importOffset) {
    return [...changes, paragraphBelow(text, block, block.importOffset, lines), ...removeCode(text, removed)];
  }
  return [...changes, replace(first, joinLines(text, lines, indentAt(text, first.start))), ...removeCode(text, others)];
}

/** Set apart by a blank line if the code below is. */
function paragraphBelow(text: string, block: NamespaceBlock, offset: number, lines: readonly string[]): Change {
  if (offset === 0) throw new FixRefused('The file prints text before its code, so it can have no namespace.');
  const nextCode = offset + (matchAt(/\s*/y, text, offset)?.length ?? 0);
  const indent = indentAt(text, nextCode) + (block.braced && text[nextCode] === '}' ? indentUnitOf(text) : '');
  return insertBelow(text, offset, isBlankLineBelow(text, offset) ? ['', ...lines] : lines, indent);
}

/** In alphabetical order where the imports are, else last. */
function amongImports(text: string, statements: readonly ImportStatement[], binding: Binding): Change {
  const keys = statements.map(({ kind, items }) => sortKey({ kind, name: items[0]?.name ?? '' }));
  const isSorted = keys.every((key, index) => compare(keys[index - 1] ?? '', key) <= 0);
  const position = isSorted ? keys.findLastIndex((key) => compare(key, sortKey(binding)) <= 0) : keys.length - 1;
  const neighbour = statements[Math.max(0, position)] ?? { start: 0, end: 0 };
  if (position < 0) return insertAbove(text, neighbour.start, [importLine(binding)]);
  const indent = startsLine(text, neighbour.start) ? indentAt(text, neighbour.start) : '';
  return insertBelow(text, neighbour.end, [importLine(binding)], indent);
}

function sortKey({ kind, name }: Pick<Binding, 'kind' | 'name'>): string {
  return `${KIND_ORDER.indexOf(kind)}${name.toLowerCase().replaceAll('\\', ' ')}`;
}

function compare(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}
