import type { Span } from '../php/facts.ts';
import { namesTried } from '../php/names.ts';
import type { TopStatement } from '../php/top-statements.ts';
import type { Program } from '../program/program.ts';
import type { Fix } from './edit.ts';
import { SourceFile } from './source-file.ts';
import { contains, fixInFile, insert } from './text/changes.ts';
import { insertAbove, removeCode } from './text/layout.ts';
import { isHead, statementOf, statementsBefore, topStatementAt } from './text/statements.ts';

/** Moves an include that is a top-level statement above the top-level statement that holds the offset. */
export function moveIncludeBefore(program: Program, file: string, site: number, offset: number): Fix[] {
  const source = new SourceFile(program.workspace, file);
  const include = source.facts.includes[site];
  const statement = include && statementOf(source, include);
  const top = statement && topStatementAt(source, statement.start);
  return top && top.start === statement.start ? moveBefore(source, 'include', top, top, offset) : [];
}

/** The same for the top-level statement that holds a declaration or registers a loader. Its comments go with it. */
export function moveCodeBefore(program: Program, file: string, what: 'declaration' | 'autoloader', code: Span, offset: number): Fix[] {
  const source = new SourceFile(program.workspace, file);
  const top = topStatementAt(source, code.start);
  // Code in a function runs when that is called, wherever it stands.
  if (!top || source.facts.functions.slice(1).some((inner) => inner.start < code.start && contains(inner, code))) return [];
  return moveBefore(source, what, top, source.withComments(top), offset);
}

function moveBefore(source: SourceFile, what: string, statement: TopStatement, span: Span, offset: number): Fix[] {
  const holder = topStatementAt(source, offset);
  if (!holder || holder.end > statement.start || isHead(source, holder)) return [];
  const passed = statementsBefore(source, statement.start).filter(({ start }) => start >= holder.start);
  if (passed[0] !== holder || feeds(source, { start: holder.start, end: statement.start }, statement)) return [];
  const code = source.slice(span) + (statement.terminated ? '' : ';');
  return [fixInFile(`Move the ${what} above its first use`, false, source.file, () => [
    holder.keyword === '<?=' ? insert(holder.start, `<?php ${code} ?>`) : insertAbove(source.text, source.withComments(holder).start, [code]),
    ...removeCode(source.text, [span]),
  ])];
}

/** Whether the passed code may set a variable, constant or import that the moved statement needs. */
function feeds(source: SourceFile, passed: Span, moved: Span): boolean {
  const { declarations, references, functions } = source.facts;
  const isOwnCode = (token: Span): boolean => !functions.some((inner) => inner.bodyStart > 0 && inner.bodyStart <= token.start && token.end <= inner.end);
  const variables = source.code.filter((token) => contains(moved, token) && isOwnCode(token)).flatMap(({ text }) => text.match(/\$\w+/g) ?? []);
  const used = references.filter((reference) => contains(moved, reference)).flatMap(namesTried);
  const needed = references.filter((reference) => reference.kind === 'constant' && reference.within === 0 && contains(moved, reference)).flatMap(namesTried);
  const isAssigned = (index: number): boolean => /^\.?=$/.test(source.code[index + 1]?.text ?? '');
  return source.code.some((token, index) => contains(passed, token) && variables.includes(token.text) && isAssigned(index) && isOwnCode(token))
    || declarations.some((declaration) => contains(passed, declaration) && needed.includes(declaration.name))
    || references.some((reference) => reference.use === 'import' && contains(passed, reference) && used.includes(reference.name));
}
