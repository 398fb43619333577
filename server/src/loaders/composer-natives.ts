import { resolve } from '../host/paths.ts';
import { createObject } from '../runtime/evaluator/members.ts';
import type { Loader } from '../runtime/loader.ts';
import { register, unregister } from '../runtime/loading/autoload.ts';
import { workingFolders } from '../runtime/loading/include-path.ts';
import { fileAt } from '../runtime/loading/resolve-include.ts';
import { addWildcard } from '../runtime/loading/wildcards.ts';
import type { MethodCall, Natives } from '../runtime/natives.ts';
import type { Run } from '../runtime/run.ts';
import { inclusionWith, type Registration } from '../runtime/state/state.ts';
import { concat, truthOf } from '../runtime/values/conversions.ts';
import { listOf, stringsOf } from '../runtime/values/elements.ts';
import { is, type PhpObject, UNKNOWN, type Value } from '../runtime/values/value.ts';
import type { Location } from '../workspace/location.ts';
import { ClassLoader } from './composer/class-loader.ts';
import type { ComposerProject } from './composer/composer-project.ts';
import type { Context } from './framework.ts';

const CLASS_LOADER = 'Composer\\Autoload\\ClassLoader';
const CLASS_LOADER_KEY = CLASS_LOADER.toLowerCase();
const ADDITIONS = ['setuseincludepath', 'addpsr4', 'setpsr4', 'add', 'set', 'addclassmap'];

const objects = new WeakMap<PhpObject, { registrations: Registration[]; isRegistered: boolean; composer?: ComposerProject }>();

/** `vendor/autoload.php` and the `ClassLoader` that it returns, by composer.json's rules and not by the generated code. */
export function composerNatives({ composers }: Context): Natives {
  return {
    file(path) {
      const composer = composers.forAutoloadFile(path);
      return composer && ((run, at) => runAutoloadFile(run, composer, at));
    },
    method(run, call) {
      if (call.className === CLASS_LOADER_KEY) return callClassLoader(run, call);
      // Code finds the loader in many ways, and hardly any other class has these methods.
      if (call.className === '' && /^((add|set)psr4|addclassmap)$/.test(call.method)) register(run, { site: call.at, loader: loaderFor(run, call) });
      return undefined;
    },
  };
}

function runAutoloadFile(run: Run, composer: ComposerProject, at: Location): Value {
  const { store, state } = run;
  const isFirstTime = (key: string): boolean => {
    const cell = state.files.cell(key);
    const isFirst = !store.get(cell)?.sure;
    if (isFirst) store.set(cell, inclusionWith(true, store.clock, { by: 'require', at }));
    return isFirst;
  };
  if (isFirstTime(composer.autoloadFile)) {
    const { trace: outer } = run;
    const trace = (run.trace = { file: composer.autoloadFile, events: [] });
    const folders = composer.includePaths();
    if (folders.length > 0) store.set(state.includePath, concat([`${folders.join(':')}:`, store.get(state.includePath) ?? '.']));
    register(run, { site: at, loader: composer }, composer.prepend);
    for (const { path, identifier, source } of composer.files()) {
      const file = fileAt(run, path)?.file;
      if (file === undefined) addWildcard(run, '*');
      else if (isFirstTime(`composer:${identifier}`)) run.machine.load(run, file, { by: 'composer-files', at: source });
    }
    run.trace = outer;
    run.record({ kind: 'loaded', by: 'require', at, sure: run.flow.forks === (run.running.at(-1)?.forks ?? 0), trace });
  }
  const object = createObject(run, { name: CLASS_LOADER });
  objects.set(object, { registrations: [{ site: at, loader: composer }], isRegistered: true, composer });
  return object;
}

/** Each addition is registered as a loader of its own, so that the state of a run stays plain. */
function callClassLoader(run: Run, call: MethodCall): Value | undefined {
  const { method, receiver, args: [first, , prepend = false] } = call;
  const own = (receiver && objects.get(receiver)) ?? { registrations: [], isRegistered: false };
  if (receiver) objects.set(receiver, own);
  if (method === 'register' || method === 'unregister') {
    own.isRegistered = method === 'register';
    for (const registration of own.registrations) {
      if (own.isRegistered) register(run, registration, truthOf(first ?? false) === true);
      else unregister(run, registration);
    }
  } else if (ADDITIONS.includes(method)) {
    const registration = { site: call.at, loader: loaderFor(run, call) };
    own.registrations.push(registration);
    const isFirst = /^(set|setpsr4|addclassmap)$/.test(method) || truthOf(prepend) === true || (method === 'addpsr4' && isLongest(own.composer, first));
    if (own.isRegistered) register(run, registration, isFirst);
  } else if (method === 'getregisteredloaders') {
    return UNKNOWN;
  } else if (method !== '__construct' && !method.startsWith('set')) {
    return undefined;
  }
  return null;
}

/** PSR-4 tries the longest prefix first, whenever it was added. */
function isLongest(composer: ComposerProject | undefined, prefix: Value | undefined): boolean {
  const others = composer?.rules.all.filter(({ kind }) => kind === 'psr-4').map((rule) => rule.prefix) ?? [];
  return typeof prefix === 'string' && others.some((other) => prefix.startsWith(other)) && !others.some((other) => other.startsWith(prefix));
}

function loaderFor(run: Run, { method, args: [first, paths], at: source }: MethodCall): Loader | undefined {
  const loader = new ClassLoader(run.workspace);
  const absolute = (path: Value): string => resolve(workingFolders(run).folders[0] ?? run.project.root, String(path));
  const isKnown = (value: Value | undefined): boolean => (listOf(value) ?? [value]).every((element) => typeof element === 'string');
  if (method === 'setuseincludepath') {
    loader.useIncludePath = truthOf(first ?? false) !== false;
  } else if (method === 'addclassmap') {
    if (!is(first, 'array') || !isKnown(first)) return undefined;
    loader.addClassMap([...first.entries].map(([name, path]) => [String(name), absolute(path)]), { source });
  } else {
    if ((typeof first !== 'string' && first !== null) || !isKnown(paths)) return undefined;
    if (method === 'setpsr4' && first && paths === '') return placeholderFor(first, loader);
    loader[method.endsWith('psr4') ? 'addPsr4' : 'add'](first ?? '', stringsOf(paths).map(absolute), false, { source });
  }
  return loader;
}

/** No class lies in the folder `''`. Code sets that to hold a prefix back until it knows the real one. */
function placeholderFor(prefix: string, { label }: Loader): Loader {
  return { label, find: (name) => ({ tried: [], unknown: name.startsWith(prefix) ? `the folder of ${prefix} is set later` : undefined }), namingRules: () => [] };
}
