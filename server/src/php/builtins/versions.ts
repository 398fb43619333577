/** Both ends count. A version is major * 100 + minor: 506, 704, 805. */
export interface VersionRange {
  lowest: number;
  highest: number;
}

export const OLDEST_PHP = 506;
export const NEWEST_PHP = 805;
export const PHP_VERSIONS: readonly number[] = [OLDEST_PHP, 700, 701, 702, 703, 704, 800, 801, 802, 803, 804, NEWEST_PHP];

export function formatVersion(version: number): string {
  return `${Math.floor(version / 100)}.${version % 100}`;
}

export const ALL_VERSIONS: VersionRange = { lowest: OLDEST_PHP, highest: NEWEST_PHP };
