import { addWildcard } from '../loading/wildcards.ts';
import type { Run } from '../run.ts';
import { UNKNOWN, type Value } from '../values/value.ts';
import { cloudScope } from './variables.ts';

/** Stands in for code that a limit keeps from running, which may have loaded or set anything, or ended the program. */
export function abandon(run: Run): Value {
  run.loseTrack();
  cloudScope(run);
  addWildcard(run, '*');
  run.flow.distrust();
  return UNKNOWN;
}
