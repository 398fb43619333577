import { lazy } from '../../host/lazy.ts';
import { join } from '../../host/paths.ts';
import { createObject } from '../../runtime/evaluator/members.ts';
import { register } from '../../runtime/loading/autoload.ts';
import type { MethodCall, Natives } from '../../runtime/natives.ts';
import type { Run } from '../../runtime/run.ts';
import { concat } from '../../runtime/values/conversions.ts';
import type { Value } from '../../runtime/values/value.ts';
import { lineage, type Project } from '../../workspace/project.ts';
import type { Framework } from '../framework.ts';
import { facadeAliases } from './laravel-aliases.ts';
import { Aside } from './parts/aside.ts';
import { hasFile, isAt } from './parts/folders.ts';
import { deferredLoader, supplyingLoader } from './parts/loaders.ts';
import { pairsOf, pathOf, stringOf } from './parts/options.ts';
import { PrefixLoader } from './parts/prefix-loader.ts';

const PACKAGES = ['laravel/framework', 'laravel/lumen-framework', 'illuminate/support', 'illuminate/contracts', 'orchestra/testbench'];
const ALIAS_LOADER = 'Illuminate\\Foundation\\AliasLoader';
const LABEL = 'Laravel’s alias loader';
const LOADED = /^(app\/)?(config|lang|resources|routes|start|views|database\/migrations)\/|^bootstrap\/providers\.php$|^app\/(Http\/)?(routes|filters)\.php$/;
const COMPILED = /^(app\/)?storage\/(framework|views)\/|^bootstrap\/(cache\/|compiled\.php$)|^_ide_helper\w*\.php$/;
const FOLDERS = new Map([
  ['base_path', ''], ['app_path', 'app'], ['config_path', 'config'], ['database_path', 'database'], ['public_path', 'public'], ['resource_path', 'resources'],
]);

const NATIVES: Natives = {
  call(run, name, [path = '']) {
    const folder = FOLDERS.get(name);
    const root = folder === undefined ? undefined : applicationRoot(run);
    return root === undefined ? undefined : concat([join(root, folder ?? ''), path === '' ? '' : '/', path]);
  },
  method(run, call) {
    if (call.method === 'adddirectories' && /^(illuminate\\support\\)?classloader$/.test(call.className)) return addDirectories(run, call);
    return call.className === ALIAS_LOADER.toLowerCase() ? callAliasLoader(run, call) : undefined;
  },
};

/** An application that is built of Laravel's components has a copy of that class. */
const COPIED_ALIAS_LOADER: Natives = { method: (run, call) => (call.className.endsWith('\\aliasloader') ? callAliasLoader(run, call) : undefined) };

export const laravel: Framework = {
  name: 'Laravel',
  natives: () => NATIVES,
  detect(project, context) {
    const { workspace } = context;
    const { root } = project;
    if (!hasFile(workspace, root, 'artisan') && !requiresLaravel(project)) return project.parent ? undefined : { ignores: isBlade };
    const isAlias = lazy(() => facadeAliases(project, context));
    const ofProviders = deferredLoader(LABEL, () => {
      const aside = new Aside(workspace, [NATIVES, COPIED_ALIAS_LOADER]);
      const providers = workspace.files().filter((file) => isAt(root, /Provider\.php$/, file));
      return providers.flatMap((file) => aside.loadersRegisteredIn(file, /\\AliasLoader$/));
    });
    return {
      loaders: [supplyingLoader(LABEL, (name) => isAlias()(name)), ofProviders],
      loads: (file) => isAt(root, LOADED, file),
      ignores: (file) => isBlade(file) || isAt(root, COMPILED, file),
    };
  },
};

function isBlade(file: string): boolean {
  return file.endsWith('.blade.php');
}

function requiresLaravel({ manifest }: Project): boolean {
  return manifest !== undefined && PACKAGES.some((name) => manifest.name === name || manifest.require.has(name) || manifest.requireDev.has(name));
}

/** A package does not know where the application is. */
function applicationRoot({ workspace, project }: Run): string | undefined {
  return lineage(project).find(({ root }) => hasFile(workspace, root, 'artisan'))?.root;
}

/** Laravel 4's own loader. */
function addDirectories(run: Run, { args: [directories], at }: MethodCall): Value {
  const listed = pairsOf(directories).map(([, folder]) => folder);
  const folders = (listed.length > 0 ? listed : [directories]).map((folder) => pathOf(run, folder));
  const prefixes = folders.flatMap((folder) => (folder === undefined ? [] : [['', folder] as const]));
  register(run, { site: at, loader: new PrefixLoader(run.workspace, 'Laravel’s ClassLoader', prefixes, { source: at }) });
  if (folders.includes(undefined)) register(run, { site: at });
  return null;
}

function callAliasLoader(run: Run, { method, args: [first], at }: MethodCall): Value | undefined {
  if (method !== 'getinstance' && method !== 'alias') return undefined;
  const names = method === 'alias' ? [stringOf(first)] : pairsOf(first).map(([name]) => name);
  // An alias whose name is not known is taken to be global, as they all are by custom.
  const supplies = (name: string): boolean => names.includes(name) || (names.includes(undefined) && !name.includes('\\'));
  if (names.length > 0) register(run, { site: at, loader: supplyingLoader(LABEL, supplies) });
  return createObject(run, { name: ALIAS_LOADER });
}
