import { basename, dirname, isAbsolute, normalize } from '../../host/paths.ts';
import { isPhpName } from '../../php/named-files.ts';
import { Patterns } from '../../program/patterns.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { plainValues } from './plain-path.ts';

/** The listing has no packages, and spells no path so. */
const NOT_LISTED = /[*\\]|(^|\/)vendor\//;
/** All text is searched for each. */
const MOST_LOST = 20;

/** An include that may lead nowhere, as the listing alone shows. */
export interface LostInclude {
  site: number;
  /** Of the file that it names. */
  name: string;
  /** As it is written. */
  path: string;
}

/**
 * Those that name a PHP file which the workspace has nowhere, or not where `__DIR__` puts it. A path with a variable or a call is left
 * to all walks, and so is a function, which may be part of an autoloader.
 */
export function lostIncludesIn(workspace: Workspace, file: string): LostInclude[] {
  const { includes, hasSyntaxError } = workspace.facts(file);
  if (includes.length === 0 || hasSyntaxError || !workspace.isReported(file)) return [];
  const text = workspace.text(file) ?? '';
  const patterns = new Patterns(workspace);
  const isNowhere = (tail: string): boolean => {
    const ending = `/${normalize(tail.replace(/^\//, '')).replace(/^(\.\.\/)+/, '')}`;
    const lower = ending.toLowerCase();
    return patterns.files(`*${ending}`).length === 0 && !workspace.files().some((other) => other.slice(-lower.length).toLowerCase() === lower);
  };
  const lost: LostInclude[] = [];
  for (const [site, { path, tail, silenced, within }] of includes.entries()) {
    const name = basename(tail);
    if (silenced || within !== 0 || !isPhpName(name) || NOT_LISTED.test(tail) || !plainValues(text, path.start, file, () => [dirname(file)])) continue;
    const [exact] = plainValues(text, path.start, file, () => undefined) ?? [];
    const isLost = exact !== undefined && isAbsolute(exact) ? workspace.host.kind(normalize(exact)) === undefined : isNowhere(tail);
    if (isLost && lost.push({ site, name, path: text.slice(path.start, path.end) }) >= MOST_LOST) break;
  }
  return lost;
}
