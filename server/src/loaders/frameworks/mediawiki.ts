import { lazy } from '../../host/lazy.ts';
import { child, dirname, isWithin, join } from '../../host/paths.ts';
import { spanOf } from '../../workspace/json-file.ts';
import { readSections } from '../../workspace/json-sections.ts';
import { locate } from '../../workspace/location.ts';
import { lineage } from '../../workspace/project.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { ClassLoader } from '../composer/class-loader.ts';
import type { Framework } from '../framework.ts';
import { hasFile, isAt, subfolders } from './parts/folders.ts';
import { deferredLoader } from './parts/loaders.ts';

const OWN_CODE = /^(includes|src|specials|api)\/|^[^/]*$/;
const SECTIONS = ['AutoloadClasses', 'TestAutoloadClasses', 'AutoloadNamespaces', 'TestAutoloadNamespaces'];
const LABEL = 'MediaWiki’s extension registry';

/** Extensions and skins. The core's own loader is plain PHP. */
export const mediawiki: Framework = {
  name: 'MediaWiki',
  detect(project, { workspace }) {
    const { root } = project;
    const isCore = (folder: string): boolean => hasFile(workspace, folder, 'includes/WebStart.php');
    const folders = isCore(root) ? ['extensions', 'skins'].flatMap((name) => subfolders(workspace, child(root, name))) : [root];
    const manifests = folders.flatMap((folder) =>
      ['extension.json', 'skin.json'].filter((name) => hasFile(workspace, folder, name)).map((name) => child(folder, name)));
    if (manifests.length === 0 || lineage(project).slice(1).some((outer) => isCore(outer.root))) return undefined;
    if (!isCore(root) && !manifests.some((file) => /"(manifest_version|Autoload(Classes|Namespaces))"/.test(workspace.text(file) ?? ''))) return undefined;
    const registry = lazy(() => readRegistry(workspace, manifests));
    return {
      loaders: [deferredLoader(LABEL, () => [registry().loader])],
      loadersNeedNoCode: true,
      outlivesEdit: () => true,
      // Beside the core too, an extension uses other extensions that a wiki may have.
      hosts: (file) => manifests.some((manifest) => isWithin(dirname(manifest), file)),
      // The wiki has no other way to an extension's classes than the manifest.
      leavesOut: (file) => manifests.some((manifest) => isAt(dirname(manifest), OWN_CODE, file))
        && workspace.facts(file).declarations.every(({ kind, conditional }) => kind === 'class' && !conditional),
      ownsName: (name) => registry().prefixes.some((prefix) => name.startsWith(prefix)),
    };
  },
};

function readRegistry(workspace: Workspace, manifests: readonly string[]): { loader: ClassLoader; prefixes: string[] } {
  const loader = new ClassLoader(workspace, LABEL);
  const prefixes: string[] = [];
  for (const file of manifests) {
    const sections = readSections(workspace.text(file) ?? '', SECTIONS);
    for (const [index, section] of SECTIONS.entries()) {
      for (const { name, key, value } of sections[index] ?? []) {
        const path = join(dirname(file), String(value.value)).replace(/\/$/, '');
        const origin = { source: locate(file, spanOf(key)) };
        if (section.endsWith('Classes')) loader.addClassMap([[name, path]], origin);
        else loader.addPsr4(name, [path], false, origin);
        // Some extensions add to a namespace of the core's.
        if (section === 'AutoloadNamespaces' && !/^MediaWiki\\(Extensions?\\|Skins?\\)?$/.test(name)) prefixes.push(name);
      }
    }
  }
  return { loader, prefixes };
}
