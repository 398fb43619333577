import { distance } from 'fastest-levenshtein';
import { lazy, remembered } from '../../host/lazy.ts';
import { basename } from '../../host/paths.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Framework } from '../framework.ts';
import { filesEndingIn } from './parts/folders.ts';
import { elementIn } from './parts/xml.ts';

/** The packages that are one file, and the categories, of PEAR's channel. */
const SINGLE = 'Auth|Cache|Config|DB|Date|File|HTTP|HTTP2|Log|MDB|MDB2|Mail|OLE|Pager|PEAR|PEAR5|System|Validate';
const CATEGORIES = 'Archive|Auth|Benchmark|Cache|Calendar|Console|Crypt|DB|Date|File|HTML|HTTP|I18N|Image|Log|MDB2|MIME|Mail|Math|Net|Numbers|OLE|OS|'
  + 'Pager|PEAR|PHP|SOAP|Services|Spreadsheet|Structures|System|Text|Validate|XML';
const PACKAGE_FILE = new RegExp(`^(?:${SINGLE}|(?:${CATEGORIES})(?:/\\w+)+)\\.php$`);
/** PEAR's standard has a package start its names so, as in `XML_RPC_encode` and `_PEAR_call_destructors`. */
const PREFIX = new RegExp(`^_?(${SINGLE}|${CATEGORIES})_`);

/** PEAR installs its packages on the server's include path, where `Net_SMTP` is `Net/SMTP.php`. */
export const pear: Framework = {
  name: 'PEAR',
  detect(project, { workspace }) {
    if (project.parent) return undefined;
    const answers = new Map<string, boolean>();
    const isPackageFile = (path: string): boolean => {
      if (!PACKAGE_FILE.test(path)) return false;
      if (!answers.has(path)) answers.set(path, !resemblesOwnFile(workspace, path));
      return answers.get(path) === true;
    };
    const required = lazy(() => requiredBy(workspace, project.root));
    const isRequired = (path: string): boolean => /^[A-Z]/.test(path) && required().some((stem) => path === `${stem}.php` || path.startsWith(`${stem}/`));
    const included = lazy(() => new Set(workspace.files().flatMap((file) => workspace.facts(file).includes.map(({ tail }) => tail)).filter(isPackageFile)));
    return {
      suppliesFile: (path) => isPackageFile(path) || isRequired(path),
      suppliesLibraries: true,
      suppliesName(kind, name) {
        if (kind === 'class' && isRequired(pathOf(name)) && workspace.declarationsOf(kind, name).length === 0) return true;
        const prefix = PREFIX.exec(name)?.[1];
        const isPackage = kind === 'class' && isPackageFile(pathOf(name));
        if (kind === 'constant' || (prefix === undefined && !isPackage) || workspace.declarationsOf(kind, name).length > 0) return false;
        // An excerpt does not show which packages are included.
        if (!workspace.listsAll) return true;
        // One package brings others. Without any, `DB` and `Log` are anyone's names, and a project with Composer gets its packages from there.
        return isPackage ? (name.includes('_') && !project.manifest) || included().size > 0 : [...included()].some((path) => path.split(/[/.]/)[0] === prefix);
      },
      guessesName: (name) => !included().has(pathOf(name)),
    };
  },
};

/** The packages that the project's own package.xml depends on, from any channel, as `Net/SMTP`. */
function requiredBy(workspace: Workspace, root: string): string[] {
  return filesEndingIn(workspace, root, '.xml').filter((file) => /^package/.test(basename(file)))
    .flatMap((file) => [...elementIn(workspace.text(file), 'dependencies')?.content.matchAll(/<package>\s*<name>(\w+)</g) ?? []])
    .map(([, name = '']) => name.replaceAll('_', '/'));
}

function pathOf(className: string): string {
  return `${className.replaceAll('_', '/')}.php`;
}

const endsByDepth = new WeakMap<readonly string[], Map<number, string[]>>();

/** Then the path is a slip, or its folder is not on the include path. */
function resemblesOwnFile(workspace: Workspace, path: string): boolean {
  const depth = path.split('/').length;
  const stem = path.slice(path.lastIndexOf('/') + 1, -'.php'.length);
  const tolerance = depth > 1 && stem.length > 4 ? 2 : 0;
  const files = workspace.files();
  const ends = remembered(remembered(endsByDepth, files, () => new Map<number, string[]>()), depth, () => files.map((file) => file.split('/').slice(-depth).join('/')));
  return ends.some((end) => Math.abs(end.length - path.length) <= tolerance && distance(end, path) <= tolerance);
}
