import { child, resolve } from '../../host/paths.ts';
import type { Package } from '../../workspace/installed.ts';
import { isRecord, valueOf } from '../../workspace/json-file.ts';
import type { Manifest } from '../../workspace/manifest.ts';
import type { Workspace } from '../../workspace/workspace.ts';

/** The packages that `composer install` will link from the workspace's own folders, through repositories of type `path`. */
export function pathPackagesOf(workspace: Workspace, root: string, manifest: Manifest): Package[] {
  const repositories = valueOf(manifest.tree, 'repositories');
  const offered = new Map((Array.isArray(repositories) ? repositories : isRecord(repositories) ? Object.values(repositories) : [])
    .flatMap((one: unknown) => (isRecord(one) && one.type === 'path' && typeof one.url === 'string' ? foldersAt(workspace, resolve(root, one.url)) : []))
    .flatMap((folder) => packageIn(workspace, folder) ?? []).toReversed().map((one) => [one.name, one]));
  const named = (name: string): Package | [] => offered.get(name) ?? [];
  const wanted = new Set([...manifest.require.keys(), ...manifest.requireDev.keys()].flatMap(named));
  for (const { requires } of wanted) for (const next of requires.flatMap(named)) wanted.add(next);
  return [...wanted].filter(({ folder }) => folder !== root);
}

/** Of Composer's wildcards, only a `*` for a whole segment is followed. */
function foldersAt(workspace: Workspace, pattern: string): string[] {
  const { host } = workspace;
  const [, above, rest = ''] = /^(.*?)\/\*(\/.*)?$/.exec(pattern) ?? [];
  if (!workspace.contains(above ?? pattern)) return [];
  if (above === undefined) return [host.realPath(pattern) ?? []].flat();
  return host.list(above).flatMap(({ name, kind }) => (kind === 'folder' && !name.includes('*') ? foldersAt(workspace, child(above, name) + rest) : []));
}

/** It has no `rules`, since those of its composer.json count. */
function packageIn(workspace: Workspace, folder: string): Package | undefined {
  const { root, manifest } = workspace.projectOf(folder);
  if (root !== folder || manifest?.name === undefined) return undefined;
  const { name, extra, type, standsFor } = manifest;
  return { name, version: '', folder, dev: false, extra, type, isPath: true, requires: [...manifest.require.keys()], standsFor, rules: {} };
}
