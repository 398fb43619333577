import { isWithin } from '../../host/paths.ts';
import type { Move } from '../edit.ts';

/** Where a path is after the moves, which apply in order. */
export function movedPath(moves: readonly Move[], path: string): string {
  return moves.reduce((current, { from, to }) => (isWithin(from, current) ? to + current.slice(from.length) : current), path);
}
