import { child, relative } from '../host/paths.ts';
import { propertyOf } from '../workspace/json-file.ts';
import type { Project } from '../workspace/project.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Fix } from './edit.ts';
import { addJson, editJson } from './json-edits.ts';

/** The project's loadstone.json wins over all other settings, so a new key there takes over their folders. */
export function addIncludePath(workspace: Workspace, { root, settings }: Project, folder: string): Fix {
  const file = child(root, 'loadstone.json');
  const all = [...settings.includePaths, folder].map((path) => relative(root, path) || '.');
  return {
    title: `Add ${all.at(-1)} to "includePaths" in loadstone.json`,
    safe: false,
    edit: () => (workspace.host.kind(file) === undefined
      ? { changes: [], creations: [{ file, text: `${JSON.stringify({ includePaths: all }, null, 2)}\n` }] }
      : editJson(workspace, file, (text, tree) => addJson(text, tree, ['includePaths'], propertyOf(tree, 'includePaths') ? all.slice(-1) : all))),
  };
}
