import type { Surroundings } from './surroundings.ts';
import { Happenings } from './happenings.ts';
import type { PackageNames } from './package-names.ts';
import type { Survey } from './survey.ts';

/** A workspace whose walks are done: what the parts of a `Program` draw their conclusions from. */
export interface Surveyed extends Surroundings {
  survey: Survey;
  happenings: Happenings;
  packageNames: PackageNames;
}

export function surveyed(surroundings: Surroundings, survey: Survey, packageNames: PackageNames): Surveyed {
  return { ...surroundings, survey, packageNames, happenings: new Happenings([...survey.walks, ...survey.blindWalks]) };
}
