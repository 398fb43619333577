import { basename, dirname, isAbsolute, join } from '../../host/paths.ts';
import type { Program } from '../../program/program.ts';
import { anyOf } from '../../workspace/readings.ts';
import { FixRefused, type Edit, type Move, type TextChange } from '../edit.ts';
import { loadedBy } from '../include-sites.ts';
import { SourceFile } from '../source-file.ts';
import { combine, inFile, replace, type Change } from '../text/changes.ts';
import { followInManifests } from './manifest-paths.ts';
import { movedPath } from './moved-path.ts';
import { quoteOf, redirectAnchored, redirectTail, type Redirection } from './redirect.ts';
import { pathFromDir, withFileTests } from './write-path.ts';
import { anchoredChains, fixedTail, piecesIn, soleAnchor, valueOf } from './written-path.ts';

/** Moves files or folders without renaming what they declare. */
export function moveFiles(program: Program, moves: readonly Move[]): Edit {
  const taken = moves.find((move) => program.workspace.host.kind(move.to));
  if (taken) throw new FixRefused(`${program.workspace.relative(taken.to)} exists already.`);
  return combine({ changes: followPaths(program, moves), moves: [...moves] });
}

/** Keeps every path that leads to or from the moved files right: includes, other paths built on `__DIR__`, and composer.json. */
export function followPaths(program: Program, moves: readonly Move[]): TextChange[] {
  const { workspace } = program;
  const names = new RegExp(anyOf([...new Set(moves.map((move) => basename(move.from)))]));
  const strays = leftBehind(program, moves);
  const changes = workspace.files().flatMap((file) => {
    const isConcerned = movedPath(moves, file) !== file || strays.has(file);
    if (!isConcerned && (moves.length === 0 || !workspace.matches(file, names))) return [];
    return inFile(file, pathChanges(program, new SourceFile(workspace, file), moves, strays.get(file)));
  });
  return [...changes, ...followInManifests(program, moves)];
}

export function redirectionOf(program: Program, file: string, pathOf: (path: string) => string): Redirection {
  return { folder: dirname(pathOf(file)), pathOf, allowsLevels: program.workspace.projectOf(file).phpVersions.lowest >= 700 };
}

/** Nothing includes or autoloads the file, so PHP can only be started on it. */
export function startsHere(program: Program, file: string): boolean {
  return program.includers(file).length === 0 && program.namingRules(file).length === 0;
}

function pathChanges(program: Program, source: SourceFile, moves: readonly Move[], formerDirectory?: string): Change[] {
  const to = redirectionOf(program, source.file, (path) => movedPath(moves, path));
  const anchored = anchoredChains(source).flatMap((chain) => redirectAnchored(source, chain, to));
  const others = source.facts.includes.flatMap((site, index) => {
    const pieces = piecesIn(source, site.path);
    const tail = fixedTail(pieces);
    if (tail.length === 0 || soleAnchor(pieces)) return [];
    const targets = program.includeTargets(source.file, index);
    const value = valueOf(tail);
    const isFoundBeside = !value.startsWith('.') && targets[0] === join(dirname(source.file), value);
    const usedDirectory = formerDirectory !== undefined && tail.length === pieces.length && !isAbsolute(value) && !isFoundBeside;
    if (usedDirectory && targets.includes(join(formerDirectory, value))) {
      const path = pathFromDir(to.folder, to.pathOf(join(formerDirectory, value)), quoteOf(tail));
      return withFileTests(source, site, [replace(site.path, path)]);
    }
    // A path with several targets can be changed only where the same change suits them all.
    const [first = [], ...rest] = targets
      .map((target) => redirectTail(source, site, target, to, startsHere(program, source.file)) ?? []);
    return rest.every((changes) => JSON.stringify(changes) === JSON.stringify(first)) ? withFileTests(source, site, first) : [];
  });
  // Two includes that are written alike share their file tests.
  return [...new Map([...anchored, ...others].map((change) => [`${change.start} ${change.text}`, change])).values()];
}

/** The files that a script loads and that lose their working directory when it leaves its folder, each with that folder. */
function leftBehind(program: Program, moves: readonly Move[]): Map<string, string> {
  const { workspace } = program;
  const strays = new Map<string, string>();
  for (const { from, to } of moves) {
    const isScript = workspace.host.kind(from) === 'file' && workspace.isOwn(from) && startsHere(program, from);
    if (!isScript || dirname(from) === dirname(to)) continue;
    for (const file of loadedBy(program, [from])) if (file !== from) strays.set(file, dirname(from));
  }
  return strays;
}
