import { basename, child, dirname, isWithin, join } from '../../host/paths.ts';
import { lineage } from '../../workspace/project.ts';
import { ClassLoader } from '../composer/class-loader.ts';
import type { Framework } from '../framework.ts';
import { filesEndingIn, hasFile, subfolders } from './parts/folders.ts';

const INFO = '.info.yml';
const SITES = ['', 'web', 'docroot'];
const GROUPS = ['modules', 'modules/custom', 'modules/contrib', 'themes', 'themes/custom', 'themes/contrib', 'profiles', 'core/modules', 'core/themes'];

/** Drupal 8 and later map `Drupal\NAME\` to the `src` folder beside each NAME.info.yml. */
export const drupal: Framework = {
  name: 'Drupal',
  detect(project, { workspace }) {
    const { root } = project;
    const folders = SITES.flatMap((site) => GROUPS.flatMap((group) => subfolders(workspace, join(root, site, group))));
    const infos = [root, ...folders].flatMap((folder) => filesEndingIn(workspace, folder, INFO));
    if (infos.length === 0) return undefined;
    const submodules = infos.flatMap((info) => subfolders(workspace, child(dirname(info), 'modules')))
      .flatMap((folder) => filesEndingIn(workspace, folder, INFO));
    const loader = new ClassLoader(workspace, 'Drupal’s module namespaces');
    const prefixes = [...new Set([...infos, ...submodules])].map((file) => {
      const name = basename(file).slice(0, -INFO.length);
      const origin = { source: { file, start: 0, end: 0 } };
      loader.addPsr4(`Drupal\\${name}\\`, [child(dirname(file), 'src')], false, origin);
      loader.addPsr4(`Drupal\\Tests\\${name}\\`, [child(dirname(file), 'tests/src')], false, origin);
      return `Drupal\\${name}\\`;
    });
    const isInModule = (file: string): boolean => infos.some((info) => isWithin(dirname(info), file));
    const hasCore = lineage(project).some((outer) => SITES.some((site) => hasFile(workspace, join(outer.root, site), 'core/lib/Drupal.php')));
    return {
      loaders: [loader],
      hosts: (file) => !hasCore && isInModule(file),
      ownsName: (name) => prefixes.some((prefix) => name.startsWith(prefix)),
      loads: (file) => /\.(module|install|theme|profile|inc|post_update\.php|api\.php)$/.test(file) && isInModule(file),
    };
  },
};
