import type { Composers } from '../loaders/composer/composers.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Frameworks } from './conventions.ts';

export interface Surroundings {
  workspace: Workspace;
  composers: Composers;
  frameworks: Frameworks;
}
