import type { Context } from '../../framework.ts';
import { hasFile } from '../parts/folders.ts';

export const ZEND_NAME = /^ZendX?_/;

/** Whether Loadstone can read the library: in the workspace, in an installed package or on a configured include path. */
export function hasLibrary({ workspace, composers }: Context): boolean {
  return workspace.declarationsOf('class', 'Zend_Loader').length > 0 || workspace.projects().some((project) => (
    composers.of(project)?.find('Zend_Loader', []).file !== undefined
    || project.settings.includePaths.some((folder) => hasFile(workspace, folder, 'Zend/Loader.php'))));
}
