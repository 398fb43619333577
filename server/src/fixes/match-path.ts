import { basename, dirname, isWithin, join } from '../host/paths.ts';
import { lowerCase, namespaceOf, shortName } from '../php/names.ts';
import type { Program } from '../program/program.ts';
import type { NamingRule } from '../runtime/loader.ts';
import type { Declared } from '../workspace/workspace.ts';
import type { Fix, Move } from './edit.ts';
import { addPsr4Rule } from './manifest-edits.ts';
import { moveFiles } from './paths/move-files.ts';
import { renameClasses, type Rename } from './rename-classes.ts';

/** The ways to make a class's name and its file's path agree, preferred first. */
export function matchPathFixes(program: Program, declared: Declared, rule: NamingRule): Fix[] {
  const { file, declaration: { name } } = declared;
  const rename = renameToPathFixes(program, declared, rule);
  const path = rule.pathFor(name);
  const addRule = addRuleFixes(program, declared);
  if (path === undefined || path === file || program.workspace.host.kind(path)) return [...rename, ...addRule];
  const expected = rule.nameFor(file, name);
  if (lowerCase(path) === lowerCase(file)) {
    // PHP ignores letter case in a declaration, so code that spells the name as the path does works until the path changes.
    const respell = letterCaseFixes(program, file, path, rule);
    return expected !== undefined && isSpelled(program, expected, file) ? [...rename, ...respell] : [...respell, ...rename];
  }
  const moves = [{ from: file, to: path }];
  if (dirname(path) === dirname(file)) {
    const renameFile = moveFix(program, `Rename file to ${basename(path)}`, moves);
    // Where the code asks for the file's name alone, the slip is in the class's, and renaming the file would mend nothing.
    const isSlip = expected !== undefined && program.names.isReferenced(expected) && !program.names.isReferenced(name);
    return isSlip ? [...rename, renameFile] : [renameFile, ...rename];
  }
  return [...rename, moveFix(program, `Move file to ${program.workspace.relative(path)}`, moves), ...addRule];
}

/** Those of them that leave the file where it is. */
export function renameToPathFixes(program: Program, declared: Declared, rule: NamingRule): Fix[] {
  const { file, declaration: { name } } = declared;
  const expected = rule.nameFor(file, name);
  return expected === undefined || expected === name ? [] : renameFixes(program, { ...declared, to: expected }, rule);
}

function renameFixes(program: Program, rename: Rename, rule: NamingRule): Fix[] {
  const folder = dirname(rename.file);
  const keepsNamespace = namespaceOf(rename.to) === namespaceOf(rename.declaration.name);
  const title = keepsNamespace ? `Rename class to ${shortName(rename.to)}` : 'Fix namespace to match path';
  const fixes = [{ title, safe: false, edit: () => renameClasses(program, [rename]) }];
  for (const file of filesBelow(program, folder)) {
    if (file === rename.file || !likeRename(program, file, rename, rule)) continue;
    const what = keepsNamespace ? 'Rename classes' : 'Fix namespaces';
    return [...fixes, {
      title: `${what} to match paths in all of ${program.workspace.relative(folder) || basename(folder)}`,
      safe: false,
      edit: () => renameClasses(program, [...filesBelow(program, folder)]
        .flatMap((other) => (other === rename.file ? rename : likeRename(program, other, rename, rule) ?? []))),
    }];
  }
  return fixes;
}

/** The rename of another file's class, if its name and its path part ways where the model's do. */
function likeRename(program: Program, file: string, model: Rename, rule: NamingRule): Rename | undefined {
  const [from, to] = [model.declaration.name, model.to].map((name) => name.replace(/[^\\]*$/, (last) => (
    namespaceOf(model.to) === namespaceOf(model.declaration.name) ? last.slice(0, last.lastIndexOf('_') + 1) : '')));
  if (from === undefined || from === to) return undefined;
  // By the path first, since a hand-written loader is run to confirm a name.
  const [rename] = classesOf(program, file).flatMap(({ declaration }) => {
    const name = to + declaration.name.slice(from.length);
    return declaration.name.startsWith(from) && rule.pathFor(name) === file && rule.nameFor(file, declaration.name) === name ? [{ file, declaration, to: name }] : [];
  });
  return rename && !classesOf(program, file).some((declared) => isInPlace(program, declared)) ? rename : undefined;
}

/** Renames each folder, and the file, whose letter case differs: innermost first, so that every path is still there. */
function letterCaseFixes(program: Program, file: string, path: string, rule: NamingRule): Fix[] {
  const { workspace } = program;
  const moves: Move[] = [];
  for (let from = file, to = path; from !== to; from = dirname(from), to = dirname(to)) {
    if (basename(from) !== basename(to)) moves.push({ from, to: join(dirname(from), basename(to)) });
  }
  const folders = moves.filter((move) => move.from !== file);
  const outermost = folders.at(-1);
  if (!outermost) return [moveFix(program, `Rename file to ${basename(path)}`, moves)];
  if (folders.some((move) => workspace.host.kind(move.to))) {
    return [moveFix(program, `Move file to ${workspace.relative(path)}`, [{ from: file, to: path }])];
  }
  const suitsOthers = [...filesBelow(program, outermost.from)]
    .some((other) => classesOf(program, other).some((one) => isInPlace(program, one)));
  if (suitsOthers || isWithin(outermost.from, rule.folder)) return [];
  const title = moves.length > 1
    ? `Respell the path as ${workspace.relative(path)}`
    : `Rename folder ${workspace.relative(outermost.from)} to ${basename(outermost.to)}`;
  return [moveFix(program, title, moves)];
}

/** Offered where the folder's classes agree among themselves and only the rule is missing. */
function addRuleFixes(program: Program, { file, declaration }: Declared): Fix[] {
  const { workspace } = program;
  const { manifest } = workspace.projectOf(file);
  const [folder, namespace] = [dirname(file), namespaceOf(declaration.name)];
  if (!manifest || namespace === '' || basename(file) !== `${shortName(declaration.name)}.php`) return [];
  for (const other of filesBelow(program, folder, false)) {
    if (classesOf(program, other).some((declared) => namespaceOf(declared.declaration.name) !== namespace)) return [];
  }
  return [addPsr4Rule(workspace, manifest, `${namespace}\\`, folder)];
}

function isSpelled({ workspace }: Program, name: string, home: string): boolean {
  return workspace.files().some((file) => file !== home && workspace.facts(file).references.some((reference) => reference.name === name));
}

function moveFix(program: Program, title: string, moves: readonly Move[]): Fix {
  return { title, safe: false, edit: () => moveFiles(program, moves) };
}

function isInPlace(program: Program, { file, declaration: { name } }: Declared): boolean {
  return program.namingRules(file).some((rule) => rule.nameFor(file, name) === name);
}

function classesOf({ workspace }: Program, file: string): Declared[] {
  return workspace.facts(file).declarations
    .filter(({ kind, keyword }) => kind === 'class' && keyword !== 'class_alias')
    .map((declaration) => ({ file, declaration }));
}

function* filesBelow({ workspace }: Program, folder: string, deep = true): Generator<string> {
  for (const file of workspace.files()) if (isWithin(folder, file) && (deep || dirname(file) === folder)) yield file;
}
