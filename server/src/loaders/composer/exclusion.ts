import type { Host } from '../../host/host.ts';
import { isWithin, join } from '../../host/paths.ts';
import { literally, matchesPieces, type Piece } from '../../host/wildcard.ts';
import type { AutoloadRule } from './autoload-rule.ts';

const ANY: Piece = { accepts: () => true };
const IN_NAME: Piece = { accepts: (character) => character !== '/' };

export interface Exclusion {
  /** The real path of the folder that the pattern is anchored at. */
  folder: string;
  matches(path: string): boolean;
}

/** An `exclude-from-classmap` pattern: `*` is one or more characters of a name, `**` of a path, and it ends where a name does. */
export function exclusionOf(host: Host, { base, entry, package: installed }: AutoloadRule): Exclusion {
  const written = (entry?.path ?? '').replaceAll('\\', '/').replace(/\/+/g, '/').replace(/^\/|\/$/g, '');
  const upwards = /^(?:\.{1,2}\/)*/.exec(written)?.[0] ?? '';
  const targetDir = installed?.targetDir !== undefined && !host.kind(join(base, written)) ? installed.targetDir : '';
  const folder = host.realPath(join(base, targetDir, upwards));
  if (folder === undefined) return { folder: base, matches: () => false };
  const [head = '', ...rest] = `/${written.slice(upwards.length)}/`.split(/(\*\*?)/);
  const oneOrMore = (piece: Piece): Piece[] => [piece, { ...piece, repeats: true }];
  const pieces = [...rest.flatMap((part) => (part === '**' ? oneOrMore(ANY) : part === '*' ? oneOrMore(IN_NAME) : literally(part))), { ...ANY, repeats: true }];
  const words = rest.filter((part) => !part.startsWith('*'));
  const matches = (below: string): boolean => below.startsWith(head) && words.every((word) => below.includes(word))
    && matchesPieces(pieces, below.slice(head.length));
  return { folder, matches: (path) => isWithin(folder, path) && matches(`${path.slice(folder.length)}/`) };
}
