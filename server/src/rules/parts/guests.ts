import { basename, dirname } from '../../host/paths.ts';
import type { Program } from '../../program/program.ts';
import { isBarePath } from '../../runtime/loading/include-path.ts';
import type { Missing } from '../../runtime/trace.ts';
import { locate } from '../../workspace/location.ts';
import { codeIn } from '../../workspace/wording.ts';

/** Shorter words are part of a file's name by chance. */
const SHORTEST = 4;
/** Every application has files that start so. */
const COMMON_WORD = /^(class(es)?|common|conf(ig)?|functions?|includes?|init|settings?)$/i;
const SITE_LOADERS = ['wp-load.php', 'wp-blog-header.php'];

/**
 * As auth/Groupware.php includes `groupware/session.inc`: a driver that is picked only where that product is installed, and on the include path.
 * Nothing includes the driver by name, and the workspace has neither the path's folder nor its file.
 */
export function isLeftToProduct({ survey, happenings }: Program, event: Missing): boolean {
  const { file } = event;
  const isElsewhere = ({ written, supplier }: Missing): boolean => !supplier && isBarePath(written) && written.includes('/')
    && [`*/${folderOf(written)}/*`, `*/${basename(written)}`].every((pattern) => survey.patterns.files(pattern).length === 0);
  const namesDriver = ({ written }: Missing): boolean =>
    folderOf(written).length >= SHORTEST && basename(file).toLowerCase().includes(folderOf(written).toLowerCase());
  return survey.graph.includers(file).length === 0 && !survey.isEntryPoint(file) && isElsewhere(event)
    && happenings.in(file, 'missing').some(({ event: other }) => namesDriver(other) && isElsewhere(other));
}

/** A script that looks for WordPress's loader beside itself is there to be copied into a site's root. */
export function isLeftToSite({ survey }: Program, { file, path }: Missing): boolean {
  return SITE_LOADERS.includes(basename(path)) && dirname(path) === dirname(file) && survey.graph.includers(file).length === 0
    && survey.patterns.files(`*/${basename(path)}`).length === 0;
}

/** An earlier include of its function or of the top level names the same library and is out of sight, so it may put that library on the include path. */
export function followsItsLibrary({ workspace, survey, happenings }: Program, { file, site, written }: Missing): boolean {
  const { includes } = workspace.facts(file);
  const library = /^[a-z\d]+/i.exec(written)?.[0] ?? '';
  if (library.length < SHORTEST || COMMON_WORD.test(library)) return false;
  const absent = new Set(happenings.in(file, 'missing').filter(({ event }) => event.cause === 'absent').map(({ event }) => event.site));
  // An adapter is often named after its library.
  const isItself = (other: string): boolean => other === file;
  return survey.patterns.files(`*/${library}*`).every(isItself) && includes.slice(0, site).some((above, index) =>
    !absent.has(index) && (above.within === 0 || above.within === includes[site]?.within) && survey.graph.filesAt(file, index).every(isItself)
    && codeIn(workspace, locate(file, above.assignment?.value ?? above.path)).includes(library));
}

function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.indexOf('/')));
}
