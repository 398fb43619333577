import type { Node } from 'jsonc-parser';
import { dirname, relative, resolve } from '../host/paths.ts';
import type { Package } from '../workspace/installed.ts';
import { propertyOf, spanOf, valueOf, type Repair } from '../workspace/json-file.ts';
import type { Manifest } from '../workspace/manifest.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { FixRefused, type Fix } from './edit.ts';
import { addJson, editJson, removeJson } from './json-edits.ts';

export function addAutoloadEntry(
  workspace: Workspace, manifest: Manifest, key: 'files' | 'classmap' | 'exclude-from-classmap', path: string,
): Fix {
  const written = pathIn(workspace, manifest, path);
  return manifestFix(workspace, manifest, `Add ${written} to "${key}" in composer.json`, (text, tree) => (
    addJson(text, tree, ['autoload', key], [written])));
}

/** A prefix that is there already gets a further folder. */
export function addPsr4Rule(workspace: Workspace, manifest: Manifest, prefix: string, folder: string): Fix {
  const key = prefix === '' || prefix.endsWith('\\') ? prefix : `${prefix}\\`;
  const written = pathIn(workspace, manifest, folder).replace(/([^/])$/, '$1/');
  return manifestFix(workspace, manifest, `Add the PSR-4 rule ${key || '""'} → ${written || './'} to composer.json`, (text, tree) => (
    addJson(text, tree, ['autoload', 'psr-4', key], written)));
}

/** Adds the package to `require`, moving it from `require-dev` if it is there. */
export function requirePackage(workspace: Workspace, manifest: Manifest, { name, version }: Pick<Package, 'name' | 'version'>): Fix {
  const title = `${manifest.requireDev.has(name) ? 'Move' : 'Add'} ${name} to "require" in composer.json`;
  return manifestFix(workspace, manifest, title, (text, tree) => {
    const forDev = propertyOf(propertyOf(tree, 'require-dev')?.value, name);
    const isRequired = valueOf(propertyOf(tree, 'require')?.value, name) !== undefined;
    return [
      ...isRequired ? [] : addJson(text, tree, ['require', name], forDev ? String(forDev.value.value) : constraintFor(version)),
      ...forDev ? [removeJson(forDev.value)] : [],
    ];
  });
}

/** Removes the path that starts at this offset, and its prefix if that has no other. */
export function removeAutoloadEntry(workspace: Workspace, manifest: Manifest, offset: number): Fix {
  return manifestFix(workspace, manifest, 'Remove the entry', (_text, tree) => {
    let node = tree;
    for (let inner: Node | undefined = tree; inner; inner = node.children?.find((next) => next.offset <= offset && offset < spanOf(next).end)) {
      node = inner;
    }
    if (node.offset !== offset || node.type !== 'string') throw new FixRefused(`${workspace.relative(manifest.file)} has changed.`);
    return [removeJson(node)];
  });
}

export function runComposer(name: 'composer dump-autoload' | 'composer install', folder: string): Fix {
  return { title: `Run \`${name}\``, safe: false, edit: () => ({ changes: [], command: { name, folder } }) };
}

export function manifestFix(workspace: Workspace, { file }: Manifest, title: string, change: (text: string, tree: Node) => Repair[]): Fix {
  return { title, safe: false, edit: () => editJson(workspace, file, change) };
}

function pathIn({ host }: Workspace, manifest: Manifest, path: string): string {
  const absolute = resolve(dirname(manifest.file), path);
  const written = relative(dirname(manifest.file), absolute);
  return written !== '' && host.kind(absolute) === 'folder' ? `${written}/` : written;
}

/** As `composer require` chooses it. */
function constraintFor(version: string): string {
  const [, major, minor = '0', patch = '0'] = /^v?(\d+)(?:\.(\d+))?(?:\.(\d+))?(?:\.\d+)?$/.exec(version) ?? [];
  if (major === undefined) return version || '*';
  return major === '0' ? `^0.${minor}.${patch}` : `^${major}.${minor}`;
}
