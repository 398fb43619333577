import { child } from '../../host/paths.ts';
import type { Loader } from '../../runtime/loader.ts';
import { register } from '../../runtime/loading/autoload.ts';
import { fileAt } from '../../runtime/loading/resolve-include.ts';
import type { MethodCall } from '../../runtime/natives.ts';
import type { Run } from '../../runtime/run.ts';
import { truthOf } from '../../runtime/values/conversions.ts';
import { is, PhpArray, type Value } from '../../runtime/values/value.ts';
import type { Location } from '../../workspace/location.ts';
import { ClassLoader } from '../composer/class-loader.ts';
import type { Framework } from '../framework.ts';
import { Aside, methodResult } from './parts/aside.ts';
import { hasFile, isAt, subfolders } from './parts/folders.ts';
import { deferredLoader } from './parts/loaders.ts';
import { optionOf, pairsOf, pathOf, pathsByKey, stringOf } from './parts/options.ts';
import { PrefixLoader } from './parts/prefix-loader.ts';

const LOADER_CLASS = /^(?:zend|laminas)[\\_]loader[\\_](autoloaderfactory|standardautoloader|classmapautoloader)$/;
const MODULE_FILE = /^((src\/(\w+\/)?)?Module\.php|autoload_\w+\.php)$|^(config|view)\//;

/** Zend Framework 2 and 3, and Laminas (Zend Framework 1.12 has the same loaders), whose module manager asks each `Module` class how its classes load. */
export const laminas: Framework = {
  name: 'Laminas',
  natives: () => ({ method: callLoader }),
  detect(project, { workspace, composers }) {
    const { root } = project;
    const classFiles = (module: string): string[] =>
      ['Module.php', 'src/Module.php'].filter((path) => hasFile(workspace, module, path)).map((path) => child(module, path));
    const isModule = (folder: string): boolean => classFiles(folder).some((file) => (
      hasFile(workspace, folder, 'config/module.config.php') || workspace.facts(file).functions.some(({ name }) => name === 'getAutoloaderConfig')));
    const modules = [root, ...subfolders(workspace, child(root, 'module'))].filter(isModule);
    if (modules.length === 0) return undefined;
    const aside = new Aside(workspace);
    const loadersOfModule = (file: string): Loader[] => aside.inFile(file, (run) => loadersOf(run, methodResult(run, 'getAutoloaderConfig'))) ?? [];
    return {
      loaders: [deferredLoader('the modules’ getAutoloaderConfig()', () => modules.flatMap(classFiles).flatMap(loadersOfModule))],
      suppliesName: (kind, name) => kind === 'class' && /^(Zend|Laminas)\\/.test(name) && !composers.of(project)?.packages().length,
      loads: (file) => isAt(root, /^config\//, file) || modules.some((module) => isAt(module, MODULE_FILE, file)),
    };
  },
};

function callLoader(run: Run, { className, method, receiver, args, at }: MethodCall): Value | undefined {
  const kind = LOADER_CLASS.exec(className)?.[1];
  const loaders = kind === undefined ? undefined : loadersOfCall(run, `${kind}::${method}`, args, at);
  for (const loader of loaders ?? []) register(run, { site: at, loader });
  return loaders && (receiver ?? null);
}

function loadersOfCall(run: Run, method: string, [first = null, second = null]: readonly Value[], at: Location): Loader[] | undefined {
  const single = new PhpArray(new Map([[stringOf(first) ?? '', second]]));
  switch (method) {
    case 'autoloaderfactory::factory': return loadersOf(run, first, at);
    case 'standardautoloader::__construct': case 'standardautoloader::setoptions':
      // Without the library its constants are unknown, and `LOAD_NS` is the one that modules use as a key.
      return [
        standard(run, optionOf(first, 'namespaces') ?? (is(first, 'array') ? first.rest : undefined), optionOf(first, 'prefixes'), at),
        ...fallback(run, optionOf(first, 'fallback_autoloader')),
      ];
    case 'standardautoloader::setfallbackautoloader': return fallback(run, first);
    case 'standardautoloader::registernamespace': return [standard(run, single, null, at)];
    case 'standardautoloader::registernamespaces': return [standard(run, first, null, at)];
    case 'standardautoloader::registerprefix': return [standard(run, null, single, at)];
    case 'standardautoloader::registerprefixes': return [standard(run, null, first, at)];
    case 'classmapautoloader::__construct': case 'classmapautoloader::setoptions': case 'classmapautoloader::registerautoloadmaps':
      return [classMap(run, first, at)];
    case 'classmapautoloader::registerautoloadmap': return [classMap(run, PhpArray.list([first]), at)];
    case 'standardautoloader::register': case 'classmapautoloader::register': return [];
    default: return undefined;
  }
}

/** The options of each loader, by its class. */
function loadersOf(run: Run, config: Value | undefined, at = run.locate({ start: 0, end: 0 })): Loader[] {
  return pairsOf(config).flatMap(([className, options]) => {
    const kind = LOADER_CLASS.exec(className.replace(/^\\/, '').toLowerCase())?.[1];
    return loadersOfCall(run, `${kind}::__construct`, [options], at) ?? [];
  });
}

function standard(run: Run, namespaces: Value | undefined, prefixes: Value | undefined, source: Location): Loader {
  return new PrefixLoader(run.workspace, 'StandardAutoloader', [
    ...pathsByKey(run, namespaces).map(([name, folder]) => [name.replace(/\\*$/, '\\'), folder] as const),
    ...pathsByKey(run, prefixes).map(([name, folder]) => [name.replace(/_*$/, '_'), folder] as const),
  ], { source });
}

function fallback(run: Run, flag: Value = false): Loader[] {
  const loader = new ClassLoader(run.workspace, 'StandardAutoloader’s fallback');
  loader.useIncludePath = true;
  return truthOf(flag) === false ? [] : [loader];
}

/** Each map is an array, or a file that returns one. */
function classMap(run: Run, maps: Value, at: Location): Loader {
  const loader = new ClassLoader(run.workspace, 'ClassMapAutoloader');
  for (const [, map] of pairsOf(maps)) {
    const path = is(map, 'array') ? undefined : pathOf(run, map);
    const file = path === undefined ? undefined : fileAt(run, path)?.file;
    loader.addClassMap(pathsByKey(run, file === undefined ? map : run.machine.load(run, file, { by: 'include', at })), { source: at });
  }
  return loader;
}
