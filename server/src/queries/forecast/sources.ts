import type { Workspace } from '../../workspace/workspace.ts';
import type { Abridgement } from './abridgement.ts';
import type { PlainIncludes } from './plain-includes.ts';
import type { Skim } from './skim.ts';

/** What the files for an excerpt are picked by. */
export interface Sources {
  whole: Workspace;
  skim: Skim;
  includes: PlainIncludes;
  code: Abridgement;
}
