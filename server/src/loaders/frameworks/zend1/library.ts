import { acrossComments } from '../../../workspace/wording.ts';
import type { Workspace } from '../../../workspace/workspace.ts';
import type { Context } from '../../framework.ts';
import { hasFile } from '../parts/folders.ts';

export const ZEND_NAME = /^ZendX?_/;
const REQUEST = acrossComments(String.raw`Zend_Loader\s*::\s*load(Class|File)\s*\(\s*['"]([\w./-]+)['"]`, 'gi');

/** Whether Loadstone can read the library: in the workspace, in an installed package or on a configured include path. */
export function hasLibrary({ workspace, composers }: Context): boolean {
  return ['Zend_Loader', 'Zend_Loader_Autoloader'].some((name) => workspace.declarationsOf('class', name).length > 0)
    || workspace.projects().some((project) => (
    composers.of(project)?.find('Zend_Loader', []).file !== undefined
    || project.settings.includePaths.some((folder) => hasFile(workspace, folder, 'Zend/Loader.php'))));
}

/** The ends of the paths that `Zend_Loader::loadClass` and `loadFile` are asked for, most often in actions, which no walk follows. */
export function requestedPaths(workspace: Workspace): string[] {
  const callers = workspace.files().filter((file) => workspace.facts(file).references.some(({ name }) => name === 'Zend_Loader'));
  const calls = callers.flatMap((file) => [...workspace.text(file)?.matchAll(REQUEST) ?? []]);
  return [...new Set(calls.map(([, kind, name = '']) => (kind === 'Class' ? `/${name.replaceAll('_', '/')}.php` : name.replace(/^[./]*/, '/'))))];
}
