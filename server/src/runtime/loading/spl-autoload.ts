import { child } from '../../host/paths.ts';
import { lowerCase } from '../../php/names.ts';
import type { Location } from '../../workspace/location.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Loader, Lookup } from '../loader.ts';
import type { Machine, Run } from '../run.ts';
import type { Value } from '../values/value.ts';
import { declaresClass } from './autoload.ts';
import { foldersFor, includeFolders, SPL_AUTOLOAD } from './include-path.ts';

const loaders = new WeakMap<Machine, Map<Value, Loader>>();

/** PHP's own loader, which looks for the lower-case name along the include path. One object for each list of extensions. */
export function builtinLoader(run: Run, extensions: Value = run.store.get(run.state.autoloadExtensions) ?? '.inc,.php'): Loader {
  const known = loaders.get(run.machine) ?? new Map<Value, Loader>();
  loaders.set(run.machine, known);
  const { workspace } = run;
  const loader = known.get(extensions)
    ?? { label: SPL_AUTOLOAD, namingRules: () => [], find: (name, includePath) => find(workspace, name, extensions, includePath) };
  known.set(extensions, loader);
  return loader;
}

/** A call of `spl_autoload`, most often from inside a hand-written loader. */
export function loadByBuiltin(run: Run, at: Location, name: string, extensions: Value | undefined): null {
  const loader = builtinLoader(run, extensions ?? undefined);
  const lookup = loader.find(name, foldersFor(loader, includeFolders(run).folders, run.frame.file));
  const question = run.autoloading?.lookup;
  if (question) {
    Object.assign(question, { file: question.file ?? lookup.file, unknown: question.unknown ?? lookup.unknown, tried: [...question.tried, ...lookup.tried] });
  }
  if (lookup.file !== undefined) run.machine.load(run, lookup.file, { by: 'require_once', at });
  return null;
}

function find(workspace: Workspace, name: string, extensions: Value, includePath: readonly string[]): Lookup {
  if (typeof extensions !== 'string') return { tried: [], unknown: 'its file extensions are not known' };
  const { host } = workspace;
  const lookup: Lookup = { tried: [] };
  for (const extension of extensions.split(',')) {
    for (const folder of includePath) {
      const path = child(folder, lowerCase(name).replaceAll('\\', '/') + extension);
      const file = host.kind(path) === 'file' ? host.realPath(path) : undefined;
      lookup.tried.push({ loader: SPL_AUTOLOAD, path, outcome: file ? 'found' : host.spelledOnDisk(path) ? 'other-case' : 'missing' });
      if (!file) continue;
      // PHP goes on to the next extension unless the file has declared the class.
      if (declaresClass(workspace, file, name)) return { ...lookup, file };
      lookup.file ??= file;
      break;
    }
  }
  return lookup;
}
