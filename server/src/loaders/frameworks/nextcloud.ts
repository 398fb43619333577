import { dirname, isWithin } from '../../host/paths.ts';
import { lineage } from '../../workspace/project.ts';
import type { Framework } from '../framework.ts';
import { hasFile } from './parts/folders.ts';

/** An app for Nextcloud or ownCloud, which may lie anywhere in a larger project. */
export const nextcloud: Framework = {
  name: 'Nextcloud',
  detect(project, { workspace }) {
    if (lineage(project).some(({ root }) => hasFile(workspace, root, 'lib/private/Server.php'))) return undefined;
    const known = new Map<string, boolean>();
    const isApp = (folder: string): boolean => workspace.host.list(folder).some(({ name }) => name === 'appinfo') && hasFile(workspace, folder, 'appinfo/info.xml');
    const isInApp = (folder: string): boolean => {
      const answer = known.get(folder) ?? (isApp(folder) || (folder !== project.root && isWithin(project.root, folder) && isInApp(dirname(folder))));
      known.set(folder, answer);
      return answer;
    };
    return { hosts: (file) => isInApp(dirname(file)) };
  },
};
