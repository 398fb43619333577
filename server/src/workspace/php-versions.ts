import intersects from 'semver/ranges/intersects.js';
import validRange from 'semver/ranges/valid.js';
import { NEWEST_PHP, OLDEST_PHP, PHP_VERSIONS, type VersionRange } from '../php/builtins/versions.ts';

export const DEFAULT_VERSIONS: VersionRange = { lowest: 800, highest: NEWEST_PHP };

/** The packages of a monorepo nearly all have the same constraint, and semver is slow. */
let last: { constraint: string; versions: VersionRange | undefined } | undefined;

/** The known PHP versions that a Composer constraint allows; the nearest one if it allows none. Undefined if it is no constraint. */
export function versionsAllowedBy(constraint: string): VersionRange | undefined {
  if (last?.constraint !== constraint) last = { constraint, versions: workOut(constraint) };
  return last.versions;
}

function workOut(constraint: string): VersionRange | undefined {
  const range = constraint.length > 200 || constraint.trim() === '' ? null : validRange(inNpmSyntax(constraint));
  if (range === null) return undefined;
  const allowed = PHP_VERSIONS.filter((version) => intersects(range, `${Math.floor(version / 100)}.${version % 100}.x`));
  const nearest = intersects(range, '<5.6.0') ? OLDEST_PHP : NEWEST_PHP;
  return { lowest: allowed[0] ?? nearest, highest: allowed.at(-1) ?? nearest };
}

function inNpmSyntax(constraint: string): string {
  return constraint
    .replace(/@\w+|-dev\b/g, '')
    .replace(/(?:!=|<>)\s*[\d.*]+/g, '*')
    .replace(/\|+/g, '||')
    .replaceAll(',', ' ')
    .replace(/(\d+\.\d+\.\d+)\.\d+/g, '$1')
    // Composer lets the last given digit of `~7.4` rise, and reads `>7.4` as `>7.4.0`.
    .replace(/~\s*(\d+\.\d+)(?![.\d])/g, '^$1')
    .replace(/>\s*(?=\d+(?:\.\d+)?(?![.\d]))/g, '>=');
}
