import { basename, child, dirname, isWithin, join } from '../../host/paths.ts';
import { register } from '../../runtime/loading/autoload.ts';
import type { MethodCall } from '../../runtime/natives.ts';
import type { Run } from '../../runtime/run.ts';
import type { Value } from '../../runtime/values/value.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { ClassLoader } from '../composer/class-loader.ts';
import type { Framework } from '../framework.ts';
import { filesEndingIn, hasFile, hasFolder, subfolders } from './parts/folders.ts';
import { pathOf, stringOf } from './parts/options.ts';
import { type Element, elementIn } from './parts/xml.ts';

const EXTENSION_FOLDERS = ['components', 'modules', 'templates', 'administrator/components', 'administrator/modules'];
/** As plugins/GROUP/NAME. */
const PACKAGE_DEPTH = 3;

/** Extensions, whose XML manifest names the namespace that Joomla 4 and later map to `src`. */
export const joomla: Framework = {
  name: 'Joomla',
  natives: () => ({ method: (run, call) => (call.className === 'jloader' && call.method === 'register' ? registerClass(run, call) : undefined) }),
  detect({ root }, { workspace }) {
    const folders = new Set([...extensionFolders(workspace, root), ...packagedFolders(workspace, root)]);
    const manifests = [...folders].flatMap((folder) => filesEndingIn(workspace, folder, '.xml')).flatMap((file) => {
      const element = elementIn(workspace.text(file), 'extension');
      return element?.attributes.has('type') && elementIn(element.content, 'name') ? [{ file, element }] : [];
    });
    if (manifests.length === 0) return undefined;
    const loader = new ClassLoader(workspace, 'Joomla’s extension namespaces');
    const prefixes = manifests.flatMap(({ file, element }) => namespacesOf(workspace, dirname(file), element)
      .filter(([, folder]) => workspace.host.kind(folder) === 'folder')
      .map(([prefix, folder]) => {
        loader.addPsr4(prefix, [folder], false, { source: { file, start: 0, end: 0 } });
        return prefix;
      }));
    const named = new Set(manifests.flatMap(({ file, element }) => startersIn(element).map((path) => join(dirname(file), path))));
    const hasCore = hasFile(workspace, root, 'libraries/loader.php');
    return {
      loaders: [loader],
      hosts: (file) => !hasCore && isWithin(root, file),
      ownsName: (name) => prefixes.some((prefix) => name.startsWith(prefix)),
      loads: (file) => named.has(file) || (isWithin(root, file) && /\/(tmpl|layouts|services)\/|\/script\.php$/.test(file.slice(root.length)))
        || (!hasCore && startsJoomla(workspace, file)),
    };
  },
};

/** An extension on its own, several side by side, or the layout of a site. */
function extensionFolders(workspace: Workspace, root: string): string[] {
  const beside = subfolders(workspace, root);
  const sites = [root, ...beside.filter((folder) => basename(folder) === 'src')];
  const groups = sites.flatMap((site) => [...EXTENSION_FOLDERS.map((path) => child(site, path)), ...subfolders(workspace, child(site, 'plugins'))]);
  return [root, ...beside.filter((folder) => /^(com|mod|plg|tpl|lib)_/.test(basename(folder))), ...groups.flatMap((group) => subfolders(workspace, group))];
}

/** A package's manifest lists archives, which a build script makes from folders of any name. */
function packagedFolders(workspace: Workspace, root: string): string[] {
  const isPackage = (file: string): boolean => basename(file).startsWith('pkg_') && elementIn(workspace.text(file), 'extension')?.attributes.get('type') === 'package';
  const below = (folder: string, depth: number): string[] => (depth === 0 ? [] : subfolders(workspace, folder)
    .filter((one) => !/^(\.|(vendor|node_modules)$)/.test(basename(one))).flatMap((one) => [one, ...below(one, depth - 1)]));
  return [root, ...below(root, 1)].filter((folder) => filesEndingIn(workspace, folder, '.xml').some(isPackage)).flatMap((folder) => [folder, ...below(folder, PACKAGE_DEPTH)]);
}

/** A component has a part for each application, in the folder of its package or of a site. */
function namespacesOf(workspace: Workspace, folder: string, { attributes, content }: Element): [prefix: string, folder: string][] {
  const namespace = elementIn(content, 'namespace');
  if (!namespace) return [];
  const at = (part: string, home: string): [string, string] => [`${namespace.content.trim()}\\${part}`, join(home, namespace.attributes.get('path') ?? '')];
  const type = attributes.get('type');
  if (type === 'module' || type === 'template') return [at(attributes.get('client') === 'administrator' ? 'Administrator\\' : 'Site\\', folder)];
  if (type !== 'component') return [at('', folder)];
  if (folder.includes('/administrator/components/')) {
    const installed = (path: string): string => join(folder, '../../..', path, basename(folder));
    return [at('Administrator\\', folder), at('Site\\', installed('components')), at('Api\\', installed('api/components'))];
  }
  const site = content.replace(/<(administration|api)>[^]*?<\/\1>/g, '');
  const parts = new Map([['Administrator\\', elementIn(content, 'administration')?.content], ['Site\\', site], ['Api\\', elementIn(content, 'api')?.content]]);
  return [...parts].flatMap(([part, xml]) => {
    const files = elementIn(xml, 'files');
    const written = files?.attributes.get('folder') ?? '';
    // The manifest may be kept in the administrator's part, as on a site, and the other parts beside that.
    return files ? [at(part, join(hasFolder(workspace, folder, written) ? folder : dirname(folder), written))] : [];
  });
}

/** The installer's script, and the main file of a plugin or a module, which Joomla includes by their paths. */
function startersIn({ content }: Element): string[] {
  return [...content.matchAll(/<(?:scriptfile|filename\s+(?:plugin|module)\s*=[^>]*)>([^<]+)</g)].map(([, path = '']) => path.trim());
}

/** Such a script is requested directly, so no loader has to find its class. */
function startsJoomla(workspace: Workspace, file: string): boolean {
  return workspace.declarationsOf('constant', '_JEXEC').some((declared) => declared.file === file);
}

function registerClass(run: Run, { args, at }: MethodCall): Value | undefined {
  const [name, file] = [stringOf(args[0]), pathOf(run, args[1])];
  if (name === undefined || file === undefined) return undefined;
  const loader = new ClassLoader(run.workspace, `JLoader::register('${name}')`);
  loader.addClassMap([[name, file]], { source: at });
  register(run, { site: at, loader });
  return null;
}
