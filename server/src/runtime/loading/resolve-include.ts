import { dirname, isAbsolute } from '../../host/paths.ts';
import { LIMITS } from '../limits.ts';
import type { NativeFile } from '../natives.ts';
import type { Run } from '../run.ts';
import { includeCandidates, includeFolders, isDotRelative, isVisible, leadsAway, mayBeElsewhere, physicalPath, workingFolders } from './include-path.ts';
import { likeliestOf, templateOf } from './missing-files.ts';
import { wildcardOf } from './wildcards.ts';

/** Where a known path leads. */
export type Resolution = { written: string; tried: string[] } & (
  | Found
  /** Only so much is known, since the folder that it starts from is not. */
  | { outcome: 'pattern'; pattern: string }
  | { outcome: 'missing'; path: string; isForeign: boolean }
);

export interface Found {
  outcome: 'found';
  file: string;
  native?: NativeFile;
  /** PHP would not find it here; this is the file that was meant, and the walk goes on with it. */
  fault?: 'case' | 'backslash' | 'working-directory';
}

/** No folder has the file. What follows from that depends on more of the run than the folders that it searches. */
export interface Miss {
  outcome: 'miss';
  tried: string[];
  isOpen: boolean;
  isOutOfSight: boolean | undefined;
}

export function resolveInclude(run: Run, path: string): Resolution {
  const written = path.startsWith('file://') ? path.slice('file://'.length) : path;
  const { searches } = run.machine;
  const { results } = isAbsolute(written) ? searches.absoluteIn(run.project) : searches.at(run);
  let result = results.get(written);
  if (!result) {
    result = search(run, written);
    // A loader misses other paths for each class.
    if (!run.autoloading?.isCallbackRunning || (result.outcome === 'found' && !result.fault)) results.set(written, result);
  }
  return result.outcome === 'miss' ? weigh(run, written, result) : result;
}

function search(run: Run, written: string): Resolution | Miss {
  if (written.length > LIMITS.pathLength) return { outcome: 'pattern', written, tried: [], pattern: '*' };
  if (/^[a-z][a-z\d+.-]+:\/\//i.test(written)) return { outcome: 'missing', written, path: written, tried: [], isForeign: true };
  const { folders, isOpen } = includeCandidates(run, written);
  const tried: string[] = [];
  let awaited: Resolution | undefined;
  for (const folder of folders) {
    const candidate = physicalPath(run, folder, written);
    tried.push(candidate);
    const found = written.includes('\\') ? undefined : fileAt(run, candidate);
    // Where the folder is only a guess, a namesake in another one makes the file a guess too.
    if (found && isOpen && folders.some((other) => (fileAt(run, physicalPath(run, other, written)) ?? found).file !== found.file)) {
      return { outcome: 'pattern', written, tried, pattern: wildcardOf(`*/${written}`) };
    }
    if (!found) continue;
    const resolution: Resolution = { outcome: 'found', file: found.file, native: found.native, written, tried: tried.slice() };
    // An autoloader that Composer has yet to write comes after one that is there.
    if (!found.native || run.workspace.host.kind(candidate) !== undefined) return resolution;
    awaited ??= resolution;
  }
  if (awaited) return awaited;
  const meant = whatWasMeant(run, written, folders);
  return meant && !isChanceLikeness(run, written, meant, tried) ? { ...meant, written, tried } : { outcome: 'miss', tried, isOpen, isOutOfSight: undefined };
}

function weigh(run: Run, written: string, miss: Miss): Resolution {
  const { tried, isOpen } = miss;
  if (mayBeElsewhere(run, written, isOpen)) return { outcome: 'pattern', written, tried, pattern: wildcardOf(`*/${written}`) };
  // A file that is run on its own has no known working directory, but an unknown folder on its include path is the code's own doing.
  const hasUnknownFolder = isOpen && (run.mode === 'closed' || (!isDotRelative(written) && includeFolders(run).isOpen));
  const isForeign = hasUnknownFolder || (miss.isOutOfSight ??= isOutOfSight(run, written, tried));
  return { outcome: 'missing', written, tried, path: tried[0] ?? written, isForeign };
}

function isOutOfSight(run: Run, written: string, tried: readonly string[]): boolean {
  const isInside = (candidate: string): boolean => isVisible(run, candidate) || lacksSlash(run, candidate);
  const isAway = (candidate: string): boolean => leadsAway(run, candidate);
  // Of several possible working directories, one that leads out of the workspace is the wrong one.
  return isDotRelative(written) ? !tried.some(isInside) || likeliestOf(run.workspace, written, tried).some(isAway) : !tried.every(isInside) || tried.some(isAway);
}

export function fileAt(run: Run, path: string): Found | undefined {
  const native = run.machine.natives.file(path);
  if (native) return { outcome: 'found', file: path, native };
  const { host } = run.workspace;
  const file = host.kind(path) === 'file' ? host.realPath(path) : undefined;
  return file !== undefined && isVisible(run, file) ? { outcome: 'found', file } : undefined;
}

/** The file that the path names on Windows, or from its own file's folder. */
function whatWasMeant(run: Run, written: string, folders: readonly string[]): Found | undefined {
  const slashed = written.replaceAll('\\', '/');
  for (const folder of folders) {
    const spelled = run.workspace.host.spelledOnDisk(physicalPath(run, folder, slashed));
    const found = fileAt(run, spelled ?? physicalPath(run, folder, slashed));
    if (found) return { ...found, fault: slashed === written ? 'case' : 'backslash' };
  }
  if (!isDotRelative(written) || workingFolders(run).isOpen) return undefined;
  const found = fileAt(run, physicalPath(run, dirname(run.frame.file), slashed));
  return found && { ...found, fault: 'working-directory' };
}

/** A file that differs in case is not what was meant if another folder has a template for the very name, or if it is a command and a library is sought. */
function isChanceLikeness({ workspace }: Run, written: string, { file, fault }: Found, tried: readonly string[]): boolean {
  return fault === 'case' && (tried.some((path) => dirname(path) !== dirname(file) && workspace.contains(path) && templateOf(workspace, path) !== undefined)
    || (!written.includes('/') && workspace.isOwn(file) && workspace.facts(file).signs.shebang));
}

/** `__DIR__ . 'a.php'` leaves the workspace folder by a slip, not on purpose. */
export function lacksSlash(run: Run, path: string): boolean {
  return run.workspace.roots.some((root) => path.startsWith(root) && run.workspace.host.kind(path) === undefined && !startsSibling(run, root, path));
}

/** Whether the path goes into a real folder beside the root whose name merely starts like it. */
function startsSibling(run: Run, root: string, path: string): boolean {
  const end = path.indexOf('/', root.length);
  return end > root.length && run.workspace.host.kind(path.slice(0, end)) !== undefined;
}
