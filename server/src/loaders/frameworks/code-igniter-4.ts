import { lazy } from '../../host/lazy.ts';
import { child, isWithin, normalize } from '../../host/paths.ts';
import { presenceWith } from '../../runtime/state/state.ts';
import { stringsOf } from '../../runtime/values/elements.ts';
import type { Value } from '../../runtime/values/value.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { ClassLoader } from '../composer/class-loader.ts';
import type { Framework } from '../framework.ts';
import { Aside } from './parts/aside.ts';
import { hasFile, isAt } from './parts/folders.ts';
import { deferredLoader } from './parts/loaders.ts';
import { pairsOf } from './parts/options.ts';

const SETTINGS = 'Config/Autoload.php';
/** What it includes by path, from the folder of any namespace. */
const LOADED = /^(Common\.php$|Config\/(Boot\/|(Constants|Events|Routes)\.php$)|(Helpers|Language|Views|Database\/(Migrations|Seeds))\/)/;

/** CodeIgniter 4 has an autoloader of its own beside Composer's, which app/Config/Autoload.php sets up. */
export const codeIgniter4: Framework = {
  name: 'CodeIgniter',
  detect({ root }, { workspace }) {
    const application = child(root, 'app');
    const file = child(application, SETTINGS);
    const extendsCore = (): boolean => workspace.facts(file).references.some(({ name }) => name === 'CodeIgniter\\Config\\AutoloadConfig');
    if (!hasFile(workspace, application, SETTINGS) || !extendsCore()) return undefined;
    const settings = lazy(() => settingsIn(workspace, root, application));
    const prefixes = lazy(() => new Map([['Config', [child(application, 'Config')]], ['App', [application]], ...pathsIn(settings().get('psr4'))]));
    const files = lazy(() => pathsIn(settings().get('files')).flatMap(([, paths]) => paths));
    const label = 'CodeIgniter’s autoloader';
    const autoloader = deferredLoader(label, () => {
      const loader = new ClassLoader(workspace, label);
      const origin = { source: { file, start: 0, end: 0 } };
      for (const [prefix, folders] of prefixes()) loader.addPsr4(`${prefix.replace(/^\\|\\$/g, '')}\\`, folders, false, origin);
      // Unlike Composer, it passes over an entry whose file is not there.
      const mapped = pathsIn(settings().get('classmap')).flatMap(([name, paths]) => paths.map((path) => [name, path] as const));
      loader.addClassMap(mapped.filter(([, path]) => workspace.host.kind(path) === 'file'), origin);
      return [loader];
    });
    return {
      loaders: [autoloader],
      loads: (path) => isWithin(root, path) && (files().includes(path) || [...prefixes().values()].flat().some((folder) => isAt(folder, LOADED, path))),
    };
  },
};

/** The properties of `Config\Autoload`, with the constants that the framework defines before it reads them. */
function settingsIn(workspace: Workspace, root: string, application: string): Map<string, Value> {
  const constants = { ROOTPATH: `${root}/`, APPPATH: `${application}/`, APP_NAMESPACE: namespaceOf(workspace, application) };
  return new Map(new Aside(workspace).inFile(child(application, SETTINGS), (run) => {
    for (const [name, value] of Object.entries(constants)) run.store.set(run.state.symbol('constant', name), presenceWith(true, 0, undefined, value));
    return run.frame.facts.classes.flatMap(({ properties }) => properties).flatMap(({ name, value }) => (value ? [[name, run.evaluate(value)] as const] : []));
  }));
}

function namespaceOf(workspace: Workspace, application: string): string {
  const { value } = workspace.declarationsOf('constant', 'APP_NAMESPACE').find(({ file }) => isWithin(application, file))?.declaration ?? {};
  return value?.op === 'literal' ? String(value.value) : 'App';
}

/** Each entry is one path or a list of them. */
function pathsIn(setting: Value | undefined): [key: string, paths: string[]][] {
  return pairsOf(setting).map(([key, entry]) => [key, stringsOf(entry).map((path) => normalize(path))]);
}
