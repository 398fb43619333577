import { basename, child, dirname } from '../../../host/paths.ts';
import { classNamed, ancestry } from '../../../runtime/evaluator/classes.ts';
import { createObject, readProperty } from '../../../runtime/evaluator/members.ts';
import { register } from '../../../runtime/loading/autoload.ts';
import { fileAt } from '../../../runtime/loading/resolve-include.ts';
import type { MethodCall } from '../../../runtime/natives.ts';
import type { Run } from '../../../runtime/run.ts';
import { concat } from '../../../runtime/values/conversions.ts';
import { stringsOf } from '../../../runtime/values/elements.ts';
import { is, PhpArray, type PhpObject, UNKNOWN, type Value } from '../../../runtime/values/value.ts';
import type { Location } from '../../../workspace/location.ts';
import { subfolders } from '../parts/folders.ts';
import { pathOf, stringOf } from '../parts/options.ts';
import type { Autoloader } from './autoloader.ts';
import { type Config, readConfig, valuesAt } from './config.ts';
import { MODULE_AUTOLOADER, type Resources } from './resources.ts';

/** `Zend_Application` and the bootstraps that it runs. */
export class Applications {
  private readonly started = new WeakMap<PhpObject, { config: Config; bootstrap: PhpObject }>();
  private readonly resourceLoaders = new WeakMap<PhpObject, PhpObject>();
  private readonly iniObjects = new WeakMap<PhpObject, Config | undefined>();

  constructor(private readonly autoloader: Autoloader, private readonly resources: Resources) {}

  call(run: Run, { method, receiver, args, at }: MethodCall): Value | undefined {
    if (!receiver) return undefined;
    const { config, bootstrap } = this.started.get(receiver) ?? {};
    switch (method) {
      case '__construct': this.configure(run, receiver, args[1], args[0] ?? UNKNOWN, at); break;
      case 'setoptions': this.configure(run, receiver, args[0], UNKNOWN, at); break;
      case 'getautoloader': return this.autoloader.instance(run, at);
      case 'getbootstrap': return bootstrap ?? UNKNOWN;
      case 'bootstrap':
        if (config && bootstrap) this.bootstrapAll(run, config, bootstrap, at);
        run.loseTrack();
        break;
      case 'run': run.loseTrack(); break;
      default: return undefined;
    }
    return receiver;
  }

  callBootstrap(run: Run, { method, receiver, args: [resources], at }: MethodCall): Value | undefined {
    if (!receiver) return undefined;
    if (method === 'getresourceloader') return this.resourceLoaders.get(receiver) ?? createObject(run, { name: MODULE_AUTOLOADER });
    if (method === 'getapplication') return createObject(run, { name: 'Zend_Application' });
    if (method !== 'bootstrap') return undefined;
    initialise(run, receiver, at, resources === undefined ? undefined : stringsOf(resources));
    run.loseTrack();
    return receiver;
  }

  /** Remembers what a `Zend_Config_Ini` holds, in case it is given to an application. */
  noteIni(run: Run, { method, receiver, args: [path, section = UNKNOWN], at }: MethodCall): undefined {
    if (method === '__construct' && receiver) this.iniObjects.set(receiver, readConfig(run, path, section, at));
    return undefined;
  }

  private configure(run: Run, application: PhpObject, options: Value | undefined, environment: Value, at: Location): void {
    this.autoloader.instance(run, at);
    if (options === undefined) return;
    const config = is(options, 'object') ? this.iniObjects.get(options) : readConfig(run, options, environment, at);
    if (!config) return register(run, { site: at });
    const { store, state } = run;
    const paths = valuesAt(config, 'includepaths').flatMap((path) => [path, ':']);
    if (paths.length > 0) store.set(state.includePath, concat([...paths, store.get(state.includePath) ?? '.']));
    this.autoloader.addNamespaces(run, PhpArray.list(valuesAt(config, 'autoloadernamespaces')), at);
    const path = pathOf(run, config.get('bootstrap.path') ?? config.get('bootstrap'));
    const className = stringOf(config.get('bootstrap.class')) ?? 'Bootstrap';
    const bootstrap = path === undefined ? undefined : this.start(run, path, [className], stringOf(config.get('appnamespace')), at);
    if (bootstrap) this.started.set(application, { config, bootstrap });
    else if (valuesAt(config, 'bootstrap').length > 0) register(run, { site: at });
  }

  /** A module has an autoloader only if it has a bootstrap, and the `modules` resource is on. */
  private bootstrapAll(run: Run, config: Config, main: PhpObject, at: Location): void {
    const homes = valuesAt(config, 'resources.frontcontroller.moduledirectory').flatMap((path) => pathOf(run, path) ?? []);
    const single = valuesAt(config, 'resources.frontcontroller.controllerdirectory').flatMap((path) => pathOf(run, path) ?? []).map(dirname);
    const mainFolder = dirname(main.class?.file ?? at.file);
    const all = [...(homes.length > 0 ? homes : [child(mainFolder, 'modules')]).flatMap((home) => subfolders(run.workspace, home)), ...single];
    const folders = valuesAt(config, 'resources.modules').length > 0 ? [...new Set(all)].filter((folder) => folder !== mainFolder) : [];
    const modules = folders.flatMap((folder) => {
      const name = basename(folder).toLowerCase().replace(/(?:^|[-.])(\w)/g, (_, letter: string) => letter.toUpperCase());
      return this.start(run, child(folder, 'Bootstrap.php'), [`${name}_Bootstrap`, 'Bootstrap'], undefined, at) ?? [];
    });
    for (const bootstrap of [main, ...modules]) initialise(run, bootstrap, at);
  }

  /** Loads a bootstrap class, and gives it the autoloader of its folder. */
  private start(run: Run, path: string, classNames: readonly string[], appNamespace: string | undefined, at: Location): PhpObject | undefined {
    const file = fileAt(run, path)?.file;
    const isWanted = (name: string): boolean => classNames.some((wanted) => wanted.toLowerCase() === name.toLowerCase());
    const className = file && run.workspace.outline(file).declarations.find(({ name }) => isWanted(name))?.name;
    if (!file || !className) return undefined;
    run.machine.load(run, file, { by: 'require_once', at });
    const owner = classNamed(run, className);
    const bootstrap = createObject(run, owner);
    const isModule = ancestry(run, owner).some(({ name }) => name === 'Zend_Application_Module_Bootstrap');
    const namespace = isModule ? className.split('_')[0] : (appNamespace ?? stringOf(readProperty(run, bootstrap, '_appNamespace')));
    if (namespace !== undefined) {
      const loader = createObject(run, { name: MODULE_AUTOLOADER });
      this.resources.startModule(run, loader, namespace, dirname(file), at);
      this.resourceLoaders.set(bootstrap, loader);
    }
    return bootstrap;
  }
}

/** Runs a bootstrap's `_init` methods, each once: all of them, or those of the resources named. */
function initialise(run: Run, bootstrap: PhpObject, at: Location, resources?: readonly string[]): void {
  const wanted = resources?.map((name) => `_init${name.toLowerCase()}`);
  const owners = ancestry(run, { name: bootstrap.className, class: bootstrap.class }).flatMap((step) => step.class ?? []);
  for (const { facts, definition } of owners) {
    for (const name of definition.methods.map((index) => facts.functions[index]?.name.toLowerCase() ?? '')) {
      const hasRun = run.state.checked.cell(`${bootstrap.className}::${name}`);
      if (!/^_init./.test(name) || wanted?.includes(name) === false || run.store.get(hasRun)) continue;
      run.store.set(hasRun, true);
      run.machine.call(run, PhpArray.list([bootstrap, name]), [], at);
    }
  }
}
