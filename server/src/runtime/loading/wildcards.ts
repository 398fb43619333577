import { basename, isAbsolute, normalize } from '../../host/paths.ts';
import { LIMITS } from '../limits.ts';
import type { Run } from '../run.ts';
import type { Pattern, Unknown } from '../values/value.ts';

/** From here on, any file that the pattern matches may have been loaded. */
export function addWildcard(run: Run, pattern: string): void {
  const known = run.store.get(run.state.wildcards) ?? [];
  // `*` does not always count for a file that the run goes on to include by name, and a pattern with that name does.
  if (!known.includes(pattern) && !(known.includes('*') && basename(pattern).includes('*'))) {
    run.store.set(run.state.wildcards, [...known, pattern]);
  }
}

/** A partly known path as an absolute pattern, with `*` for any text, slashes included. */
export function wildcardOf(path: Pattern | Unknown | string): string {
  if (typeof path !== 'string' && path.type === 'unknown') return '*';
  const text = (typeof path === 'string' ? path : path.parts.join('*')).replaceAll('\\', '/');
  if (text.length > LIMITS.pathLength) return '*';
  const anchored = isAbsolute(text) || text.startsWith('*') ? text : `*/${text}`;
  // After an unknown part, `..` may lead anywhere.
  const climbing = /\*.*\/\.\.\/(.*)$/.exec(anchored);
  const pattern = climbing ? `*/${climbing[1]}` : anchored;
  const hole = pattern.indexOf('*');
  const cut = pattern.lastIndexOf('/', hole);
  const folder = cut > 0 ? normalize(pattern.slice(0, cut)) : '';
  return folder + pattern.slice(cut > 0 ? cut : 0).replace(/\/(\.?\/)+/g, '/');
}
