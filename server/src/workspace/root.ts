import { homedir, tmpdir } from 'node:os';
import type { Host } from '../host/host.ts';
import { ancestors, child, dirname, extension, fromNative, isWithin } from '../host/paths.ts';

const SHARED_FOLDERS = ['/tmp', '/var/tmp', '/private/tmp', '/home', '/Users', '/usr/share', '/opt', '/mnt', '/srv'];

/** The folder to analyse so that a file or sub-folder is seen in its whole project's context. A file in a shared folder stands alone. */
export function workspaceRootOf(host: Host, path: string, currentFolder: string): string {
  const real = host.realPath(path) ?? path;
  const current = host.realPath(currentFolder) ?? currentFolder;
  const candidates: string[] = [];
  for (const folder of ancestors(host.kind(real) === 'folder' ? real : dirname(real))) {
    if (isShared(host, folder)) break;
    candidates.push(folder);
    // A submodule's .git is a file. It is part of the project around it for someone who works from there.
    const git = host.kind(child(folder, '.git'));
    if (git === 'folder' || (git === 'file' && (folder === current || !isWithin(current, folder)))) break;
  }
  const project = candidates.findLast((folder) => hasManifest(host, folder));
  if (project !== undefined && isWithin(project, current)) return project;
  const repository = candidates.findLast((folder) => host.kind(child(folder, '.git')));
  const position = candidates.indexOf(current);
  if (position < 0) return project ?? repository ?? candidates[0] ?? real;
  if (!isMereParent(host, current, project !== undefined)) return project === undefined ? repository ?? current : current;
  return project ?? candidates[position - 1] ?? current;
}

function isShared(host: Host, folder: string): boolean {
  const personal = [homedir(), tmpdir()].map((native) => host.realPath(fromNative(native)) ?? fromNative(native));
  return dirname(folder) === folder || [...SHARED_FOLDERS, ...personal].some((shared) => isWithin(folder, shared));
}

function hasManifest(host: Host, folder: string): boolean {
  return ['composer.json', 'loadstone.json'].some((name) => host.kind(child(folder, name)) === 'file');
}

/** It has no code or repository of its own, and its folders are projects. */
function isMereParent(host: Host, folder: string, holdsProject: boolean): boolean {
  const entries = host.list(folder);
  if (entries.some(({ name }) => name === '.git' || extension(name) === 'php')) return false;
  const projects = entries.map(({ name }) => child(folder, name)).filter((path) => hasManifest(host, path) || host.kind(child(path, '.git')));
  return holdsProject || projects.length >= 2;
}
