import type { VersionRange } from '../php/builtins/versions.ts';
import type { Manifest } from './manifest.ts';
import type { Settings } from './settings.ts';

/** A folder with a composer.json or a loadstone.json, or a root of the workspace. */
export interface Project {
  root: string;
  /** The project whose folder holds this one. */
  parent?: Project;
  manifest?: Manifest;
  settings: Settings;
  phpVersions: VersionRange;
}

/** The project itself, then each one above it. */
export function lineage(project: Project): Project[] {
  return project.parent ? [project, ...lineage(project.parent)] : [project];
}
