import { lazy } from '../../../host/lazy.ts';
import { join, resolve } from '../../../host/paths.ts';
import { calleeOf } from '../../../runtime/evaluator/callees.ts';
import { createObject } from '../../../runtime/evaluator/members.ts';
import type { Loader, Lookup } from '../../../runtime/loader.ts';
import { register, unregister } from '../../../runtime/loading/autoload.ts';
import { includeFolders } from '../../../runtime/loading/include-path.ts';
import { fileAt } from '../../../runtime/loading/resolve-include.ts';
import { addWildcard } from '../../../runtime/loading/wildcards.ts';
import type { MethodCall } from '../../../runtime/natives.ts';
import type { Run } from '../../../runtime/run.ts';
import { truthOf } from '../../../runtime/values/conversions.ts';
import { listOf, stringsOf } from '../../../runtime/values/elements.ts';
import { is, PhpArray, type PhpObject, type Value } from '../../../runtime/values/value.ts';
import type { Location } from '../../../workspace/location.ts';
import { lookUp } from '../../composer/class-loader.ts';
import type { Context } from '../../framework.ts';
import { attempt, stemFor } from '../../psr.ts';
import { supplyingLoader } from '../parts/loaders.ts';
import { pathOf } from '../parts/options.ts';
import { hasLibrary, ZEND_NAME } from './library.ts';

const CLASS = 'Zend_Loader_Autoloader';

/** `Zend_Loader_Autoloader` and `Zend_Loader`. Each namespace is a loader of its own, so that the state of a run stays plain. */
export class Autoloader {
  readonly lacksLibrary = lazy(() => !hasLibrary(this.context));
  private readonly loaders = new Map<string, Loader>();
  private readonly ownVendors = lazy(() => new Set([...this.context.workspace.declaredNames('class')].map(vendorOf)));

  constructor(private readonly context: Context) {}

  instance(run: Run, at: Location): PhpObject {
    this.addNamespaces(run, PhpArray.list(['Zend_', 'ZendX_']), at);
    return createObject(run, { name: CLASS });
  }

  addNamespaces(run: Run, namespaces: Value, at: Location): void {
    const isPathOpen = run.mode !== 'closed' || includeFolders(run).isOpen;
    for (const prefix of listOf(namespaces) ?? [namespaces]) {
      register(run, { site: at, loader: typeof prefix === 'string' ? this.loaderFor(prefix, isPathOpen) : undefined });
    }
  }

  call(run: Run, { method, receiver, args: [first = null, second = ''], at }: MethodCall): Value | undefined {
    if (method === 'getinstance') return this.instance(run, at);
    if (method === 'registernamespace') this.addNamespaces(run, first, at);
    else if (method === 'unregisternamespace') this.removeNamespaces(run, first);
    else if (method === 'setfallbackautoloader' && truthOf(first) !== false) this.addNamespaces(run, '', at);
    else if (method === 'pushautoloader' || method === 'unshiftautoloader') this.push(run, first, second, at);
    else if (method === 'setdefaultautoloader') this.push(run, first, '', at);
    else if (!/^(set|suppress|unregister|remove)/.test(method)) return undefined;
    return receiver ?? null;
  }

  callLoader(run: Run, { method, args: [name, folders], at }: MethodCall): Value | undefined {
    if (method === 'registerautoload') {
      this.addNamespaces(run, '', at);
      return null;
    }
    if ((method !== 'loadclass' && method !== 'loadfile') || run.autoloading?.isCallbackRunning) return undefined;
    if (typeof name !== 'string') {
      addWildcard(run, '*');
      return null;
    }
    const given = stringsOf(folders).flatMap((list) => list.split(':')).flatMap((folder) => pathOf(run, folder) ?? []);
    const searched = [...given, ...includeFolders(run).folders];
    const file = method === 'loadclass'
      ? this.find(name, searched, true).file
      : searched.map((folder) => fileAt(run, resolve(folder, name))).find(Boolean)?.file;
    if (file !== undefined) run.machine.load(run, file, { by: 'include_once', at });
    return null;
  }

  private removeNamespaces(run: Run, namespaces: Value): void {
    const leaving = stringsOf(namespaces).flatMap((prefix) => [true, false].flatMap((isPathOpen) => this.loaders.get(`${isPathOpen} ${prefix}`) ?? []));
    for (const loader of leaving) unregister(run, { loader });
  }

  private push(run: Run, pushed: Value, namespaces: Value, at: Location): void {
    // A resource autoloader has registered itself.
    if (is(pushed, 'object') && ZEND_NAME.test(pushed.className)) return;
    const { code } = calleeOf(run, is(pushed, 'object') ? PhpArray.list([pushed, 'autoload']) : pushed);
    if (code) return register(run, { site: at, callback: code });
    const prefixes = stringsOf(namespaces).filter((prefix) => prefix !== '');
    const loader = supplyingLoader(`the loader pushed onto ${CLASS}`, (name) => (
      prefixes.length > 0 ? prefixes.some((prefix) => name.startsWith(prefix)) : !this.ownVendors().has(vendorOf(name))));
    register(run, { site: at, loader });
    if (prefixes.length === 0) register(run, { site: at });
  }

  private loaderFor(prefix: string, isPathOpen: boolean): Loader {
    const key = `${isPathOpen} ${prefix}`;
    const loader: Loader = this.loaders.get(key) ?? {
      label: prefix === '' ? `${CLASS}’s fallback` : `${CLASS}’s namespace ${prefix}`,
      namingRules: () => [],
      find: (name, includePath) => {
        if (!name.startsWith(prefix)) return { tried: [] };
        const lookup = this.find(name, includePath, isPathOpen);
        return lookup.file === undefined && this.isOnServer(prefix, name, includePath) ? { ...lookup, madeUp: true } : lookup;
      },
    };
    this.loaders.set(key, loader);
    return loader;
  }

  /** Where the include path is not all known, a file that stands at the end of the right path is taken to be on it. */
  private find(name: string, includePath: readonly string[], isPathOpen: boolean): Lookup {
    const { workspace } = this.context;
    const path = `${stemFor('psr-0', '', name)}.php`;
    const likely = isPathOpen ? workspace.declarationsOf('class', name).map(({ file }) => file).filter((file) => file.endsWith(`/${path}`)) : [];
    const paths = [...includePath.map((folder) => join(folder, path)), ...likely];
    return lookUp(workspace, name, paths.map((candidate) => attempt(workspace, CLASS, candidate)));
  }

  /** The server's own include path may hold a library of which the workspace has no part. */
  private isOnServer(prefix: string, name: string, includePath: readonly string[]): boolean {
    if (name.startsWith('Zend_')) return this.lacksLibrary();
    const vendor = vendorOf(name);
    const isHere = this.ownVendors().has(vendor) || includePath.some((folder) => this.context.workspace.host.kind(join(folder, vendor)) !== undefined);
    return !isHere && (prefix !== '' || this.lacksLibrary());
  }
}

function vendorOf(name: string): string {
  return name.split(/[\\_]/, 1)[0] ?? name;
}
