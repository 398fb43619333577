import type { Surroundings } from './surroundings.ts';
import type { Happenings } from './happenings.ts';
import type { PackageNames } from './package-names.ts';
import type { Survey } from './survey.ts';

/** A workspace whose walks are done: what the parts of a `Program` draw their conclusions from. */
export interface Surveyed extends Surroundings {
  survey: Survey;
  happenings: Happenings;
  packageNames: PackageNames;
}
