import picomatch from 'picomatch/posix.js';
import { child, isAbsolute } from '../../host/paths.ts';
import type { EntryKind } from '../../host/host.ts';
import { markChecked } from '../evaluator/input.ts';
import { noteAttempt } from '../loading/include-for-loader.ts';
import { includeCandidates, isVisible, mayBeElsewhere, physicalPath, workingFolders } from '../loading/include-path.ts';
import { isWrittenLater, markTested, templateOf } from '../loading/missing-files.ts';
import { fileAt } from '../loading/resolve-include.ts';
import type { Run } from '../run.ts';
import { join, mapOptions } from '../values/choice.ts';
import { concat, truthOf } from '../values/conversions.ts';
import { merge } from '../values/elements.ts';
import { is, PhpArray, UNKNOWN, type Value } from '../values/value.ts';
import type { Context, Model, Models } from './model.ts';

const GLOB_BRACE = 1024;
const GLOB_ONLYDIR = 8192;

/** The real path of what is there, false if nothing is, or undefined if that cannot be told. */
function look({ run, at }: Context, spelled: string, wanted: EntryKind | undefined, usesIncludePath: boolean): string | false | undefined {
  const question = run.autoloading?.isCallbackRunning ? run.autoloading : undefined;
  const written = question?.isLenient ? spelled.replaceAll('\\', '/') : spelled;
  if (written === '') return false;
  if (written.includes('://')) return undefined;
  const { folders, isOpen } = usesIncludePath || isAbsolute(written) ? includeCandidates(run, written) : workingFolders(run);
  const { host } = run.workspace;
  let isUnknown = isOpen;
  for (const folder of folders) {
    const path = physicalPath(run, folder, written.replaceAll('\\', '/'));
    const kind = isVisible(run, path) ? (fileAt(run, path) ? 'file' : host.kind(path)) : 'hidden';
    const isThere = kind !== undefined && kind !== 'hidden' && (wanted ?? kind) === kind;
    if (isThere && !written.includes('\\')) return host.realPath(path) ?? path;
    if (question && kind !== 'hidden' && wanted !== 'folder') {
      question.sawBackslash ||= isThere;
      noteAttempt(question, { loader: question.label, path, outcome: !isThere && host.spelledOnDisk(path) ? 'other-case' : 'missing', source: at });
    }
    if (kind === undefined && !question && templateOf(run.workspace, path) !== undefined) return path;
    // On Windows and macOS the test passes, and the include behind it is what differs on Linux.
    isUnknown ||= !question && kind === undefined && host.spelledOnDisk(path) !== undefined;
    // Programs make data files and folders as they run, but not the class files that a loader looks for.
    isUnknown ||= kind === 'hidden' ? !question : !question && (!/\.(php|inc|phtml)$/.test(path) || isWrittenLater(run.workspace, path));
    if (kind === 'hidden' && question) question.lookup.looksOutside = true;
  }
  return isUnknown || (usesIncludePath && mayBeElsewhere(run, written, false)) ? undefined : false;
}

function test(wanted: EntryKind | undefined, answer: (path: string) => Value, usesIncludePath: (args: readonly Value[]) => boolean = () => false): Model {
  return (args, context) => mapOptions(concat([args[0] ?? '']), (path) => {
    const { run } = context;
    markChecked(run, path);
    if (typeof path !== 'string') return UNKNOWN;
    const found = look(context, path, wanted, usesIncludePath(args));
    for (const folder of includeCandidates(run, path).folders) markTested(run, physicalPath(run, folder, path));
    return found === undefined ? UNKNOWN : found !== false && answer(found);
  });
}

const realpath: Model = ([subject = ''], context) => mapOptions(subject, (path) => {
  if (typeof path !== 'string') return is(path, 'pattern') ? { ...path, input: undefined } : UNKNOWN;
  const found = look(context, path === '' ? '.' : path, undefined, false);
  if (found !== undefined) return found;
  return isAbsolute(path) ? join(physicalPath(context.run, '/', path), UNKNOWN) : UNKNOWN;
});

function glob(run: Run, pattern: string, flags: number): Value {
  const [, before, choices, after] = (flags & GLOB_BRACE ? /^([^{]*)\{([^{}]*)\}((?:[^{]*\{){0,3}[^{]*)$/.exec(pattern) : null) ?? [];
  // Each alternative is sorted on its own.
  if (choices !== undefined) return merge(choices.split(',').map((choice) => glob(run, `${before}${choice}${after}`, flags)));
  const { folders: [working], isOpen } = isAbsolute(pattern) ? { folders: ['/'], isOpen: false } : workingFolders(run);
  const fixed = /^[^*?[]*\//.exec(pattern)?.[0] ?? '';
  const start = working === undefined || isOpen ? undefined : physicalPath(run, working, fixed || '.');
  if (start === undefined || !isVisible(run, start) || pattern.includes('{')) return anyFileLike(pattern.split(/\*+|\?|\[.*?\]|\{.*?\}/));
  const { host } = run.workspace;
  let found = [{ text: fixed, path: start }];
  for (const [index, segment] of pattern.slice(fixed.length).split('/').entries()) {
    const matches = segment === '' ? undefined : picomatch(segment, { nobrace: true, noextglob: true, noglobstar: true, nonegate: true });
    found = found.flatMap(({ text, path }) => {
      const prefix = index === 0 ? text : `${text}/`;
      if (!matches) return host.kind(path) === 'folder' ? [{ text: prefix, path }] : [];
      return host.list(path).filter(({ name }) => matches(name)).map(({ name }) => ({ text: prefix + name, path: child(path, name) }));
    });
  }
  return PhpArray.list(found.filter(({ path }) => !(flags & GLOB_ONLYDIR) || host.kind(path) === 'folder').map(({ text }) => text).sort());
}

/** A list of unknown length whose paths all fit these parts. */
export function anyFileLike(parts: readonly Value[]): PhpArray {
  return new PhpArray(new Map(), concat(parts.flatMap((part, index) => (index === 0 ? [part] : [UNKNOWN, part]))));
}

export const FILE_FUNCTIONS: Models = {
  file_exists: test(undefined, () => true),
  is_readable: test(undefined, () => true),
  is_file: test('file', () => true),
  is_dir: test('folder', () => true),
  stream_resolve_include_path: test(undefined, (path) => path, () => true),
  fopen: (args, context) => (args[1] === 'r' || args[1] === 'rb' ? test('file', () => true, ([, , flag = false]) => truthOf(flag) === true)(args, context) : UNKNOWN),
  realpath,
  glob: ([pattern = '', flags = 0], { run }) => mapOptions(pattern, (option) => {
    if (typeof option === 'string' && typeof flags === 'number') return glob(run, option, flags);
    return is(option, 'pattern') ? anyFileLike(option.parts.flatMap((part) => part.split(/\*+|\?|\[.*?\]|\{.*?\}/))) : UNKNOWN;
  }),
  scandir: ([folder, order], context) => {
    const path = typeof folder === 'string' && order === undefined ? look(context, folder, 'folder', false) : undefined;
    return path ? PhpArray.list(['.', '..', ...context.run.workspace.host.list(path).map(({ name }) => name)].sort()) : UNKNOWN;
  },
  getcwd: (_, { run }) => run.store.get(run.state.workingDirectory) ?? UNKNOWN,
  chdir: (args, context) => {
    const folder = mapOptions(realpath(args, context) ?? UNKNOWN, (option) => (typeof option === 'string' ? option : UNKNOWN));
    context.run.store.set(context.run.state.workingDirectory, folder);
    return typeof folder === 'string' || UNKNOWN;
  },
};
