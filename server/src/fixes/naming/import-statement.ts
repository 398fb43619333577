import type { ImportItem, ImportStatement } from '../../php/name-sites.ts';
import { shortName } from '../../php/names.ts';
import { replace, type Change } from '../text/changes.ts';
import { below, type Binding } from './block-scope.ts';

/** The imports that change. One without a binding goes. */
export type ImportFates = Map<ImportItem, Binding | undefined>;

export interface RewrittenImport {
  changes: Change[];
  /** Names that no longer fit under the group's prefix and need statements of their own. */
  evicted: Binding[];
}

const KEYWORDS = { class: 'use', function: 'use function', constant: 'use const' };

/** Undefined if nothing is left of the statement. */
export function rewriteImport(text: string, statement: ImportStatement, fates: ImportFates): RewrittenImport | undefined {
  const staying = statement.items.filter((item) => !fates.has(item) || fates.get(item));
  if (staying.length === 0) return undefined;
  const prefix = statement.prefix ? groupPrefix(statement.prefix.name, staying, fates) : '';
  const changes = statement.prefix && prefix !== statement.prefix.name ? [renamed(text, statement.prefix, prefix)] : [];
  const evicted: Binding[] = [];
  const kept = staying.filter((item) => {
    const binding = fates.get(item);
    if (!binding) return true;
    const written = below(prefix, binding.name);
    if (written === undefined) evicted.push(binding);
    else if (item.aliased && binding.alias !== shortName(binding.name)) changes.push(renamed(text, item.nameSpan, written));
    else changes.push(renamed(text, { start: item.nameSpan.start, end: item.end }, written + aliasClause(binding)));
    return written !== undefined;
  });
  if (kept.length > 0) return { changes: [...changes, ...removeItems(text, statement.items, kept)], evicted };
  return { changes: evicted.splice(0, 1).map((first) => replace(statement, importLine(first))), evicted };
}

export function importLine(binding: Omit<Binding, 'from'>): string {
  return `${KEYWORDS[binding.kind]} ${binding.name}${aliasClause(binding)};`;
}

function aliasClause({ name, alias }: Pick<Binding, 'name' | 'alias'>): string {
  return alias === shortName(name) ? '' : ` as ${alias}`;
}

/** A group whose members all move to one place moves with them. */
function groupPrefix(prefix: string, items: readonly ImportItem[], fates: ImportFates): string {
  const prefixes = new Set(items.map((item) => {
    const depth = item.name.slice(prefix.length + 1).split('\\').length;
    return (fates.get(item) ?? item).name.split('\\').slice(0, -depth).join('\\');
  }));
  return (prefixes.size === 1 && [...prefixes][0]) || prefix;
}

function renamed(text: string, span: ImportItem['nameSpan'], name: string): Change {
  return replace(span, text[span.start] === '\\' ? `\\${name}` : name);
}

function removeItems(text: string, items: readonly ImportItem[], kept: readonly ImportItem[]): Change[] {
  const lastKept = items.findLastIndex((item) => kept.includes(item));
  return items.flatMap((item, index) => {
    if (kept.includes(item)) return [];
    if (index < lastKept) return [replace({ start: item.start, end: items[index + 1]?.start ?? item.end }, '')];
    // The comma before it goes too, but not a comment on the item before.
    const start = items[index - 1]?.end ?? item.start;
    const comment = text.slice(start, item.start).replace(',', '');
    return [replace({ start, end: item.end }, comment.trim() === '' ? '' : comment)];
  });
}
