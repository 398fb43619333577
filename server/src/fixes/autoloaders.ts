import { isAbsolute } from '../host/paths.ts';
import type { IncludeSite, Span } from '../php/facts.ts';
import { lowerCase } from '../php/names.ts';
import type { Program } from '../program/program.ts';
import type { Declared } from '../workspace/workspace.ts';
import type { Edit, Fix } from './edit.ts';
import { includeAt } from './include-sites.ts';
import { valuesAssigned } from './paths/path-parts.ts';
import { withFileTests } from './paths/write-path.ts';
import { piecesIn } from './paths/written-path.ts';
import { renameClasses } from './rename-classes.ts';
import { SourceFile } from './source-file.ts';
import { combine, contains, fixInFile, inFile, insert, replace, type Change } from './text/changes.ts';
import { indentAt, insertBelow } from './text/layout.ts';
import { addStatement, isHead, statementOf, statementsBefore, wrapInIf } from './text/statements.ts';

/** Renames `__autoload`, which PHP 8 refuses, and registers it. */
export function convertMagicAutoload(program: Program, declared: Declared): Fix[] {
  // Before PHP 8 the function may have been displaced by another loader, and would now run again.
  const safe = program.workspace.projectOf(declared.file).phpVersions.lowest >= 800;
  return [{ title: 'Convert to spl_autoload_register()', safe, edit: () => registered(program, declared) }];
}

/** Lets a loader pass over a class that it has no file for. */
export function checkBeforeInclude({ workspace }: Program, file: string, site: number): Fix[] {
  const [source, include] = includeAt(workspace, file, site);
  if (include.intendedPath) return [];
  return [fixInFile('Check that the file exists', true, file, () => {
    const path = source.slice(include.path);
    // A relative path is looked for along the include path, which `is_file` knows nothing of.
    const check = isAbsolutePath(source, include, include.path) ? 'is_file' : 'stream_resolve_include_path';
    const statement = statementOf(source, include);
    if (!statement || statement.isBare) return [insert(include.start, `(${check}(${path}) ? `), insert(include.end, ' : false)')];
    if (/^\$\w+$/.test(path)) return [wrapInIf(source, statement, `${check}(${path})`)];
    const code = source.slice(source.facts.functions[include.within] ?? include);
    const variable = firstFree('$file', (name) => code.match(/\$\w+/g)?.includes(name) === true);
    const shortened = withFileTests(source, include, [replace(include.path, variable)]);
    return [wrapInIf(source, statement, `${check}(${variable})`, [`${variable} = ${path};`], shortened)];
  })];
}

/** Turns the backslashes of the class's name into slashes, where the loader builds its path. */
export function convertSeparators({ workspace }: Program, file: string, site: number): Fix[] {
  const [source, include] = includeAt(workspace, file, site);
  return [fixInFile('Convert the namespace separators to slashes', true, file, () => {
    const assigned = assignedValue(source, include, include.path);
    const changes = converted(source, assigned ?? include.path, source.facts.functions[include.within]?.parameters[0]?.name);
    return assigned ? changes : withFileTests(source, include, changes);
  })];
}

function registered(program: Program, { file, declaration }: Declared): Edit {
  const { workspace } = program;
  const source = new SourceFile(workspace, file);
  const name = firstFree('autoload_class', (candidate) => workspace.declarationsOf('function', candidate).length > 0);
  const line = `spl_autoload_register('${name}');`;
  const { statement, hoisted } = declaration;
  const before = statementsBefore(source, statement.start);
  const isRegistered = source.statements
    .some((other) => /^\\?spl_autoload_register\(\s*['"]__autoload['"]/.test(lowerCase(source.slice(other))));
  // A hoisted function served the code above it too.
  const isNeededEarlier = hoisted === 'always' && before.some((other) => !isHead(source, other) && other.keyword !== 'function');
  const registration = isNeededEarlier
    ? addStatement(source, before.findLast((other) => isHead(source, other)), line)
    : [insertBelow(source.text, statement.end, [line], indentAt(source.text, statement.start))];
  const changes = isRegistered ? [] : inFile(file, registration);
  return combine(renameClasses(program, [{ file, declaration, to: name }]), { changes });
}

function converted(source: SourceFile, path: Span, parameter?: string): Change[] {
  const pieces = piecesIn(source, path);
  const names = pieces.filter((piece) => piece.kind === 'other' && source.slice(piece).match(/\$\w+/g)?.includes(`$${parameter}`));
  const isInterpolated = (piece: Span): boolean => source.code.some((token) => token.holes && contains(token, piece));
  const [name] = names;
  const hasOwnBackslash = pieces.some((piece) => piece.kind === 'literal' && piece.value.includes('\\'));
  const { start, end } = name && names.length === 1 && !isInterpolated(name) && !hasOwnBackslash ? name : path;
  return [insert(start, 'str_replace(\'\\\\\', \'/\', '), insert(end, ')')];
}

function isAbsolutePath(source: SourceFile, include: IncludeSite, path: Span): boolean {
  const [first] = piecesIn(source, path);
  if (first?.kind !== 'other') return first?.kind === 'anchor' || (first?.kind === 'literal' && isAbsolute(first.value));
  const assigned = assignedValue(source, include, first);
  return assigned !== undefined && isAbsolutePath(source, include, assigned);
}

/** For a plain variable that its function assigns once, above this use: the value. */
function assignedValue(source: SourceFile, include: IncludeSite, variable: Span): Span | undefined {
  const [value, ...others] = valuesAssigned(source, { within: include.within, start: Infinity }, source.slice(variable));
  const isAppended = value !== undefined && source.code[source.codeIndexAt(value.start) - 1]?.text !== '=';
  return value && others.length === 0 && !isAppended && value.end <= variable.start ? value : undefined;
}

function firstFree(name: string, isTaken: (name: string) => boolean): string {
  let candidate = name;
  for (let number = 2; isTaken(candidate); number++) candidate = name + number;
  return candidate;
}
