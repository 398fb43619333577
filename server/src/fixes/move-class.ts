import { dirname } from '../host/paths.ts';
import { hasStrayBytes } from '../host/stray-bytes.ts';
import type { Span } from '../php/facts.ts';
import type { ImportItem, NamespaceBlock } from '../php/name-sites.ts';
import { shortName } from '../php/names.ts';
import type { Program } from '../program/program.ts';
import type { Declared } from '../workspace/workspace.ts';
import { FixRefused, type Edit, type Fix } from './edit.ts';
import { aliasKey, leadingKey } from './naming/block-scope.ts';
import { openingLines, vacantPathFor } from './naming/create-class.ts';
import { headerChanges } from './naming/header.ts';
import { importLine } from './naming/import-statement.ts';
import { redirectionOf } from './paths/move-files.ts';
import { redirectAnchored } from './paths/redirect.ts';
import { pathFromDir } from './paths/write-path.ts';
import { anchoredChains } from './paths/written-path.ts';
import { SourceFile } from './source-file.ts';
import { changedSlice, combine, contains, inFile, replace } from './text/changes.ts';
import { indentAt, joinLines, removeCode } from './text/layout.ts';

/** Moves a class that shares a file to the path where its loader looks for it. */
export function moveClassToOwnFile(program: Program, declared: Declared): Fix[] {
  const { file, declaration } = declared;
  const { workspace } = program;
  if (declaration.kind !== 'class' || declaration.keyword === 'class_alias' || declaration.conditional) return [];
  if (!workspace.isOwn(file)) return [];
  const path = vacantPathFor(program, file, declaration.name);
  if (path === undefined || workspace.facts(file).declarations.length < 2) return [];
  return [{
    title: `Move ${declaration.keyword} ${shortName(declaration.name)} to ${workspace.relative(path)}`,
    safe: false,
    edit: () => moveClass(program, declared, path),
  }];
}

function moveClass(program: Program, { file, declaration }: Declared, path: string): Edit {
  const source = new SourceFile(program.workspace, file);
  const { text } = source;
  const block = source.blockAt(declaration.start);
  const span = source.withComments(declaration.statement);
  if (hasStrayBytes(source.slice(span))) {
    throw new FixRefused(`${program.workspace.relative(file)} is not in UTF-8, and the new file would be.`);
  }
  const items = block.imports.flatMap((statement) => statement.items);
  const taken = items.filter((item) => isUsed(block, item, (site) => contains(span, site)));
  const spent = taken.filter((item) => !isUsed(block, item, (site) => !contains(span, site)));

  const to = { ...redirectionOf(program, file, (unmoved) => unmoved), folder: dirname(path) };
  const body = changedSlice(text, span, anchoredChains(source).flatMap((chain) => redirectAnchored(source, chain, to)));
  const indent = block.braced ? indentAt(text, span.start) : '';
  const members = [...taken.map((item) => indent + importLine(item)), ...taken.length > 0 ? [''] : [], indent + body];
  const lines = block.braced
    ? [`namespace ${block.name}`.trimEnd() + ' {', ...members, '}']
    : [...block.name === '' ? [] : [`namespace ${block.name};`, ''], ...members];

  // Whoever includes the old file by hand may have no autoloader.
  const isIncluded = program.includers(file).length > 0;
  const removal = isIncluded ? [replace(span, `require_once ${pathFromDir(dirname(file), path)};`)] : removeCode(text, [span]);
  const fates = new Map(spent.map((item) => [item, undefined]));
  const header = headerChanges(source, block, { namespace: block.name, items: fates, added: [] });
  return combine({
    changes: inFile(file, [...header, ...removal]),
    creations: [{ file: path, text: joinLines(text, [...openingLines(source), ...lines, ''], '') }],
  });
}

function isUsed(block: NamespaceBlock, { kind, alias }: ImportItem, counts: (site: Span) => boolean): boolean {
  return block.names
    .some((site) => site.origin !== 'string' && leadingKey(site.kind, site.text) === aliasKey(kind, alias) && counts(site));
}
