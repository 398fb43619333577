import type { DynamicReach } from './dynamic-reach.ts';
import type { Guards } from './guards.ts';
import type { Hosting } from './hosting.ts';
import type { Placement } from './placement.ts';
import type { Surveyed } from './surveyed.ts';
import type { Users } from './users.ts';

/** A surveyed workspace, with the conclusions that a verdict on a name rests on. */
export interface Judged extends Surveyed {
  placement: Placement;
  reach: DynamicReach;
  hosting: Hosting;
  guards: Guards;
  users: Users;
}
