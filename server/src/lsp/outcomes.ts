import type { Explanation } from '../engine.ts';

/** What a loader met at a path that it tried, for people. */
export const OUTCOMES: Record<Explanation['tried'][number]['outcome'], string> = {
  'found': 'found',
  'missing': 'no such file',
  'other-case': 'exists in another letter case',
  'declares-other': 'does not declare it',
};
