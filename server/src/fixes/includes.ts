import { remembered } from '../host/lazy.ts';
import { basename, dirname, isAbsolute, join } from '../host/paths.ts';
import type { IncludeSite } from '../php/facts.ts';
import { lowerCase, namesTried } from '../php/names.ts';
import type { Happenings } from '../program/happenings.ts';
import type { Program } from '../program/program.ts';
import { isBarePath } from '../runtime/loading/include-path.ts';
import type { Fix } from './edit.ts';
import { addOnce, includeAt, includeWithinRealpath } from './include-sites.ts';
import { redirectionOf, startsHere } from './paths/move-files.ts';
import { nearFiles } from './paths/near-files.ts';
import { quoteOf, redirectAnchored, redirectTail } from './paths/redirect.ts';
import { pathFromDir, withFileTests } from './paths/write-path.ts';
import { fixedTail, piecesIn, soleAnchor, valueOf, type Literal } from './paths/written-path.ts';
import { SourceFile } from './source-file.ts';
import { changedSlice, fixInFile, insert, replace, type Change } from './text/changes.ts';
import { newlineOf, removeCode } from './text/layout.ts';
import { addStatement, statementOf, topStatementAt } from './text/statements.ts';

const optionalPaths = new WeakMap<Happenings, ReadonlySet<string>>();

/** Points an include at an existing file: the one that a forgotten slash hides, one that has moved, or one spelled nearly alike. */
export function nearestFile(program: Program, file: string, site: number, missingPath: string): Fix[] {
  const { workspace } = program;
  const [source, include] = includeWithinRealpath(workspace, file, site);
  const pieces = piecesIn(source, include.path);
  const tail = fixedTail(pieces);
  const [first] = tail;
  const value = valueOf(tail);
  const anchor = soleAnchor(pieces);
  if (!first) return [];
  if (first.kind === 'literal' && tail.length < pieces.length && !value.startsWith('/')) {
    const head = anchor ? join(dirname(file), '../'.repeat(anchor.up)) : missingPath.slice(0, -value.length);
    if ((anchor || missingPath.endsWith(value)) && workspace.host.kind(join(head, value)) === 'file') {
      return [pathFix('Add the missing slash', include.keyword.startsWith('require'), source, include, [insert(first.start, '/')])];
    }
  }
  return nearFiles(program, file, missingPath).flatMap(({ target, needsChoice }) => {
    const to = redirectionOf(program, file, (path) => (path === missingPath ? target : path));
    // Entry points in other folders would each need a relative path of their own.
    const needsAnchor = tail.length === pieces.length && /^\.\.?\//.test(value) && !startsHere(program, file);
    const changes = anchor ? redirectAnchored(source, pieces, to)
      : needsAnchor ? [replace(include.path, pathFromDir(dirname(file), target, quoteOf(tail)))]
      : redirectTail(source, include, missingPath, to, startsHere(program, file));
    return changes?.length ? [{ ...pathFix(`Change the path to ${workspace.relative(target)}`, false, source, include, changes), needsChoice }] : [];
  });
}

/** @param template what the installer would copy. An empty file in its place would leave the program without its settings. */
export function createIncludedFile(program: Program, file: string, site: number, missingPath: string, template?: string): Fix[] {
  const { workspace, happenings } = program;
  const [source, include] = includeAt(workspace, file, site);
  if (!workspace.isOwn(missingPath) || workspace.host.spelledOnDisk(missingPath) || !basename(missingPath).includes('.')) return [];
  const blank = /\.(?:html?|txt|css|js)$/i.test(missingPath) ? '' : `<?php${newlineOf(source.text)}`;
  const copy = template === undefined ? undefined : workspace.text(template);
  const creations = [{ file: missingPath, text: copy ?? blank }];
  const origin = template === undefined || copy === undefined ? '' : ` from ${basename(template)}`;
  // Code that tests for a file would take a copy for a finished installation.
  const needsChoice = (copy === undefined && !mayBeEmpty(program, file, site, include.end)) || optionalPathsIn(happenings).has(missingPath);
  return [{ title: `Create ${workspace.relative(missingPath)}${origin}`, safe: false, needsChoice, edit: () => ({ changes: [], creations }) }];
}

function optionalPathsIn(happenings: Happenings): ReadonlySet<string> {
  return remembered(optionalPaths, happenings, () => new Set(happenings.all('missing').flatMap(({ event }) => (event.cause === 'optional' ? event.path : []))));
}

/** A bare path may be meant for a library on the server's include path, and code that goes on to use what nothing declares needs the real file. */
function mayBeEmpty({ names, happenings }: Program, file: string, site: number, end: number): boolean {
  const isBare = happenings.in(file, 'missing').some(({ event }) => event.site === site && isBarePath(event.written));
  return !isBare && !names.usedIn(file).some(({ reference, verdict }) => reference.start > end && (verdict.is === 'unknown' || verdict.is === 'undeclared'));
}

/** Gives each folder and file name in the path's literals the letter case that it has on disk. */
export function respellPath({ workspace }: Program, file: string, site: number, actualPath: string): Fix[] {
  const [source, include] = includeWithinRealpath(workspace, file, site);
  const steps = literalsOf(source, include).flatMap((literal) => [...source.slice(literal).matchAll(/[^/\\]+/g)]
    .map(({ 0: text, index }) => ({ start: literal.start + index, end: literal.start + index + text.length, text })));
  const actual = actualPath.split('/');
  const changes = steps.reverse().flatMap((step) => {
    const position = actual.findLastIndex((name) => lowerCase(name) === lowerCase(step.text));
    const [name] = position < 0 ? [] : actual.splice(position);
    return name === undefined || name === step.text ? [] : [replace(step, name)];
  });
  return changes.length > 0 ? [pathFix(`Respell the path as ${workspace.relative(actualPath)}`, true, source, include, changes)] : [];
}

export function forwardSlashes({ workspace }: Program, file: string, site: number): Fix[] {
  const [source, include] = includeWithinRealpath(workspace, file, site);
  const changes = literalsOf(source, include).flatMap((literal) => [...source.slice(literal).matchAll(/\\\\|\\['"$]?/g)]
    .filter(([escape]) => escape.endsWith('\\'))
    .map(({ 0: escape, index }) => replace({ start: literal.start + index, end: literal.start + index + escape.length }, '/')));
  return changes.length > 0 ? [pathFix('Use forward slashes', true, source, include, changes)] : [];
}

export function anchorOnDir(program: Program, file: string, site: number, target: string): Fix[] {
  const [source, include] = includeWithinRealpath(program.workspace, file, site);
  const pieces = piecesIn(source, include.path);
  const [first] = pieces;
  const tail = fixedTail(pieces);
  if (first?.kind !== 'literal') {
    if (program.survey.graph.destinations(file, site)?.hasAbsolute === true || mayStartAbsolute(program, source, include)) return [];
    // What a variable or constant holds may be absolute in a run that was not seen.
    const [open, close] = pieces.length === 1 && !/^[$\w]+$/.test(source.slice(include.path)) ? ['(', ')'] : ['', ''];
    const anchored = `__DIR__ . '/' . ${open}${source.slice(include.path)}${close}`;
    return [pathFix('Anchor the path on __DIR__', false, source, include, [replace(include.path, anchored)])];
  }
  if (isAbsolute(first.value)) return [];
  const opening = { start: first.token.start, end: first.start + (first.value.startsWith('./') ? 2 : 0) };
  const changes = tail.length === pieces.length
    ? [replace(include.path, pathFromDir(dirname(file), target, quoteOf(tail)))]
    : [replace(opening, `__DIR__ . ${first.token.text[0]}/`)];
  // From another working directory the path may lead to another file, and a page may rely on that.
  const isSafe = program.includeTargets(file, site).every((other) => other === target);
  return [pathFix('Anchor the path on __DIR__', isSafe, source, include, changes)];
}

/** The path starts with a constant that has several definitions, and not all of those spell a relative path. */
function mayStartAbsolute({ workspace }: Program, { facts }: SourceFile, { path }: IncludeSite): boolean {
  const constant = facts.references.find(({ kind, start }) => kind === 'constant' && start === path.start);
  const values = (constant ? namesTried(constant) : []).flatMap((name) => workspace.declarationsOf('constant', name)).map(({ declaration }) => declaration.value);
  return values.length > 1 && values.some((value) => value?.op !== 'literal' || isAbsolute(String(value.value)));
}

export function parenthesizeInclude({ workspace }: Program, file: string, site: number): Fix[] {
  const [, { start, intendedPath }] = includeAt(workspace, file, site);
  if (!intendedPath) return [];
  return [fixInFile('Put the include in parentheses', true, file, () => [insert(start, '('), insert(intendedPath.end, ')')])];
}

/** `belowSite` is the include of the autoloader that loads the same file, and has to come first. */
export function useOnce({ workspace }: Program, file: string, site: number, belowSite?: number): Fix[] {
  const [source, include] = includeAt(workspace, file, site);
  const isOnce = include.keyword.endsWith('_once');
  const keyword = isOnce ? include.keyword : `${include.keyword}_once`;
  const once = isOnce ? [] : [addOnce(source.text, include)];
  const autoloader = source.facts.includes[belowSite ?? -1];
  if (!autoloader || autoloader.start < include.start) {
    return isOnce ? [] : [fixInFile(`Use ${keyword}`, !include.valueUsed, file, () => once)];
  }

  const [statement, below] = [statementOf(source, include), topStatementAt(source, autoloader.start)];
  if (!statement || !below || topStatementAt(source, statement.start)?.start !== statement.start) return [];
  const line = changedSlice(source.text, statement, once) + (statement.terminated ? '' : ';');
  return [fixInFile(`Use ${keyword}, below the autoloader`, false, file, () => [
    ...removeCode(source.text, [statement]),
    ...addStatement(source, below, line),
  ])];
}

function pathFix(title: string, safe: boolean, source: SourceFile, include: IncludeSite, changes: readonly Change[]): Fix {
  return fixInFile(title, safe, source.file, () => withFileTests(source, include, changes));
}

function literalsOf(source: SourceFile, include: IncludeSite): Literal[] {
  return piecesIn(source, include.path).filter((piece) => piece.kind === 'literal');
}

/** Leaves a file in Composer's `files` to the autoloader, which runs it once however often it is included itself. */
export function includeAutoloader({ workspace }: Program, file: string, site: number, autoloadFile: string): Fix[] {
  const [source, include] = includeAt(workspace, file, site);
  return include.valueUsed ? [] : [fixInFile(`Include ${workspace.relative(autoloadFile)} instead`, false, file, () => (
    withFileTests(source, include, [replace(include.path, pathFromDir(dirname(file), autoloadFile))])))];
}
