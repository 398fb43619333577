import { remembered } from '../../host/lazy.ts';
import { dirname } from '../../host/paths.ts';
import type { Framework } from '../framework.ts';
import { filesEndingIn, hasFile } from './parts/folders.ts';

/** Drupal's own and Backdrop's. */
const BOOTSTRAPS = ['includes/bootstrap.inc', 'core/includes/bootstrap.inc'];

/** Up to Drupal 7, a module is a NAME.module beside a NAME.info. Applications ship one as a bridge, in any folder. */
export const drupal7: Framework = {
  name: 'Drupal',
  detect(project, { workspace }) {
    if (project.parent) return undefined;
    const places = new Map<string, 'core' | 'module' | 'other'>();
    const placeOf = (folder: string): 'core' | 'module' | 'other' => remembered(places, folder, () => {
      const above = dirname(folder);
      const outer = above !== folder && workspace.contains(above) ? placeOf(above) : 'other';
      if (outer !== 'other') return outer;
      if (BOOTSTRAPS.some((path) => hasFile(workspace, folder, path))) return 'core';
      return filesEndingIn(workspace, folder, '.module').some((file) => workspace.host.kind(file.replace(/\.module$/, '.info')) === 'file') ? 'module' : 'other';
    });
    return { hosts: (file) => workspace.contains(dirname(file)) && placeOf(dirname(file)) === 'module' };
  },
};
