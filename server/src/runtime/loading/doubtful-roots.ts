import { ancestors, dirname, relative } from '../../host/paths.ts';
import type { Expression } from '../../php/load-program.ts';
import type { Run } from '../run.ts';
import type { Resolution } from './resolve-include.ts';

export interface Resolutions {
  known: Resolution[];
  patterns: string[];
}

/**
 * A constant at a path's start holds an installation's root. Programs work that out from the request, and a file that runs on its own
 * takes it from other runs, so it may have values that are not the real one. Those lead to no folder.
 */
export function underRealRoot(run: Run, path: Expression, all: Resolutions): Resolutions {
  const isAstray = (one: Resolution): boolean => one.outcome === 'missing' && run.workspace.host.kind(dirname(one.path)) !== 'folder';
  if (path.op !== 'concat' || path.parts[0]?.op !== 'constant' || !all.known.some(isAstray)) return all;
  const known = all.known.filter((one) => !isAstray(one));
  if (known.length > 0 && path.parts.every(({ op }) => op === 'literal' || op === 'constant')) return { ...all, known };
  // A variable further on may be what has led astray, unless the path's end is that of a real file.
  const tails = run.mode === 'closed' ? [] : all.known.filter(isAstray).map(({ tried: [missed = ''] }) => `*/${belowRealFolder(run, missed)}`);
  if (tails.length === 0 || tails.some((pattern) => run.machine.world.filesMatching(pattern).length === 0)) return all;
  return { known, patterns: [...new Set([...all.patterns, ...known.length === 0 ? tails : []])] };
}

function belowRealFolder({ workspace }: Run, path: string): string {
  return relative([...ancestors(path)].find((above) => workspace.host.kind(above) === 'folder') ?? '/', path);
}
