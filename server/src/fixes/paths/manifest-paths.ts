import { findNodeAtLocation, parseTree, type Node } from 'jsonc-parser';
import { dirname, isWithin, join, relative } from '../../host/paths.ts';
import type { Program } from '../../program/program.ts';
import type { Move, TextChange } from '../edit.ts';
import { movedPath } from './moved-path.ts';

const KINDS = ['psr-4', 'psr-0', 'classmap', 'files', 'exclude-from-classmap'];
const SECTIONS = ['autoload', 'autoload-dev'];

/** Updates the paths in each composer.json that has something moved below it, or that moves itself. */
export function followInManifests(program: Program, moves: readonly Move[]): TextChange[] {
  return program.workspace.manifests()
    .filter((file) => moves.some(({ from }) => isWithin(dirname(file), from) || isWithin(from, file)))
    .flatMap((file) => followInManifest(program, file, moves));
}

function followInManifest(program: Program, file: string, moves: readonly Move[]): TextChange[] {
  const tree = parseTree(program.workspace.text(file) ?? '');
  if (!tree) return [];
  const [root, newRoot] = [dirname(file), dirname(movedPath(moves, file))];
  const entriesAt = (...keys: string[]): Node[] => pathsIn(findNodeAtLocation(tree, keys));
  const pathOf = (entry: Node): string => join(root, String(entry.value));

  const entries = [...SECTIONS.flatMap((section) => KINDS.flatMap((kind) => entriesAt(section, kind))), ...entriesAt('bin')];
  const changes = entries.flatMap((entry) => {
    const path = movedPath(moves, pathOf(entry));
    if (path === join(newRoot, String(entry.value))) return [];
    const [, lead = '', trail = ''] = /^(\.?\/)?.*?(\/?)$/.exec(String(entry.value)) ?? [];
    const text = JSON.stringify(lead + (relative(newRoot, path) || '.') + trail);
    return [{ file, start: entry.offset, end: entry.offset + entry.length, text }];
  });

  // What leaves a classmap folder for a place that nothing loads gets an entry of its own.
  const mapped = SECTIONS.flatMap((section) => entriesAt(section, 'classmap'));
  for (const { from, to } of moves) {
    const former = mapped.find((entry) => isWithin(pathOf(entry), from));
    const isLoaded = mapped.some((entry) => isWithin(movedPath(moves, pathOf(entry)), to)) || program.namingRules(to).length > 0;
    const declaresClass = (other: string): boolean => isWithin(from, other) && program.workspace.facts(other).classes.length > 0;
    if (!former || isLoaded || !program.workspace.files().some(declaresClass)) continue;
    const end = former.offset + former.length;
    changes.push({ file, start: end, end, text: `, ${JSON.stringify(relative(newRoot, to))}` });
  }
  return changes;
}

/** The strings below a node, without the keys. */
function pathsIn(node: Node | undefined): Node[] {
  if (node?.type === 'string') return [node];
  return (node?.type === 'property' ? node.children?.slice(1) : node?.children)?.flatMap(pathsIn) ?? [];
}
