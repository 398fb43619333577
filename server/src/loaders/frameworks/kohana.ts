import { lazy } from '../../host/lazy.ts';
import { child, dirname, isWithin } from '../../host/paths.ts';
import { guessConstant } from '../../runtime/loading/elsewhere.ts';
import type { Natives } from '../../runtime/natives.ts';
import { presenceWith } from '../../runtime/state/state.ts';
import { listOf } from '../../runtime/values/elements.ts';
import type { Value } from '../../runtime/values/value.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Framework } from '../framework.ts';
import { Aside, returnedValue } from './parts/aside.ts';
import { hasFile, hasFolder, isAt, subfolders } from './parts/folders.ts';
import { deferredLoader } from './parts/loaders.ts';
import { pathOf, pathsByKey } from './parts/options.ts';
import { PrefixLoader } from './parts/prefix-loader.ts';

const LOADED = /^(config|guide|i18n|messages|utf8|vendor|views)\/|^init\.php$/;

/** Kohana 3 and Koseven: the first `classes` folder that has the file wins, of the application's, the modules' and the system's. */
export const kohana: Framework = {
  name: 'Kohana',
  detect({ root }, { workspace }) {
    const application = child(root, 'application');
    if (!hasFile(workspace, application, 'bootstrap.php') || !hasFolder(workspace, application, 'classes')) return undefined;
    const system = child(root, 'system');
    const modules = subfolders(workspace, child(root, 'modules'));
    // Up to 3.2 all paths are in lower case.
    const isLowerCase = hasFolder(workspace, system, 'classes/kohana') || hasFolder(workspace, application, 'classes/controller');
    const enabled = lazy(() => enabledModules(workspace, child(application, 'bootstrap.php')));
    const cascade = deferredLoader('Kohana’s cascading folders', () => {
      // A module that is switched off comes last, so that its own code still finds its classes.
      const layers = new Set([application, ...enabled().folders, system, ...modules]);
      return [new PrefixLoader(workspace, 'Kohana', [...layers].map((layer) => ['', child(layer, 'classes')]), { isLowerCase })];
    });
    return {
      loaders: [cascade],
      hosts: () => !hasFolder(workspace, system, 'classes'),
      withholds: (file, from) => ![system, ...modules].some((layer) => isWithin(layer, from)) && enabled().isComplete
        && modules.some((module) => isWithin(module, file) && !enabled().folders.includes(module)),
      loads: (file) => [application, system, ...modules].some((layer) => isAt(layer, LOADED, file)),
    };
  },
};

function enabledModules(workspace: Workspace, bootstrap: string): { folders: string[]; isComplete: boolean } {
  const lists: Value[] = [];
  const modules: string[] = [];
  const natives: Natives = {
    method(run, { className, method, args: [list] }) {
      if (className !== 'kohana' || method !== 'modules' || list === undefined) return null;
      lists.push(list);
      modules.push(...pathsByKey(run, list).map(([, folder]) => folder));
      return null;
    },
  };
  new Aside(workspace, [natives]).inFile(bootstrap, (run) => {
    const folder = pathOf(run, guessConstant(run, 'MODPATH')) ?? child(run.project.root, 'modules');
    run.store.set(run.state.symbol('constant', 'MODPATH'), presenceWith(true, 0, undefined, `${folder}/`));
    return returnedValue(run);
  });
  const isSetElsewhere = workspace.files()
    .some((file) => file !== bootstrap && isWithin(dirname(bootstrap), file) && /::modules\(\s*[^\s)]/.test(workspace.text(file) ?? ''));
  return { folders: modules, isComplete: lists.length === 1 && listOf(lists[0])?.length === modules.length && !isSetElsewhere };
}
