import type { Host } from '../../host/host.ts';
import { isWithin, join } from '../../host/paths.ts';
import type { AutoloadRule } from './autoload-rule.ts';

/** Each further wildcard multiplies the time that a failing match takes. */
const MOST_WILDCARDS = 6;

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
  const pieces = written.slice(upwards.length).split(/(\*\*?)/);
  if (folder === undefined || pieces.length > MOST_WILDCARDS * 2 + 1) return { folder: base, matches: () => false };
  const source = pieces.map((piece) => (piece === '**' ? '.+?' : piece === '*' ? '[^/]+?' : piece.replace(/[\\^$.+?()[\]{}|]/g, '\\$&')));
  const pattern = new RegExp(`^/${source.join('')}(?:$|/)`);
  return { folder, matches: (path) => isWithin(folder, path) && pattern.test(path.slice(folder.length)) };
}
