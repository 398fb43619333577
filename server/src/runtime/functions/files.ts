import { basename, isAbsolute } from '../../host/paths.ts';
import type { EntryKind } from '../../host/host.ts';
import { markChecked } from '../evaluator/input.ts';
import { LIMITS } from '../limits.ts';
import { noteAttempt } from '../loading/include-for-loader.ts';
import { includeCandidates, isVisible, listVisible, mayBeElsewhere, physicalPath, workingFolders } from '../loading/include-path.ts';
import { isWrittenLater, markTested, markTestedOutside, markWritten, templateOf, wasWritten } from '../loading/missing-files.ts';
import { forgetReplacement, markReplaced } from '../loading/replaced-files.ts';
import { fileAt, lacksSlash } from '../loading/resolve-include.ts';
import { demandsSettings, isDeletedOnceInstalled } from '../loading/settings-files.ts';
import type { Run } from '../run.ts';
import { join, mapOptions } from '../values/choice.ts';
import { concat, truthOf } from '../values/conversions.ts';
import { is, optionsOf, patternOf, PhpArray, UNKNOWN, type Value } from '../values/value.ts';
import { glob } from './glob.ts';
import type { Context, Model, Models } from './model.ts';

/** The real path of what is there, false if nothing is, or undefined if that cannot be told. */
function look({ run, at }: Context, spelled: string, wanted: EntryKind | undefined, usesIncludePath: boolean): string | false | undefined {
  const question = run.autoloading?.isCallbackRunning && !isSwitch(run, spelled, run.autoloading.name) ? run.autoloading : undefined;
  const written = question?.isLenient ? spelled.replaceAll('\\', '/') : spelled;
  if (written === '') return false;
  if (written.includes('://') || written.length > LIMITS.pathLength) return undefined;
  const { folders, isOpen } = usesIncludePath || isAbsolute(written) ? includeCandidates(run, written) : workingFolders(run);
  const { host } = run.workspace;
  let isUnknown = isOpen;
  for (const folder of folders) {
    const path = physicalPath(run, folder, written.replaceAll('\\', '/'));
    const kind = isVisible(run, path) || (question && lacksSlash(run, path)) ? (fileAt(run, path) ? 'file' : host.kind(path)) : 'hidden';
    const isThere = kind !== undefined && kind !== 'hidden' && (wanted ?? kind) === kind;
    if (isThere && !written.includes('\\')) return host.realPath(path) ?? path;
    if (question && kind !== 'hidden' && wanted !== 'folder') {
      question.sawBackslash ||= isThere;
      noteAttempt(question, { loader: question.label, path, outcome: !isThere && host.spelledOnDisk(path) ? 'other-case' : 'missing', source: at });
    }
    if (kind === undefined && !question && templateOf(run.workspace, path) !== undefined) return path;
    // On Windows and macOS the test passes, and the include behind it is what differs on Linux.
    isUnknown ||= !question && kind === undefined && host.spelledOnDisk(path) !== undefined;
    isUnknown ||= !question && kind === undefined && run.machine.world.isSuppliedByHost(run.project, path);
    // Programs make data files and folders as they run, but not the class files that a loader looks for.
    isUnknown ||= kind === 'hidden'
      ? !question
      : !question && (!/\.(php|inc|phtml)$/.test(path) || isWrittenLater(run.workspace, path) || wasWritten(run, [path]));
    if (kind === 'hidden' && question) question.lookup.looksOutside = true;
  }
  return isUnknown || (usesIncludePath && mayBeElsewhere(run, written, false)) ? undefined : false;
}

/** A loader may consult a settings file or a marker, such as `modules/blog/enable`, which an installation can have. */
function isSwitch({ workspace }: Run, path: string, className: string): boolean {
  const name = basename(path).toLowerCase();
  const isNamedAfterClass = className.toLowerCase().split(/[\\_]/).some((word) => word !== '' && name.includes(word));
  return !isNamedAfterClass && isAbsolute(path) && workspace.contains(path) && workspace.host.kind(path) === undefined
    && (!/\.(php|inc|phtml)$/.test(name) || isWrittenLater(workspace, path));
}

function test(wanted: EntryKind | undefined, answer: (path: string) => Value, usesIncludePath: (args: readonly Value[]) => boolean = () => false): Model {
  return (args, context) => mapOptions(concat([args[0] ?? '']), (path) => {
    const { run } = context;
    markChecked(run, path);
    if (typeof path !== 'string' || path.length > LIMITS.pathLength) return UNKNOWN;
    const seen = look(context, path, wanted, usesIncludePath(args));
    const isDemanded = seen === false && !run.autoloading?.isCallbackRunning && demandsSettings(run, path, context.at);
    if (isDemanded) markAsWritten(run, path);
    const mayBeDeleted = typeof seen === 'string' && !run.autoloading?.isCallbackRunning && isDeletedOnceInstalled(run, seen);
    const found = isDemanded || mayBeDeleted ? undefined : seen;
    for (const folder of includeCandidates(run, path).folders) markTested(run, physicalPath(run, folder, path));
    if (found === undefined && isAbsolute(path) && !isVisible(run, path)) markTestedOutside(run, path);
    return found === undefined ? UNKNOWN : found !== false && answer(found);
  });
}

/** It gives false for a file that is missing. Code does not always ask in order to branch, so this makes no later include optional. */
const unlessMissing: Model = ([subject = ''], context) => mapOptions(subject, (path) => {
  markChecked(context.run, path);
  return typeof path === 'string' && look(context, path, undefined, false) === false ? false : UNKNOWN;
});

/** The same for a function that reads the file. Further arguments may lead elsewhere, and what a loader reads is no place of a class. */
const reading: Model = (args, context) => (args.length === 1 && !context.run.autoloading?.isCallbackRunning ? unlessMissing(args, context) : undefined);

const realpath: Model = ([subject = ''], context) => mapOptions(subject, (path) => {
  if (typeof path !== 'string') return is(path, 'pattern') ? patternOf(path.parts, undefined) : UNKNOWN;
  const found = look(context, path === '' ? '.' : path, undefined, false);
  if (found !== undefined) return found;
  return isAbsolute(path) && path.length <= LIMITS.pathLength ? join(physicalPath(context.run, '/', path), UNKNOWN) : UNKNOWN;
});

/** A function that creates the file which one of its arguments names. */
function writing(position: number): Model {
  return (args, { run }) => {
    for (const path of optionsOf(args[position] ?? null)) if (typeof path === 'string' && path.length <= LIMITS.pathLength) markAsWritten(run, path);
    return undefined;
  };
}

const copying: Model = (args, context) => {
  const fileOf = (path: Value): string | false | undefined => typeof path === 'string' && isAbsolute(path) && look(context, path, 'file', false);
  const [source, target] = context.run.autoloading ? [] : args.map(fileOf);
  writing(1)(args, context);
  if (source && target && !wasWritten(context.run, [source])) markReplaced(context.run, target, source);
  return undefined;
};

function markAsWritten(run: Run, path: string): void {
  for (const folder of isAbsolute(path) ? ['/'] : workingFolders(run).folders) {
    const written = physicalPath(run, folder, path);
    markWritten(run, written);
    forgetReplacement(run, written);
  }
}

export const FILE_FUNCTIONS: Models = {
  file_put_contents: writing(0), touch: writing(0), copy: copying, rename: copying, symlink: writing(1),
  file_exists: test(undefined, () => true),
  is_readable: test(undefined, () => true),
  is_file: test('file', () => true),
  is_writable: unlessMissing, is_writeable: unlessMissing, is_executable: unlessMissing, stat: unlessMissing, filesize: unlessMissing,
  filemtime: unlessMissing, filectime: unlessMissing, fileatime: unlessMissing,
  fileperms: unlessMissing, fileowner: unlessMissing, filegroup: unlessMissing, fileinode: unlessMissing,
  file_get_contents: reading, file: reading, md5_file: reading, sha1_file: reading,
  is_dir: test('folder', () => true),
  stream_resolve_include_path: test(undefined, (path) => path, () => true),
  fopen: (args, context) => (args[1] === 'r' || args[1] === 'rb'
    ? test('file', () => true, ([, , flag = false]) => truthOf(flag) === true)(args, context)
    : writing(0)(args, context)),
  realpath,
  glob,
  scandir: ([folder, order = 0], context) => {
    const path = typeof folder === 'string' && (order === 0 || order === 1) ? look(context, folder, 'folder', false) : undefined;
    const entries = path ? listVisible(context.run, path) : undefined;
    const names = entries && ['.', '..', ...entries.map(({ name }) => name)].sort();
    return names ? PhpArray.list(order === 0 ? names : names.reverse()) : UNKNOWN;
  },
  getcwd: (_, { run }) => {
    const folder = run.store.get(run.state.workingDirectory) ?? UNKNOWN;
    // Several folders are guesses at where the script is started, and it need work from only one.
    return is(folder, 'choice') ? join(folder, UNKNOWN) : folder;
  },
  chdir: (args, context) => {
    const folder = mapOptions(realpath(args, context) ?? UNKNOWN, (option) => (typeof option === 'string' ? option : UNKNOWN));
    context.run.store.set(context.run.state.workingDirectory, folder);
    return typeof folder === 'string' || UNKNOWN;
  },
};
