import { child, isWithin, resolve } from '../../host/paths.ts';
import type { Framework } from '../framework.ts';

const CONFIGURATIONS = ['codeception.yml', 'codeception.dist.yml'];
/** Under `paths`. Codeception 1 calls it `helpers`. */
const SUPPORT = /^[ \t]+(?:support|helpers):[ \t]*['"]?([^\s'"#]+)/m;

/** The runner has its own loader for the actors, helpers and pages in its support folder, whatever rule of Composer's lies over that. */
export const codeception: Framework = {
  name: 'Codeception',
  detect({ root }, { workspace }) {
    const folders = CONFIGURATIONS.map((name) => child(root, name)).filter((file) => workspace.host.kind(file) === 'file')
      .flatMap((file) => SUPPORT.exec(workspace.text(file) ?? '')?.[1] ?? []).map((written) => resolve(root, written));
    return folders.length === 0 ? undefined : { loads: (file) => folders.some((folder) => isWithin(folder, file)) };
  },
};
