import { basename } from '../host/paths.ts';
import { shortName } from '../php/names.ts';
import type { Program } from '../program/program.ts';
import type { Edit, Move } from './edit.ts';
import { followPaths } from './paths/move-files.ts';
import { movedPath } from './paths/moved-path.ts';
import { renameClasses, type Rename } from './rename-classes.ts';
import { combine } from './text/changes.ts';

/** The text changes that keep the program working when these files or folders move. Call it before they do. */
export function followMoves(program: Program, moves: readonly Move[]): Edit {
  const renames = program.workspace.files()
    .flatMap((file) => (movedPath(moves, file) === file ? [] : renameOf(program, file, moves) ?? []));
  return combine(renameClasses(program, renames), { changes: followPaths(program, moves) });
}

function renameOf(program: Program, file: string, moves: readonly Move[]): Rename | undefined {
  const rules = program.namingRules(file);
  const classes = program.workspace.facts(file).declarations
    .filter(({ kind, keyword }) => kind === 'class' && keyword !== 'class_alias');
  const inPlace = classes.find(({ name }) => rules.some((rule) => rule.nameFor(file, name) === name));
  // Within a folder, a class that no rule names is loaded some other way, and keeps its name.
  const isPicked = moves.some((move) => move.from === file);
  const declaration = inPlace ?? classes.find(({ name }) => isPicked && basename(file).startsWith(`${shortName(name)}.`));
  if (!declaration) return undefined;

  // A rule whose own folder moves is moved with it, in composer.json or in the loader.
  const { name } = declaration;
  if (rules.some((rule) => movedPath(moves, rule.folder) !== rule.folder && rule.nameFor(file, name) === name)) return undefined;
  const path = movedPath(moves, file);
  const names = program.namingRules(path).flatMap((rule) => rule.nameFor(path, name) ?? []);
  return names[0] === undefined || names.includes(name) ? undefined : { file, declaration, to: names[0] };
}
