import type { Entry } from '../../host/host.ts';
import { ancestors, basename, dirname, isAbsolute, isWithin, resolve } from '../../host/paths.ts';
import { LIMITS } from '../limits.ts';
import type { Loader } from '../loader.ts';
import type { Run } from '../run.ts';
import { optionsOf, UNKNOWN, type Value } from '../values/value.ts';
import { chargeBulk } from '../work.ts';
import { patternText } from './searches.ts';
import { wildcardOf } from './wildcards.ts';

const PATH_WORK = 20;

export interface Folders {
  /** Absolute, in the order in which PHP tries them. */
  folders: readonly string[];
  /** There may be others. */
  isOpen: boolean;
}

/** Where PHP looks for an included file: the include path, the including file's folder, the working directory. */
export function includeCandidates(run: Run, written: string): Folders {
  if (isAbsolute(written)) return { folders: ['/'], isOpen: false };
  if (isDotRelative(written)) return workingFolders(run);
  return (run.machine.searches.at(run).candidates ??= candidatesOfBarePath(run));
}

function candidatesOfBarePath(run: Run): Folders {
  const [searched, working] = [includeFolders(run), workingFolders(run)];
  return { folders: [...new Set([...searched.folders, dirname(run.frame.file), ...working.folders])], isOpen: searched.isOpen || working.isOpen };
}

/** Whether a relative path that was not found may yet name one of the workspace's files, from a folder that is not known. */
export function mayBeElsewhere(run: Run, written: string, isOpen: boolean): boolean {
  const { world } = run.machine;
  const isBare = isBarePath(written);
  const isGrownByUnseenFile = (): boolean => (run.store.get(run.state.wildcards) ?? []).some((pattern) => !pattern.startsWith('*')
    && world.includePathChangers(pattern).some((file) => !run.store.get(run.state.files.cell(file))));
  const mayHaveGrown = (): boolean => (world.isIncludePathChangedByFunctions() && run.store.get(run.state.unfollowed) !== undefined) || isGrownByUnseenFile();
  // A command is started in whichever folder its manual says.
  const isCommand = isBare && written.includes('/') && run.frame.facts.signs.shebang;
  return (isOpen || isCommand || (isBare && mayHaveGrown())) && world.filesMatching(wildcardOf(`*/${written}`)).length > 0;
}

/** PHP looks for such a path along the include path. */
export function isBarePath(written: string): boolean {
  return !isAbsolute(written) && !isDotRelative(written);
}

/** Such a path bypasses the include path. */
export function isDotRelative(written: string): boolean {
  return /^\.\.?[/\\]/.test(written);
}

export function workingFolders(run: Run): Folders {
  const options = optionsOf(run.store.get(run.state.workingDirectory) ?? UNKNOWN);
  const folders = options.filter((option) => typeof option === 'string');
  if (folders.length === options.length) return { folders, isOpen: false };
  return { folders: [...new Set([...folders, dirname(run.frame.file), ...run.machine.world.ambient(run.project).folders()])], isOpen: true };
}

export function includeFolders(run: Run): Folders {
  const folders: string[] = [];
  let isOpen = false;
  for (const entry of new Set(entriesOf(run.store.get(run.state.includePath) ?? '.'))) {
    if (entry.includes('*') || entry.length > LIMITS.pathLength) isOpen = true;
    else if (isAbsolute(entry)) folders.push(resolve('/', entry));
    else folders.push(...workingFolders(run).folders.map((folder) => resolve(folder, entry)));
  }
  return { folders: [...new Set([...folders, ...run.project.settings.includePaths])], isOpen };
}

/** Splits at `:`, but not that of a drive letter. */
export function entriesOf(includePath: Value): string[] {
  if (includePath === '.') return ['.'];
  return optionsOf(includePath).flatMap((option) => patternText(option).split(/(?<!(?:^|[:;])[A-Za-z]):|:(?![\\/])|;/).filter((entry) => entry !== ''));
}

/** As the system resolves it: `..` after a symbolic link leads to the parent of the link's target. */
export function physicalPath(run: Run, folder: string, written: string): string {
  chargeBulk(PATH_WORK);
  const climb = written.includes('/..') ? /^(.*?[^./][^/]*)\/(\.\.(?:\/.*)?)$/.exec(written) : null;
  const real = climb && run.workspace.host.realPath(resolve(folder, climb[1] ?? ''));
  return real ? physicalPath(run, real, climb[2] ?? '') : resolve(folder, written);
}

/** Whether a symbolic link on the way leads nowhere, or out of sight. */
export function leadsAway(run: Run, path: string): boolean {
  const { host } = run.workspace;
  let [missing, existing] = ['', '/'];
  for (const step of ancestors(path)) {
    if (host.kind(step) !== undefined) {
      existing = step;
      break;
    }
    missing = basename(step);
  }
  return isVisible(run, existing)
    && (!isVisible(run, host.realPath(existing) ?? existing) || host.list(existing).some(({ name, isLink }) => isLink && name === missing));
}

/** The entries of a folder, unless a link has led out of sight. */
export function listVisible(run: Run, folder: string): readonly Entry[] | undefined {
  const { host } = run.workspace;
  if (!isVisible(run, host.realPath(folder) ?? folder)) return undefined;
  const entries = host.list(folder);
  chargeBulk(entries.length);
  return entries;
}

/** Loadstone looks at nothing but the workspace, its packages and the configured include paths. */
export function isVisible(run: Run, path: string): boolean {
  const { workspace } = run;
  return workspace.contains(path) || workspace.isPackageFile(path) || run.project.settings.includePaths.some((folder) => isWithin(folder, path))
    || workspace.roots.some((root) => workspace.host.kind(root) === 'file' && isWithin(dirname(root), path));
}

export const SPL_AUTOLOAD = 'PHP’s own spl_autoload';

/** Where a loader searches. PHP's own, as `include` does, also looks beside the file that is running. */
export function foldersFor(loader: Loader, includePath: readonly string[], running: string | undefined): readonly string[] {
  return loader.label === SPL_AUTOLOAD && running !== undefined ? [...new Set([...includePath, dirname(running)])] : includePath;
}
