import { child, isWithin } from '../../host/paths.ts';
import type { Project } from '../../workspace/project.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Framework } from '../framework.ts';
import { hasFile, subfolders } from './parts/folders.ts';

const PACKAGE = /^magento\/(framework|module-.*|product-.*-edition|magento2-base)$/;
/** The endings for which Magento has a code generator. What stands before one is the class that it starts from. */
const GENERATED = /^(.+?)(?:Factory|SearchResults|Mapper|Persistor|Repository|Converter|Remote|\\(?:Proxy|ProxyDeferred|Interceptor|Logger))$/;
/** Those for extension attributes start from an interface. */
const EXTENSION = /^(.+?)Extension(?:Interface)?$/;

/** Magento 2 writes factories, proxies and their kin when they are first asked for. */
export const magento: Framework = {
  name: 'Magento',
  detect(project, { workspace, composers }) {
    const { root, manifest } = project;
    const isModule = hasFile(workspace, root, 'registration.php') && hasFile(workspace, root, 'etc/module.xml');
    if (!isModule && ![...manifest?.require.keys() ?? []].some((name) => PACKAGE.test(name)) && !isShop(workspace, project)) return undefined;
    const exists = (name: string, from: string): boolean =>
      composers.loading(from).some((composer) => composer.find(name, []).file !== undefined) || workspace.declarationsOf('class', name).length > 0;
    const isGenerated = (name: string, from: string): boolean => [GENERATED.exec(name)?.[1], EXTENSION.exec(name)?.[1]?.concat('Interface')]
      .some((source) => source !== undefined && (exists(source, from) || isGenerated(source, from)));
    const hasCore = (from: string): boolean => exists('Magento\\Framework\\Component\\ComponentRegistrar', from);
    return {
      outlivesEdit: () => true,
      hosts: (file) => isModule && isWithin(root, file) && !hasCore(file),
      suppliesName: (kind, name, from = child(root, 'composer.json')) => kind === 'class' && isGenerated(name, from),
    };
  },
};

function isShop(workspace: Workspace, { root, parent }: Project): boolean {
  return !parent && subfolders(workspace, child(root, 'app/code')).flatMap((maker) => subfolders(workspace, maker))
    .some((folder) => hasFile(workspace, folder, 'etc/module.xml'));
}
