import type { Declaration, Span } from '../php/facts.ts';
import { lowerCase } from '../php/names.ts';
import type { Program } from '../program/program.ts';
import type { Declared } from '../workspace/workspace.ts';
import type { Fix } from './edit.ts';
import { isUnguarded } from './include-sites.ts';
import { SourceFile } from './source-file.ts';
import { combine, fixInFile, inFile, insert, replace, type Change } from './text/changes.ts';
import { matchAt, newlineOf, removeCode } from './text/layout.ts';
import { addStatement, statementOf, topStatementAt, wrapInIf } from './text/statements.ts';

const CHECKS: Record<Declaration['keyword'], string> = {
  class: 'class_exists', enum: 'class_exists', class_alias: 'class_exists', interface: 'interface_exists', trait: 'trait_exists',
  function: 'function_exists', const: 'defined', define: 'defined',
};

/** Declares the name only if it is still free. */
export function guardDeclaration({ workspace }: Program, { file, declaration }: Declared): Fix[] {
  const source = new SourceFile(workspace, file);
  const { keyword, statement, hoisted } = declaration;
  const test = isFree(declaration);
  const title = `Guard it with ${CHECKS[keyword]}()`;
  if (source.facts.hasSyntaxError) return [];
  if (keyword === 'const') return guardConst(source, declaration, title, test);
  if (keyword === 'define' || keyword === 'class_alias') {
    const last = source.code[source.codeIndexAt(statement.end - 1)];
    const end = last && /^(?:;|\?>)$/.test(last.text) ? last.start : statement.end;
    const call = statementOf(source, { start: statement.start, end });
    // Without braces, an `else` below would pass to the new `if`.
    const braces = call?.isBare ? [insert(call.start, '{ '), insert(call.end, ' }')] : [];
    return call ? [selfContained(fixInFile(title, true, file, () => [wrapInIf(source, call, test), ...braces]))] : [];
  }
  // Inside an `if` it is no longer hoisted, which code above it may have relied on.
  const isNeededEarlier = source.statements
    .some((other) => other.end <= statement.start && !/^(?:declare|namespace|use|function)$/.test(other.keyword));
  const isSafe = hoisted === 'never' || !isNeededEarlier;
  return [selfContained(fixInFile(title, isSafe, file, () => [wrapInIf(source, source.withComments(statement), test)]))];
}

function selfContained(fix: Fix): Fix {
  return { ...fix, edit: () => ({ ...fix.edit(), isSelfContained: true }) };
}

/** Lets a file run any number of times. A guard ends hoisting, so declarations move up if code above needs them. */
export function guardAll({ workspace }: Program, file: string): Change[] | undefined {
  const source = new SourceFile(workspace, file);
  const { declarations, references, hasSyntaxError } = source.facts;
  const unguarded = declarations.filter((declaration) => isUnguarded(declaration) && declaration.within === 0);
  const names = new Set(unguarded.filter(({ kind }) => kind !== 'constant').map(({ name }) => lowerCase(name)));
  const last = unguarded.findLast(({ hoisted }) => hoisted !== 'never')?.start ?? 0;
  const needsHoisting = references.some(({ within, start, name }) => within === 0 && start < last && names.has(lowerCase(name)))
    || source.statements.some(({ keyword, end }) => keyword === 'return' && end <= last);
  if (hasSyntaxError || !workspace.isReported(file) || unguarded.some(({ keyword }) => keyword === 'const')) return undefined;
  const moving = needsHoisting ? unguarded.filter(({ hoisted }) => hoisted !== 'never') : [];
  if (moving.length > 0 && (source.facts.namespaces.length > 1 || moving.some(({ hoisted }) => hoisted !== 'always'))) return undefined;
  const changes = unguarded.filter((declaration) => !moving.includes(declaration)).map((declaration) => {
    const span = declaration.definition === undefined ? topStatementAt(source, declaration.start) : source.withComments(declaration.statement);
    return span && wrapInIf(source, span, isFree(declaration));
  });
  return changes.every((change) => change !== undefined) ? [...changes, ...guardAtTop(source, moving)] : undefined;
}

function guardAtTop(source: SourceFile, declarations: readonly Declaration[]): Change[] {
  const spans = declarations.map(({ statement }) => source.withComments(statement));
  const guarded = declarations.map((declaration) => wrapInIf(source, source.withComments(declaration.statement), isFree(declaration)).text);
  const head = source.statements.findLast(({ keyword }) => /^(?:declare|namespace|use)$/.test(keyword));
  return spans.length === 0 ? [] : [...addStatement(source, head, guarded.join(newlineOf(source.text))), ...removeCode(source.text, spans)];
}

function isFree({ kind, keyword, name }: Declaration): string {
  return `!${CHECKS[keyword]}('${name}'${kind === 'class' ? ', false' : ''})`;
}

/** Removes a byte order mark, UTF-16, and the white space that is outside the PHP tags. */
export function removeStrayOutput({ workspace }: Program, file: string): Fix[] {
  const source = new SourceFile(workspace, file);
  const encoding = workspace.encoding(file) ?? 'utf8';
  const isMarked = encoding !== 'utf8' && encoding !== 'latin1';
  const { strayOutput } = source.facts.signs;
  if (!isMarked && strayOutput.length === 0) return [];
  const markTitle = encoding === 'utf8-bom' ? 'Remove the byte order mark' : 'Save as UTF-8';
  return [{
    title: strayOutput.length === 0 ? markTitle : `${isMarked ? `${markTitle} and remove` : 'Remove'} the stray white space`,
    safe: true,
    edit: () => combine({
      changes: inFile(file, strayOutput.flatMap((span) => removeOutput(source, span))),
      ...isMarked && { saveAsUtf8: [file] },
    }),
  }];
}

/** `const` cannot stand in a branch, so it becomes a `define`. */
function guardConst(source: SourceFile, declaration: Declaration, title: string, test: string): Fix[] {
  const { statement, name } = declaration;
  const list = source.facts.declarations.filter((other) => other.statement.start === statement.start);
  const [value, last] = [source.code[source.codeIndexAt(declaration.end) + 1], source.code[source.codeIndexAt(statement.end - 1)]];
  if (!value || last?.text !== ';' || !/^const\b/i.test(source.slice(statement))) return [];
  if (list.length > 1) {
    const position = list.findIndex(({ start }) => start === declaration.start);
    const [next, comma] = [list[position + 1], source.code[source.codeIndexAt(declaration.start) - 1]];
    const closer = next ? source.code[source.codeIndexAt(next.start) - 1] : last;
    if (!comma || !closer) return [];
    const opening = replace({ start: comma.start, end: value.start }, `${position > 0 ? '; ' : ''}if (${test}) { define('${name}', `);
    return [fixInFile(title, true, source.file, () => [opening, replace(closer, next ? `); } const${closer.end === next.start ? ' ' : ''}` : '); }')])];
  }
  const asCall = [replace({ start: statement.start, end: value.start }, `define('${name}', `), insert(last.start, ')')];
  return [fixInFile(title, true, source.file, () => [wrapInIf(source, statement, test, [], asCall)])];
}

function removeOutput(source: SourceFile, span: Span): Change[] {
  const { text } = source;
  if (!text.startsWith('?>', span.start)) return [replace(span, '')];
  const before = source.code[source.codeIndexAt(span.start) - 1];
  const semicolon = before && before.kind !== 'markup' && !/^(?:[;{}:]|\?>)$/.test(before.text) ? [insert(before.end, ';')] : [];
  const spaceEnd = span.start + 2 + (matchAt(/\s*/y, text, span.start + 2)?.length ?? 0);
  const start = text.slice(0, span.start).trimEnd().length;
  const newline = /\r\n?|\n/.exec(text.slice(start, spaceEnd))?.[0] ?? '';
  const reopening = matchAt(/<\?(?:php)?[ \t]*/iy, text, spaceEnd);
  if (reopening === undefined) return [...semicolon, replace({ start, end: spaceEnd }, newline)];
  // The tags go in pairs. A line end stays, since a comment may have ended at the closing tag.
  const end = spaceEnd + reopening.length;
  const isLast = text.slice(end).trim() === '';
  return [...semicolon, replace({ start, end }, isLast && end < text.length ? '' : newline || '\n')];
}
