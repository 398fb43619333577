import { join } from '../../../host/paths.ts';
import { register } from '../../../runtime/loading/autoload.ts';
import type { MethodCall } from '../../../runtime/natives.ts';
import type { Run } from '../../../runtime/run.ts';
import type { PhpObject, Value } from '../../../runtime/values/value.ts';
import type { Location } from '../../../workspace/location.ts';
import { optionOf, pairsOf, pathOf, stringOf } from '../parts/options.ts';
import { PrefixLoader } from '../parts/prefix-loader.ts';

export const MODULE_AUTOLOADER = 'Zend_Application_Module_Autoloader';

type ResourceType = readonly [namespace: string | undefined, path: string | undefined];

const MODULE_TYPES = new Map<string, ResourceType>([
  ['dbtable', ['Model_DbTable', 'models/DbTable']], ['mappers', ['Model_Mapper', 'models/mappers']], ['form', ['Form', 'forms']],
  ['model', ['Model', 'models']], ['plugin', ['Plugin', 'plugins']], ['service', ['Service', 'services']],
  ['viewhelper', ['View_Helper', 'views/helpers']], ['viewfilter', ['View_Filter', 'views/filters']],
]);

/** `Zend_Loader_Autoloader_Resource`, and the module autoloader, which is one with the usual types added. */
export class Resources {
  private readonly homes = new WeakMap<PhpObject, { namespace: string; basePath: string }>();

  startModule(run: Run, loader: PhpObject, namespace: string, basePath: string, at: Location): void {
    this.homes.set(loader, { namespace, basePath });
    this.add(run, loader, [...MODULE_TYPES.values()], at);
  }

  call(run: Run, { className, method, receiver, args: [first, path, namespace], at }: MethodCall): Value | undefined {
    if (!receiver) return undefined;
    if (method === '__construct') this.construct(run, receiver, first, className === MODULE_AUTOLOADER.toLowerCase(), at);
    else if (method === 'addresourcetype') this.add(run, receiver, [typeOf(stringOf(first), namespace, path)], at);
    else if (method === 'addresourcetypes' || method === 'setresourcetypes') this.add(run, receiver, typesOf(first), at);
    else return undefined;
    return receiver;
  }

  private construct(run: Run, loader: PhpObject, options: Value | undefined, isModule: boolean, at: Location): void {
    const option = (key: string): Value | undefined => pairsOf(options).find(([name]) => name.toLowerCase() === key)?.[1];
    const [namespace, basePath] = [stringOf(option('namespace')), pathOf(run, option('basepath'))];
    if (namespace !== undefined && basePath !== undefined) this.homes.set(loader, { namespace, basePath });
    this.add(run, loader, [...typesOf(option('resourcetypes')), ...(isModule ? MODULE_TYPES.values() : [])], at);
  }

  private add(run: Run, loader: PhpObject, types: readonly ResourceType[], at: Location): void {
    const home = this.homes.get(loader);
    const prefixes = types.flatMap(([namespace, path]): [string, string][] => {
      if (!home || namespace === undefined || path === undefined) return [];
      const type = namespace.replace(/^_+/, '').replace(/^[a-z]/, (letter) => letter.toUpperCase());
      return [[[home.namespace, type].filter((part) => part !== '').map((part) => part.replace(/_*$/, '_')).join(''), join(home.basePath, path)]];
    });
    if (!home || prefixes.length < types.length) register(run, { site: at });
    if (prefixes.length === 0) return;
    prefixes.sort(([a], [b]) => b.length - a.length);
    register(run, { site: at, loader: new PrefixLoader(run.workspace, 'Zend resource', prefixes, { source: at }) }, true);
  }
}

/** A type that is there already keeps its namespace. */
function typeOf(name: string | undefined, namespace: Value | undefined, path: Value | undefined): ResourceType {
  return [stringOf(namespace) ?? MODULE_TYPES.get(name?.toLowerCase() ?? '')?.[0], stringOf(path)];
}

function typesOf(types: Value | undefined): ResourceType[] {
  return pairsOf(types).map(([name, type]) => typeOf(name, optionOf(type, 'namespace'), optionOf(type, 'path')));
}
