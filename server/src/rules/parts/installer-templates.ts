import { basename, child, isWithin, relative } from '../../host/paths.ts';
import { isPhpName } from '../../php/named-files.ts';
import type { Program } from '../../program/program.ts';
import { INSTALLER } from '../../runtime/loading/settings-files.ts';
import { anyOf } from '../../workspace/readings.ts';

const TEMPLATES = /^(tpl|tmpl|templates?|skel(eton)?)$/i;
const TEMPLATE_ENDING = /^\.(master|dist|tpl|tmpl|template|in)$/;
const SEPARATOR = String.raw`(?:/|['"]\s*\.\s*\\?DIRECTORY_SEPARATOR\s*\.\s*['"])`;

/** The template from which an installer makes the missing file, as install/tpl/db.conf.master for server/db.conf. Its code must name the place. */
export function installersTemplateOf({ workspace, survey }: Program, includer: string, missing: string): string | undefined {
  const { host } = workspace;
  const { root } = workspace.projectOf(includer);
  const name = basename(missing);
  const foldersIn = (folder: string, like: RegExp): string[] =>
    host.list(folder).flatMap((entry) => (entry.kind === 'folder' && like.test(entry.name) ? child(folder, entry.name) : []));
  for (const installer of isWithin(root, missing) ? foldersIn(root, INSTALLER) : []) {
    const [template] = [installer, ...foldersIn(installer, TEMPLATES)].flatMap((folder) => host.list(folder)
      .flatMap((entry) => (entry.name.startsWith(name) && TEMPLATE_ENDING.test(entry.name.slice(name.length)) ? child(folder, entry.name) : [])));
    const place = template === undefined ? undefined : placeOf(relative(root, includer), relative(root, missing));
    if (place && survey.patterns.files(`${installer}/*`).some((file) => workspace.matches(file, place))) return template;
  }
  return undefined;
}

/**
 * For a PHP file the whole path, since its name alone would also excuse an include that has a `../` too few. Another file's folder often
 * comes from the settings, and is then a guess, so any place in the includer's top folder will do.
 */
function placeOf(includer: string, missing: string): RegExp | undefined {
  const isExact = isPhpName(basename(missing));
  const folders = (isExact ? missing : includer).split('/').slice(0, -1).map((folder) => anyOf([folder]));
  const steps = isExact ? folders.join(SEPARATOR) : String.raw`${folders[0]}(?:${SEPARATOR}\w+){0,5}`;
  return folders.length > 0 ? new RegExp(`['"}]/?${steps}${SEPARATOR}${anyOf([basename(missing)])}['"]`) : undefined;
}
