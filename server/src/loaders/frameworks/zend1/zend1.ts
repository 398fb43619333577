import { lazy } from '../../../host/lazy.ts';
import { child, dirname } from '../../../host/paths.ts';
import type { FileFacts } from '../../../php/facts.ts';
import type { Natives } from '../../../runtime/natives.ts';
import type { Project } from '../../../workspace/project.ts';
import type { Workspace } from '../../../workspace/workspace.ts';
import type { Context, Framework } from '../../framework.ts';
import { Aside } from '../parts/aside.ts';
import { hasFile, hasFolder } from '../parts/folders.ts';
import { deferredLoader } from '../parts/loaders.ts';
import { Applications } from './application.ts';
import { Autoloader } from './autoloader.ts';
import { hasLibrary, requestedPaths, ZEND_NAME } from './library.ts';
import { Resources } from './resources.ts';

const LIBRARY_FILE = /\/ZendX?\/[A-Z][\w/]*\.php$/;
const AUTOLOADERS = /^Zend_(Loader_Autoloader(_Resource)?|Application_Module_Autoloader)$/;
const DISPATCHED = /^(.*)\/(?:controllers\/(?:.*Controller\.php$|helpers\/)|views\/(?:helpers|filters|scripts)\/|layouts\/|Bootstrap\.php$)/;
const CONTROLLER = /\/controllers\/.*Controller\.php$/;
const PLUGIN = /\/(helper|decorator|element|resource|validate|validator|filter)s?\/(\w+)\.php$/i;

export const zend1: Framework = {
  name: 'Zend Framework',
  natives,
  detect(project, context) {
    const { workspace } = context;
    // The library's own loaders are no part of the application's set-up.
    const isOwnCode = (file: string): boolean => workspace.projectOf(file) === project && !LIBRARY_FILE.test(file);
    const loaders = !isApplication(workspace, project) ? [] : [deferredLoader('Zend_Loader_Autoloader', () => {
      const aside = new Aside(workspace, [natives(context)]);
      return [...new Set(workspace.files().filter(isOwnCode).flatMap((file) => aside.loadersRegisteredIn(file, AUTOLOADERS)))];
    })];
    // Any code may take single components from the server's include path, with no sign of it in the layout.
    if (project.parent) return loaders.length > 0 ? { loaders } : undefined;
    const requested = lazy(() => requestedPaths(workspace));
    const lacksLibrary = lazy(() => !hasLibrary(context));
    return {
      loaders,
      outlivesEdit: (before, after) => loaders.length === 0 && ![before, after].some(namesZend),
      suppliesName: (kind, name) => kind === 'class' && (ZEND_NAME.test(name) || (name.startsWith('Zend\\Loader\\') && !project.manifest)) && lacksLibrary(),
      withholds: (file, from, use) => use === 'extends' && [file, from].every((one) => CONTROLLER.test(one) && isDispatched(workspace, one)),
      loads: (file) => isDispatched(workspace, file) || isPlugin(workspace, file) || requested().some((path) => file.endsWith(path)),
    };
  },
};

function natives(context: Context): Natives {
  const autoloader = new Autoloader(context);
  const resources = new Resources();
  const applications = new Applications(autoloader, resources);
  return {
    file: (path) => (LIBRARY_FILE.test(path) && !context.workspace.host.kind(path) && autoloader.lacksLibrary() ? () => 1 : undefined),
    method(run, call) {
      switch (call.className) {
        case 'zend_loader': return autoloader.callLoader(run, call);
        case 'zend_loader_autoloader': return autoloader.call(run, call);
        case 'zend_loader_autoloader_resource': case 'zend_application_module_autoloader':
          if (call.method === '__construct') autoloader.instance(run, call.at);
          return resources.call(run, call);
        case 'zend_application': return applications.call(run, call);
        case 'zend_application_bootstrap_bootstrap': case 'zend_application_module_bootstrap': return applications.callBootstrap(run, call);
        case 'zend_config_ini': return applications.noteIni(run, call);
        default: return undefined;
      }
    },
  };
}

function isApplication(workspace: Workspace, { root }: Project): boolean {
  return ['application', 'app'].some((name) => hasFolder(workspace, root, name) && isModule(workspace, child(root, name)));
}

function isModule(workspace: Workspace, folder: string): boolean {
  return hasFolder(workspace, folder, 'views/scripts') || hasFile(workspace, folder, 'configs/application.ini')
    || (hasFile(workspace, folder, 'Bootstrap.php') && usesZend(workspace, child(folder, 'Bootstrap.php')));
}

/** The dispatcher and the view include these by their paths. */
function isDispatched(workspace: Workspace, file: string): boolean {
  const folder = DISPATCHED.exec(file)?.[1];
  return folder !== undefined
    && (usesZend(workspace, file) || [folder, dirname(dirname(folder))].some((home) => workspace.contains(home) && isModule(workspace, home)));
}

/** A plugin loader pairs any prefix with any folder, so only the end of the name must be the file's. */
function isPlugin(workspace: Workspace, file: string): boolean {
  const stem = PLUGIN.exec(file)?.[2]?.toLowerCase();
  return stem !== undefined && usesZend(workspace, file) && workspace.facts(file).declarations.some(({ name }) => name.toLowerCase().endsWith(`_${stem}`));
}

function usesZend(workspace: Workspace, file: string): boolean {
  return namesZend(workspace.facts(file));
}

function namesZend({ references, declarations }: FileFacts): boolean {
  return [references, declarations].some((names) => names.some(({ name }) => ZEND_NAME.test(name)));
}
